import type * as t from "@babel/types";
import { isAccess, isCall, isClass, keyOf, stringOf, type Access, type Call } from "../../ast/nodes";
import { isAssigned } from "../../ast/references";
import { trailOf } from "../../ast/tree";
import { isFunction } from "../../ast/walk";
import { words } from "../../core/words";

export { isAccess, isCall, isClass, isFunction, keyOf, stringOf, type Access, type Call };

export type Node = t.Node;

/** The program's parent is the file. */
export function parentOf(node: Node): Node {
  return trailOf(node).parent!.node;
}

export function isPlainAssignment(node: Node | null | undefined): node is t.AssignmentExpression & { operator: "=" } {
  return node?.type === "AssignmentExpression" && node.operator === "=";
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.start! <= inner.start! && inner.end! <= outer.end!;
}

/** The access of which `node` is the object. */
export function accessOn(node: Node): Access | undefined {
  const parent = parentOf(node);
  return isAccess(parent) && parent.object === node ? parent : undefined;
}

/** `a` in `a.b.c`. */
export function rootOf(node: Node): Node {
  while (isAccess(node)) node = node.object;
  return node;
}

/** `a.b.c` as text, with `?` for a part that is not a plain name. */
export function dottedName(node: Node): string {
  let name = "";
  for (; isAccess(node); node = node.object) name = `.${keyOf(node) ?? "?"}${name}`;
  if (node.type === "MetaProperty" && node.meta.name === "import") return `import.meta${name}`;
  return (node.type === "Identifier" ? node.name : "?") + name;
}

/** Whether the expression is called, and so gives `this` if it is an access. */
export function isCallee(node: Node): boolean {
  const parent = parentOf(node);
  return (
    (isCall(parent) && parent.callee === node) || (parent.type === "TaggedTemplateExpression" && parent.tag === node)
  );
}

/** The `(0, a.b)` around `a.b`, by which compilers call a function without `this`. */
export function detachedCallee(node: Node): Node | undefined {
  const parent = parentOf(node);
  if (parent.type !== "SequenceExpression" || parent.expressions.length !== 2) return undefined;
  const [first, second] = parent.expressions;
  return first!.type === "NumericLiteral" && second === node && isCallee(parent) ? parent : undefined;
}

/** Whether the expression is assigned to, updated or deleted. */
export function isWritten(node: Node): boolean {
  return isAssigned(trailOf(node));
}

/** Whether only the truth of the expression counts. */
export function isTested(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === "LogicalExpression")
    return isTested(parent) || (parent.left === node && parentOf(parent).type === "ExpressionStatement");
  return parent.type === "UnaryExpression" ? parent.operator === "!" : "test" in parent && parent.test === node;
}

/** The last value in `a = b = value`. */
export function assignedValue(node: Node): Node {
  while (isPlainAssignment(node)) node = node.right;
  return node;
}

/** The whole of the `a = b = value` that an assignment is a link of. */
export function chainOf(assignment: Node): Node {
  while (isPlainAssignment(parentOf(assignment))) assignment = parentOf(assignment);
  return assignment;
}

/** The name that a function or class gives itself. */
export function ownNameOf(node: Node): string | undefined {
  return "id" in node && node.id?.type === "Identifier" ? node.id.name : undefined;
}

/** The statement of the program that holds the node. */
export function topStatementOf(node: Node): Node {
  while (parentOf(node).type !== "Program") node = parentOf(node);
  return node;
}

/** The statement that consists of this expression, if it stands at the top level. */
export function ownTopStatement(node: Node): t.ExpressionStatement | undefined {
  const parent = parentOf(node);
  return parent.type === "ExpressionStatement" && parentOf(parent).type === "Program" ? parent : undefined;
}

export type Timing = "always" | "conditional" | "optional" | "lazy";

const TRANSPARENT = words(`ExpressionStatement VariableDeclaration VariableDeclarator CallExpression NewExpression
  MemberExpression ObjectExpression ObjectProperty ArrayExpression SpreadElement SequenceExpression UnaryExpression
  BinaryExpression TemplateLiteral TaggedTemplateExpression ClassDeclaration ClassExpression BlockStatement
  TSAsExpression TSSatisfiesExpression TSNonNullExpression TSTypeAssertion ExportNamedDeclaration
  ExportDefaultDeclaration`);

/** Whether loading the module evaluates the node exactly once, and if not, why. */
export function timingOf(node: Node): Timing {
  let timing: Timing = "always";
  for (let parent = parentOf(node); parent.type !== "Program"; node = parent, parent = parentOf(node)) {
    if (parent.type === "TryStatement" && parent.block === node) return "optional";
    if (isFunction(parent) || parent.type === "ClassBody") timing = "lazy";
    else if (timing === "always" && !TRANSPARENT.has(parent.type) && !isEvaluatedFirst(node, parent))
      timing = "conditional";
  }
  return timing;
}

function isEvaluatedFirst(node: Node, parent: Node): boolean {
  if (parent.type === "AssignmentExpression") return parent.operator === "=" || parent.left === node;
  if (parent.type === "LogicalExpression") return parent.left === node;
  if (parent.type === "OptionalMemberExpression") return parent.object === node;
  if (parent.type === "ForOfStatement" || parent.type === "ForInStatement") return parent.right === node;
  return (parent.type === "IfStatement" || parent.type === "ConditionalExpression") && parent.test === node;
}
