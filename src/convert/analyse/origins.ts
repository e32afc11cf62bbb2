// Where a value comes from: another module, a global, or the file's own code.
import { words } from "../../core/words";
import { ROUTER_CALLS, ROUTING_METHODS } from "../../tools/libraries";
import {
  accessOn,
  assignedValue,
  dottedName,
  isAccess,
  isCall,
  isClass,
  isFunction,
  keyOf,
  parentOf,
  rootOf,
  stringOf,
  type Call,
  type Node,
} from "./ast";
import { helperOf } from "./interop";
import { bindingOf, destructuredKeyOf, initialValueOf, isConstant, isGlobal, receiverOwnerOf, valueOf } from "./scope";

/** `require(…)` or `module.require(…)`. */
export function isRequireCall(node: Node | null | undefined): node is Call & { type: "CallExpression" } {
  if (node?.type !== "CallExpression") return false;
  const { callee } = node;
  return (
    isGlobal(callee, "require") ||
    (isAccess(callee) && isGlobal(callee.object, "module") && keyOf(callee) === "require")
  );
}

export function isModuleExports(node: Node): boolean {
  return isAccess(node) && isGlobal(node.object, "module") && keyOf(node) === "exports";
}

/** `exports`, `module.exports`, or `this` at the top level. */
export function isExportsReference(node: Node): boolean {
  if (node.type === "ThisExpression") return receiverOwnerOf(node).type === "Program";
  return isGlobal(node, "exports") || isModuleExports(node);
}

/**
 * The dotted way to a value from a global or a module, through variables that never change: `Object.keys`, or
 * `<path>.join` for a module. Nothing for a value of the file's own.
 */
export function originOf(node: Node, steps = 0): string | undefined {
  if (node.type === "SequenceExpression") node = node.expressions.at(-1)!;
  const root = rootOf(node);
  const way = dottedName(node).replace(/^[^.]*/, "");
  if (isRequireCall(root)) return `<${stringOf(root.arguments[0])?.replace(/^node:/, "") ?? "?"}>${way}`;
  if (isGlobal(root)) return dottedName(node);
  const binding = bindingOf(root);
  const declaration = binding && isConstant(binding) && steps < 8 ? binding.declarations[0] : undefined;
  if (declaration?.type !== "VariableDeclarator" || !declaration.init) return undefined;
  const value = assignedValue(declaration.init);
  const wrapped = helperOf(value) ? (value as Call).arguments[0] : undefined;
  const start = originOf(wrapped ?? value, steps + 1);
  if (start === undefined) return undefined;
  const key = declaration.id.type === "Identifier" ? "" : `.${destructuredKeyOf(binding!) ?? "?"}`;
  return start + key + (wrapped ? way.replace(/^\.default\b/, "") : way);
}

function isRouter(node: Node, steps = 0): boolean {
  const value = valueOf(node);
  if ((!isCall(value) && value.type !== "NewExpression") || steps > 32) return false;
  return ROUTER_CALLS.test(originOf(value.callee) ?? "") || isRouting(value.callee, steps + 1);
}

/** A callee such as `app.use`, which only stores its arguments in the app. */
export function isRouting(callee: Node, steps = 0): boolean {
  return isAccess(callee) && ROUTING_METHODS.has(keyOf(callee) ?? "") && isRouter(callee.object, steps);
}

const FRESH = words("ObjectExpression ArrayExpression NewExpression RegExpLiteral");
const MAKERS = words("Object.create Array Object.keys JSON.parse Array.from");

/** Whether a write to a property of `node` changes only an object that this file made. */
export function isOwnObject(node: Node, steps = 0): boolean {
  const root = assignedValue(rootOf(node));
  if (isFunction(root) || isClass(root) || FRESH.has(root.type) || isExportsReference(root)) return true;
  if (isGlobal(root, "module")) return isModuleExports(accessOn(root) ?? root);
  if (isCall(root)) return MAKERS.has(dottedName(root.callee)) || isRouter(root);
  const binding = bindingOf(root);
  if (!binding || binding.kind === "param" || steps > 4) return false;
  const assigned = binding.writes.map(parentOf).map((write) => ("right" in write ? write.right : write));
  const values = [initialValueOf(binding) ?? [], assigned].flat();
  return values.length > 0 && values.length < 8 && values.every((value) => isOwnObject(value, steps + 1));
}
