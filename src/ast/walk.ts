import type { Function as FunctionNode, Identifier, Node, StringLiteral } from "@babel/types";
import { words } from "../core/words";
import { isAccess, keyOf } from "./nodes";

/** A node, with the way to it from the root. */
export interface Trail<Here extends Node = Node> {
  node: Here;
  parent?: Trail;
  /** The parent's property that holds the node. */
  key: string;
  /** Its place in that property, if that is a list. */
  index?: number;
}

/** For each node type, the properties that hold its children. */
export type ChildKeys = Readonly<Record<string, readonly string[] | undefined>>;

const NOT_CHILDREN = words("loc extra leadingComments trailingComments innerComments comments tokens parent");

/** What a visitor returns to leave a node's children out. */
export const SKIP = Symbol();

/**
 * Visits every node, parents first, and returns the root's trail. It makes no Babel paths, which would cost many times
 * more, and does not recurse, so that depth is no limit. Without `childKeys` it looks at every property.
 */
export function walk(root: Node, visit: (trail: Trail) => unknown, childKeys?: ChildKeys): Trail {
  const top: Trail = { node: root, parent: undefined, key: "", index: undefined };
  const stack: Trail[] = [];
  for (let trail: Trail | undefined = top; trail; trail = stack.pop()) {
    if (visit(trail) === SKIP) continue;
    const known = childKeys?.[trail.node.type];
    const keys = known ?? Object.keys(trail.node);
    for (let at = keys.length - 1; at >= 0; at--) {
      const key = keys[at]!;
      const child = (trail.node as unknown as Record<string, unknown>)[key];
      if (typeof child !== "object" || child === null || (!known && NOT_CHILDREN.has(key))) continue;
      if (!Array.isArray(child)) {
        if (isNode(child)) stack.push({ node: child, parent: trail, key, index: undefined });
        continue;
      }
      for (let index = child.length - 1; index >= 0; index--) {
        const item: unknown = child[index];
        if (isNode(item)) stack.push({ node: item, parent: trail, key, index });
      }
    }
  }
  return top;
}

function isNode(value: unknown): value is Node {
  return typeof (value as Node | null)?.type === "string";
}

const WRAPPERS = words(`ParenthesizedExpression TSAsExpression TSSatisfiesExpression TSNonNullExpression
  TSTypeAssertion TypeCastExpression`);

/** The expression inside parentheses and type assertions. */
export function unwrap(node: Node): Node {
  let inner = node;
  while (WRAPPERS.has(inner.type)) inner = (inner as { expression: Node }).expression;
  return inner;
}

/** `a.b.c` for a chain of plain names; `import.meta` counts as one. */
export function dottedName(expression: Node): string | undefined {
  let name = "";
  for (let node = unwrap(expression), depth = 0; depth < 8; depth++) {
    if (node.type === "Identifier") return node.name + name;
    if (node.type === "MetaProperty") return `${node.meta.name}.${node.property.name}${name}`;
    if (!isAccess(node) || keyOf(node) === undefined) break;
    name = `.${keyOf(node)}${name}`;
    node = unwrap(node.object);
  }
  return undefined;
}

/** The same for what is called: `a.b` for a compiler's `(0, a.b)`, and `.b` for a method of any other value. */
export function calleeName(callee: Node): string {
  const inner = unwrap(callee);
  const last = inner.type === "SequenceExpression" ? inner.expressions.at(-1)! : inner;
  return dottedName(last) ?? (isAccess(last) ? `.${keyOf(last)}` : "");
}

const FUNCTIONS = words(`FunctionDeclaration FunctionExpression ArrowFunctionExpression ObjectMethod ClassMethod
  ClassPrivateMethod`);

export function isFunction(node: Node | null | undefined): node is FunctionNode {
  return !!node && FUNCTIONS.has(node.type);
}

/** Whether a node waits outside any function, which only an ES module can. */
export function isTopLevelAwait(place: Trail): boolean {
  const { node } = place;
  const waits =
    node.type === "AwaitExpression" ||
    (node.type === "ForOfStatement" && node.await) ||
    (node.type === "VariableDeclaration" && node.kind === "await using");
  return waits && !isInFunction(place);
}

export function isInFunction(place: Trail): boolean {
  return functionAround(place) !== undefined;
}

export function functionAround(place: Trail): Trail<FunctionNode> | undefined {
  let trail = place;
  while (trail.parent && !(isFunction(trail.parent.node) && trail.key !== "key")) trail = trail.parent;
  return trail.parent as Trail<FunctionNode> | undefined;
}

export function siblingBefore({ parent, key, index }: Trail): Node | null | undefined {
  return index ? (parent!.node as unknown as Record<string, (Node | null)[]>)[key]![index - 1] : undefined;
}

/** The `a` of `import { a as b }` or `export { a as b } from`; nothing for a default or a namespace. */
export function takenName(specifier: Node): string | undefined {
  if (specifier.type === "ImportSpecifier") return listedName(specifier.imported);
  return specifier.type === "ExportSpecifier" ? listedName(specifier.local) : undefined;
}

/** A name in an import or export list, which may be written as a string. */
export function listedName(name: Identifier | StringLiteral): string {
  return name.type === "Identifier" ? name.name : name.value;
}

/** The variables that a pattern declares. */
export function identifiersOf(pattern: Node | null | undefined): Identifier[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ObjectPattern":
      return pattern.properties.flatMap((item) => identifiersOf(item.type === "RestElement" ? item : item.value));
    case "ArrayPattern":
      return pattern.elements.flatMap(identifiersOf);
    case "AssignmentPattern":
      return identifiersOf(pattern.left);
    case "RestElement":
      return identifiersOf(pattern.argument);
    case "TSParameterProperty":
      return identifiersOf(pattern.parameter);
    default:
      return [];
  }
}
