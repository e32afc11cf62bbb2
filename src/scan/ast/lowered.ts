// What compilers make of a computed specifier. Output must be read as surely as the source that it came from.
import type { CallExpression, Node } from "@babel/types";
import { dottedName, isFunction, unwrap, type Trail } from "../../ast/walk";

/** The operands of `"./".concat(a, ".js")`, which stands for a template. */
export function concatOperands(node: Node): Node[] | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression" || node.callee.computed)
    return undefined;
  return dottedName(node.callee.property) === "concat" ? [node.callee.object, ...node.arguments] : undefined;
}

/** The expression without what only hands its text on: `` `${a}` ``, `"".concat(a)`, and a helper of `tsc`. */
export function unwrapSpecifier(expression: Node): Node {
  for (let node = unwrap(expression); ;) {
    const inner = handedOn(node);
    if (!inner) return node;
    node = unwrap(inner);
  }
}

function handedOn(node: Node): Node | undefined {
  if (node.type === "TemplateLiteral") {
    return node.expressions.length === 1 && node.quasis.every(({ value }) => value.raw === "")
      ? node.expressions[0]
      : undefined;
  }
  if (node.type !== "CallExpression") return undefined;
  if (dottedName(node.callee)?.endsWith("__rewriteRelativeImportExtension")) return node.arguments[0];
  const [start, only, ...more] = concatOperands(node) ?? [];
  return start?.type === "StringLiteral" && start.value === "" && more.length === 0 ? only : undefined;
}

/**
 * For the `require(s)` that an `import()` became in CommonJS, the expression that gives `s`:
 * `Promise.resolve(…).then(s => require(s))`, or Babel's `(specifier => new Promise(…).then(s => require(s)))(…)`.
 */
export function loweredImportSource(call: Trail, name: string): Node | undefined {
  const callback = enclosingFunction(call);
  const then = callback?.parent?.node;
  if (!callback || firstParameterOf(callback) !== name) return undefined;
  if (
    then?.type !== "CallExpression" ||
    then.callee.type !== "MemberExpression" ||
    dottedName(then.callee.property) !== "then"
  )
    return undefined;

  const promise = then.callee.object;
  if (promise.type === "CallExpression")
    return dottedName(promise.callee) === "Promise.resolve" ? promise.arguments[0] : undefined;
  const wrapper =
    promise.type === "NewExpression" && dottedName(promise.callee) === "Promise"
      ? enclosingFunction(callback.parent!)
      : undefined;
  const isBabels = wrapper?.key === "callee" && firstParameterOf(wrapper) === "specifier";
  return isBabels ? (wrapper.parent!.node as CallExpression).arguments[0] : undefined;
}

function firstParameterOf({ node }: Trail): string | undefined {
  const first = isFunction(node) ? node.params[0] : undefined;
  return first && dottedName(first);
}

function enclosingFunction(from: Trail): Trail | undefined {
  let trail = from.parent;
  while (trail && !isFunction(trail.node)) trail = trail.parent;
  return trail;
}
