// What kind of node this is, and the fixed text that it holds.
import type * as t from "@babel/types";

type MaybeNode = t.Node | null | undefined;
export type Call = t.CallExpression | t.OptionalCallExpression;
export type Access = t.MemberExpression | t.OptionalMemberExpression;

export function isClass(node: MaybeNode): node is t.Class {
  return node?.type === "ClassDeclaration" || node?.type === "ClassExpression";
}

export function isCall(node: MaybeNode): node is Call {
  return node?.type === "CallExpression" || node?.type === "OptionalCallExpression";
}

export function isAccess(node: MaybeNode): node is Access {
  return node?.type === "MemberExpression" || node?.type === "OptionalMemberExpression";
}

/** The text of a string, or of a template without substitutions. */
export function stringOf(node: MaybeNode): string | undefined {
  if (node?.type === "StringLiteral") return node.value;
  if (node?.type !== "TemplateLiteral" || node.expressions.length > 0) return undefined;
  return node.quasis[0]!.value.cooked ?? undefined;
}

/** The name in `a.b`, `a["b"]`, `<a.b>` or `{ b: c }`; nothing if it is computed. */
export function keyOf(node: t.Node): string | undefined {
  const key = "property" in node ? node.property : "key" in node ? node.key : undefined;
  return key && "name" in key && !("computed" in node && node.computed) ? (key.name as string) : stringOf(key);
}

/** What follows `export` or `export default`, or else the statement itself. */
export function unexported(statement: t.Node): t.Node {
  return ("declaration" in statement && statement.declaration) || statement;
}
