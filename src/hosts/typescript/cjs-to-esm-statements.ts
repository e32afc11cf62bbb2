import type * as ts from "typescript";
import { cached } from "../../core/lazy";
import { detach, type Compiler } from "./compiler";

/**
 * Gives a source file the statements of `text`. Those that did not change stay the nodes that they were, if `reuses`,
 * and so keep their types and their places in the source map.
 */
export function replaceStatements(
  compiler: Compiler,
  { factory }: ts.TransformationContext,
  source: ts.SourceFile,
  text: string,
  reuses: boolean,
): ts.SourceFile {
  const parsed = compiler.createSourceFile(source.fileName, text, source.languageVersion, true);
  const originals = new Map<string, ts.Statement[]>();
  for (const statement of reuses ? source.statements : []) {
    const key = statement.getText(source);
    cached(originals, key, () => []).push(statement);
  }
  const commented = new Set<number>();

  function copyComments(from: ts.Node, to: ts.Node): void {
    for (const { kind, pos, end, hasTrailingNewLine } of compiler.getLeadingCommentRanges(text, from.pos) ?? []) {
      if (commented.size === commented.add(pos).size) continue;
      const isBlock = kind === compiler.SyntaxKind.MultiLineCommentTrivia;
      compiler.addSyntheticLeadingComment(to, kind, text.slice(pos + 2, isBlock ? end - 2 : end), hasTrailingNewLine);
    }
  }

  function keepStyle(node: ts.Node): void {
    if (node.kind !== compiler.SyntaxKind.JsxText) copyComments(node, node);
    if (compiler.isStringLiteral(node)) Object.assign(node, { singleQuote: text[node.end - 1] === "'" });
  }

  const statements = parsed.statements.map((statement) => {
    const original = originals.get(statement.getText(parsed))?.shift();
    if (original) copyComments(statement, compiler.setEmitFlags(original, compiler.EmitFlags.NoLeadingComments));
    else detach(compiler, statement, keepStyle);
    return original ?? statement;
  });
  return factory.updateSourceFile(source, statements);
}
