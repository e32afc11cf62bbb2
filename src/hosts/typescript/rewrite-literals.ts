import type * as ts from "typescript";
import { cached } from "../../core/lazy";
import { SITE_KINDS, type Loader, type Rewrite, type Site } from "../../core/sites";
import type { TextSite } from "../../scan/text-site";
import type { Compiler } from "./compiler";

/** `offset` is absent for a site that the compiler or another transformer made. */
export type Decide = (site: Site, loader: Loader, offset?: number) => Rewrite;

/**
 * Carries decisions into the tree that is about to be printed. Each literal there still knows where in the source it
 * came from, even inside a generated `require`, and so which site it belongs to. Erased imports are never asked about.
 */
export function rewriteLiterals(
  compiler: Compiler,
  context: ts.TransformationContext,
  output: ts.SourceFile,
  sites: readonly TextSite[],
  decide: Decide,
): ts.SourceFile {
  const { factory } = context;
  const source = compiler.getOriginalNode(output) as ts.SourceFile;
  const byStart = new Map<number, TextSite>();
  for (const site of sites) for (const span of [site.first, site.last]) if (span) byStart.set(span.start, site);
  const byEnd = new Map(sites.filter(({ rest }) => rest).map((site) => [site.endOffset, site]));
  const decisions = new Map<TextSite, Rewrite>();
  const needAttribute = new Set<ts.Node>();

  const isRequire = (node: ts.Node): boolean =>
    compiler.isCallExpression(node) && compiler.isIdentifier(node.expression) && node.expression.text === "require";

  /** `holders` are the nodes above the literal, nearest last. */
  function textFor(literal: ts.LiteralLikeNode, holders: readonly ts.Node[]): string | undefined {
    const holder = holders.at(-1)!;
    const original = compiler.getOriginalNode(literal);
    const isWritten = original.pos >= 0 && original.getSourceFile()?.fileName === source.fileName;
    const start = isWritten ? original.getStart(source) + 1 : -1;
    const site = byStart.get(start);
    if (site) {
      const rewrite = cached(decisions, site, () =>
        decide(site, holders.slice(-3).some(isRequire) ? "require" : SITE_KINDS[site.kind], site.offset),
      );
      if (rewrite.jsonAttribute && !site.rest) needAttribute.add(holder);
      return site.first?.start === start ? rewrite.value : rewrite.end;
    }
    if (isWritten) return undefined;
    // Below ES2015, a template has become `concat` calls on new literals. The outermost call has its position.
    const lowered = compiler.isStringLiteral(literal)
      ? holders
          .slice(-8)
          .map(({ end }) => byEnd.get(end))
          .findLast(Boolean)
      : undefined;
    if (lowered) {
      const rewrite = cached(decisions, lowered, () => decide(lowered, SITE_KINDS[lowered.kind], lowered.offset));
      const isLast =
        compiler.isCallExpression(holder) &&
        holder.end === lowered.endOffset &&
        holder.arguments.at(-1) === (literal as ts.Node);
      return isLast ? rewrite.end : compiler.isPropertyAccessExpression(holder) ? rewrite.value : undefined;
    }
    const isType = compiler.isLiteralTypeNode(holder) && (holders.at(-2) as ts.ImportTypeNode).argument === holder;
    if (isType || (holder as { moduleSpecifier?: ts.Node }).moduleSpecifier === literal)
      return decide({ kind: "import", value: literal.text }, "import").value;
    return isRequire(holder) ? decide({ kind: "require", value: literal.text }, "require").value : undefined;
  }

  function withText(literal: ts.LiteralLikeNode, text: string): ts.Node {
    const original = compiler.getOriginalNode(literal);
    let created: ts.Node;
    if (compiler.isTemplateHead(literal)) created = factory.createTemplateHead(text);
    else if (compiler.isTemplateTail(literal)) created = factory.createTemplateTail(text);
    else if (compiler.isNoSubstitutionTemplateLiteral(literal))
      created = factory.createNoSubstitutionTemplateLiteral(text);
    else created = factory.createStringLiteral(text, original.pos >= 0 && source.text[original.end - 1] === "'");
    return compiler.setOriginalNode(compiler.setTextRange(created, literal), literal);
  }

  function withAttribute(node: ts.Node): ts.Node {
    const json = factory.createStringLiteral("json");
    const list = factory.createNodeArray([factory.createImportAttribute(factory.createIdentifier("type"), json)]);
    const attributes = factory.createImportAttributes(list);
    if (compiler.isImportDeclaration(node))
      return factory.updateImportDeclaration(node, node.modifiers, node.importClause, node.moduleSpecifier, attributes);
    if (compiler.isExportDeclaration(node)) {
      const { modifiers, isTypeOnly, exportClause, moduleSpecifier } = node;
      return factory.updateExportDeclaration(node, modifiers, isTypeOnly, exportClause, moduleSpecifier, attributes);
    }
    if (!compiler.isCallExpression(node)) return node;
    const objectOf = (key: string, value: ts.Expression): ts.Expression =>
      factory.createObjectLiteralExpression([factory.createPropertyAssignment(key, value)]);
    return factory.updateCallExpression(node, node.expression, node.typeArguments, [
      ...node.arguments,
      objectOf("with", objectOf("type", json)),
    ]);
  }

  const holders: ts.Node[] = [];
  function visit(node: ts.Node): ts.Node {
    if (compiler.isStringLiteralLike(node) || compiler.isTemplateHead(node) || compiler.isTemplateTail(node)) {
      const text = textFor(node, holders);
      return text === undefined || text === node.text ? node : withText(node, text);
    }
    holders.push(node);
    const visited = compiler.visitEachChild(node, visit, context);
    holders.pop();
    return needAttribute.has(node) ? withAttribute(visited) : visited;
  }
  return visit(output) as ts.SourceFile;
}
