import { dottedName, isCall, isFunction, keyOf, parentOf, type Node } from "./ast";
import { receiverOwnerOf, scopeOf, type Tree } from "./scope";

export interface Receivers {
  /** The functions that mention `this`. */
  usesThis: Set<Node>;
  /** Those that are sloppy, and would notice a `this` that is `undefined` instead of the global object. */
  sloppyThis: Set<Node>;
}

export function findReceivers(tree: Tree): Receivers {
  const usesThis = new Set<Node>();
  const sloppyThis = new Set<Node>();
  const guarded = new Set<Node>();
  for (const self of tree.nodes("ThisExpression", "Super")) {
    const owner = receiverOwnerOf(self);
    const parent = parentOf(self);
    usesThis.add(owner);
    if (parent.type === "BinaryExpression" && parent.operator === "instanceof") guarded.add(owner);
    const isHandedOn =
      isCall(parent) &&
      parent.arguments[0] === self &&
      /^(?:call|apply|bind)$|^__/.test(keyOf(parent.callee) ?? dottedName(parent.callee));
    if (!isHandedOn && isFunction(owner) && !scopeOf(owner.body).strict) sloppyThis.add(owner);
  }
  for (const owner of guarded) sloppyThis.delete(owner);
  return { usesThis, sloppyThis };
}
