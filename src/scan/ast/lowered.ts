// What compilers make of a computed specifier. Output must be read as surely as the source that it came from.
import type { CallExpression, Function as FunctionNode, Node } from "@babel/types";
import { keyOf, type Access } from "../../ast/nodes";
import { dottedName, functionAround, unwrap, type Trail } from "../../ast/walk";

/** The operands of `"./".concat(a, ".js")`, which stands for a template. */
export function concatOperands(node: Node): Node[] | undefined {
  const isConcat = node.type === "CallExpression" && keyOf(node.callee) === "concat";
  return isConcat ? [(node.callee as Access).object, ...node.arguments] : undefined;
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
  const callback = functionAround(call);
  const then = callback?.parent?.node;
  if (!callback || firstParameterOf(callback) !== name) return undefined;
  if (then?.type !== "CallExpression" || keyOf(then.callee) !== "then") return undefined;

  const promise = (then.callee as Access).object;
  if (promise.type === "CallExpression")
    return dottedName(promise.callee) === "Promise.resolve" ? promise.arguments[0] : undefined;
  const wrapper =
    promise.type === "NewExpression" && dottedName(promise.callee) === "Promise"
      ? functionAround(callback.parent!)
      : undefined;
  const isBabels = wrapper?.key === "callee" && firstParameterOf(wrapper) === "specifier";
  return isBabels ? (wrapper.parent!.node as CallExpression).arguments[0] : undefined;
}

function firstParameterOf({ node }: Trail<FunctionNode>): string | undefined {
  return node.params[0] && dottedName(node.params[0]);
}
