// Carries an interop plan, made from the source's text, into the tree that is about to be printed.
import type * as ts from "typescript";
import type { Problem } from "../../core/diagnostics";
import { usesInText } from "../../link/import-uses";
import type { BuiltFile } from "../../link/interop-target";
import { createExportFinder } from "../../link/own-functions";
import type { Resolver } from "../../resolve/find/resolver";
import { planInterop, PURE, type InteropPlan } from "../../rewrite/interop";
import { dialectOf, parseCode } from "../../scan/parse";
import type { TextSite } from "../../scan/text-site";
import { detach, isNodeModuleKind, type Compiler } from "./compiler";

type Statement = ts.ImportDeclaration | ts.ExportDeclaration;

export interface InteropInput {
  compiler: Compiler;
  context: ts.TransformationContext;
  resolver: Resolver;
  importer: BuiltFile;
  sites: readonly TextSite[];
  warn(problem: Problem, offset: number): void;
}

/** `output` is an ES module whose specifiers are final. */
export function mendImports(output: ts.SourceFile, input: InteropInput): ts.SourceFile {
  const { compiler, context, resolver, importer, sites, warn } = input;
  const source = compiler.getOriginalNode(output) as ts.SourceFile;
  const { module = 0 } = context.getCompilerOptions();
  const byOffset = new Map(sites.map((site) => [site.offset, site]));
  const nodes = new Map<TextSite, ts.Node>();
  const specifiers = new Map<TextSite, string>();

  function consider(node: ts.Node, literal: ts.Node | undefined, aliases?: readonly string[]): void {
    const written =
      literal && compiler.isStringLiteralLike(literal) && byOffset.get(offsetOf(compiler, literal, source));
    if (!written) return;
    // The compiler has erased the names that are only types.
    const site = { ...written, names: written.names?.filter(({ alias }) => aliases?.includes(alias)) };
    nodes.set(site, node);
    specifiers.set(site, literal.text);
  }

  (function visit(node: ts.Node): void {
    if (compiler.isImportDeclaration(node) || compiler.isExportDeclaration(node))
      return consider(node, node.moduleSpecifier, aliasesOf(compiler, node));
    if (compiler.isCallExpression(node) && node.expression.kind === compiler.SyntaxKind.ImportKeyword)
      consider(node, node.arguments[0]);
    compiler.forEachChild(node, visit);
  })(output);
  const plan = planInterop(resolver, {
    ...importer,
    sites: nodes.keys(),
    specifierOf: (site) => specifiers.get(site)!,
    uses: usesInText(
      source.text,
      () => parseCode(source.text, { dialect: dialectOf(importer.file) }).program,
      createExportFinder(resolver, importer.file),
    ),
    view: () => (isNodeModuleKind(compiler, module) ? "node" : "lenient"),
    isTaken: (name) => source.text.includes(name),
    mayRunEarly: () => true,
  });
  if (!plan) return output;
  for (const [site, problem] of plan.problems) warn(problem, site.offset);
  return carryOut(output, plan, nodes, input);
}

/** Where a node stood in the source; -1 for one that was made. */
function offsetOf(compiler: Compiler, node: ts.Node, source: ts.SourceFile): number {
  const original = compiler.getOriginalNode(node);
  return original.pos < 0 ? -1 : original.getStart(source);
}

function aliasesOf(compiler: Compiler, node: Statement): string[] {
  const clause = compiler.isImportDeclaration(node) ? node.importClause : undefined;
  const list = clause ? clause.namedBindings : (node as ts.ExportDeclaration).exportClause;
  const names = !list ? [] : "elements" in list ? list.elements.map(({ name }) => name) : [list.name];
  return [clause?.name ?? [], names].flat().map(({ text }) => text);
}

function carryOut(
  output: ts.SourceFile,
  plan: InteropPlan<TextSite>,
  nodes: ReadonlyMap<TextSite, ts.Node>,
  { compiler, context }: InteropInput,
): ts.SourceFile {
  const { factory } = context;
  const source = compiler.getOriginalNode(output) as ts.SourceFile;
  const replacements = new Map(plan.replacements.map(([{ node }, code]) => [node.start!, code]));
  const callbacks = new Map([...plan.callbacks].map(([site, code]) => [nodes.get(site), code]));
  const imports = new Map([...plan.imports].map(([site, change]) => [nodes.get(site), change]));

  function statementsOf(code: string): readonly ts.Statement[] {
    const { statements } = compiler.createSourceFile("added.js", code, compiler.ScriptTarget.Latest);
    const keepNote = (node: ts.Node): void => {
      if (compiler.isCallExpression(node) && code.slice(node.pos).trimStart().startsWith(PURE))
        compiler.addSyntheticLeadingComment(node, compiler.SyntaxKind.MultiLineCommentTrivia, PURE.slice(2, -2));
    };
    for (const statement of statements) detach(compiler, statement, keepNote);
    return statements;
  }
  const expressionOf = (code: string): ts.Expression =>
    ((statementsOf(`(${code})`)[0] as ts.ExpressionStatement).expression as ts.ParenthesizedExpression).expression;

  function without(node: Statement, removed: ReadonlySet<string>): Statement[] {
    if (aliasesOf(compiler, node).every((alias) => removed.has(alias))) return [];
    const drop = (part: ts.Node): ts.Node | undefined => {
      const isName = compiler.isIdentifier(part) || compiler.isStringLiteral(part);
      const { name } = (isName ? { name: part } : part) as { name?: { text: string } };
      if (part === node.moduleSpecifier || part === node.attributes) return part;
      if (compiler.isImportClause(part) || !name) return compiler.visitEachChild(part, drop, context);
      return removed.has(name.text) ? undefined : part;
    };
    return [compiler.visitEachChild(node, drop, context)];
  }

  function visit(node: ts.Node): ts.VisitResult<ts.Node> {
    const change = imports.get(node);
    if (change) {
      const { moduleSpecifier, attributes } = node as Statement;
      const namespace = factory.createNamespaceImport(factory.createIdentifier(change.namespace));
      const clause = factory.createImportClause(false, undefined, namespace);
      const added = factory.createImportDeclaration(undefined, clause, moduleSpecifier!, attributes);
      const rest = without(node as Statement, change.removed);
      return [...rest, rest.length === 0 ? compiler.setTextRange(added, node) : added];
    }
    const isShorthand = compiler.isShorthandPropertyAssignment(node);
    const code = (isShorthand || compiler.isIdentifier(node)) && replacements.get(offsetOf(compiler, node, source));
    if (code)
      return isShorthand ? factory.createPropertyAssignment(node.name.text, expressionOf(code)) : expressionOf(code);
    const visited = compiler.visitEachChild(node, visit, context);
    const callback = callbacks.get(node);
    if (callback === undefined) return visited;
    const then = factory.createPropertyAccessExpression(visited as ts.Expression, "then");
    return factory.createCallExpression(then, undefined, [expressionOf(callback)]);
  }

  const visited = compiler.visitEachChild(output, visit, context);
  const isAtTop = (node: ts.Statement): boolean =>
    Boolean((node as Partial<Statement>).moduleSpecifier) ||
    (compiler.isExpressionStatement(node) && compiler.isStringLiteral(node.expression));
  const firstCode = visited.statements.findIndex((node) => !isAtTop(node));
  const added = statementsOf(plan.statements.join("\n"));
  return factory.updateSourceFile(
    visited,
    visited.statements.toSpliced(firstCode === -1 ? Infinity : firstCode, 0, ...added),
  );
}
