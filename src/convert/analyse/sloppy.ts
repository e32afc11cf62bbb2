// Code that parses in strict mode, but may behave differently there.
import type * as t from "@babel/types";
import { words } from "../../core/words";
import type { Obstacle } from "../facts";
import {
  accessOn,
  contains,
  dottedName,
  isAccess,
  isCall,
  isCallee,
  isFunction,
  isWritten,
  keyOf,
  parentOf,
  type Node,
} from "./ast";
import { isUndefined } from "./interop";
import { COMMONJS_GLOBALS, STANDARD_GLOBALS } from "./known-calls";
import type { Receivers } from "./receivers";
import { bindingOf, receiverOwnerOf, scopeOf, valueOf, type Binding, type Tree } from "./scope";
import { isCalledPlainly } from "./uses";

const CALLS_WITHOUT_THIS = words(`forEach map filter some every find findIndex flatMap reduce sort then catch finally
  replace nextTick queueMicrotask`);

export function sloppyReasonAt(at: number, complaint: string): Obstacle {
  const message = `${complaint}, and an ES module is always strict.`;
  return {
    code: "sloppy-mode",
    at,
    message,
    suggestion: 'Make the file work under "use strict". If it does, pass --assume-strict.',
  };
}

export function findSloppyCode(tree: Tree, { sloppyThis }: Receivers): Obstacle[] {
  const reasons: Obstacle[] = [];
  const report = (node: Node, complaint: string): void => void reasons.push(sloppyReasonAt(node.start!, complaint));

  for (const [name, ids] of tree.globals) {
    const isReadOnly = name === "undefined" || name === "NaN" || name === "Infinity";
    if (COMMONJS_GLOBALS.has(name) || (STANDARD_GLOBALS.has(name) && !isReadOnly)) continue;
    const write = ids.find((id) => isWritten(id) && !scopeOf(id).strict);
    if (write) report(write, `\`${name}\` is assigned without a declaration`);
  }
  for (const id of (tree.globals.get("eval") ?? []).filter(isCallee)) {
    const message = "Code that is given to `eval` can use `require` and `module`, and would become strict.";
    reasons.push({ code: "direct-eval", at: id.start!, message });
  }
  if (tree.top.strict) return reasons;

  for (const id of tree.globals.get("arguments") ?? []) {
    const owner = receiverOwnerOf(id);
    if (!isFunction(owner) || scopeOf(id).strict) continue;
    if (keyOf(accessOn(id) ?? id) === "callee") report(id, "`arguments.callee` is used");
    else if (seesAliasing(id, owner)) report(id, "`arguments` and a parameter change together");
  }
  for (const binding of [...tree.bindings.values()].flat()) {
    const [declaration] = binding.declarations;
    if (scopeOf(declaration!).strict || !isFunction(declaration) || binding.kind === "param") continue;
    if (binding.kind === "self" && binding.writes[0]) report(binding.writes[0], "A function's own name is assigned");
    const peek = binding.references.find((id) => /^(?:caller|arguments)$/.test(keyOf(accessOn(id) ?? id) ?? ""));
    if (peek) report(peek, `\`${dottedName(parentOf(peek))}\` is used`);
    const outside = binding.kind === "function" ? mentionOutsideBlock(tree, binding) : undefined;
    if (outside) report(outside, `The function \`${binding.name}\` is used outside the block that declares it`);
  }
  for (const owner of sloppyThis) {
    const call = mentionsOfFunction(owner).find(getsNoObject);
    if (call) report(call, "A function that uses `this` is called without an object");
  }
  for (const self of tree.nodes("ThisExpression")) {
    if (sloppyThis.has(receiverOwnerOf(self)) && expectsGlobalObject(self))
      report(self, "`this` may be the global object");
  }
  return reasons;
}

/** In sloppy mode `arguments[n]` and the nth parameter are one variable. */
function seesAliasing(id: Node, owner: t.Function): boolean {
  const access = accessOn(id);
  if (owner.params.some(({ type }) => type !== "Identifier") || (access && keyOf(access) === "length")) return false;
  const index = access?.property.type === "NumericLiteral" ? access.property.value : undefined;
  const call = parentOf(id);
  const method =
    isCall(call) && call.arguments[0] === id ? /(\w+)\.(?:call|apply)$/.exec(dottedName(call.callee))?.[1] : "";
  const from = method === "slice" ? (call as t.CallExpression).arguments[1] : undefined;
  const writesArguments = (access && isWritten(access)) || /^(?:shift|unshift|splice|reverse|sort)$/.test(method ?? "");
  return owner.params.some((param, position) => {
    if ((index !== undefined && index !== position) || (from?.type === "NumericLiteral" && from.value > position))
      return false;
    const { references, writes } = bindingOf(param)!;
    if (writesArguments) return references.length > 0;
    return writes.some((write) => parentOf(write).end! <= id.start! || mayRepeat(write, id, owner));
  });
}

/** Whether `later` can run before `earlier`, because of a loop or an inner function. */
function mayRepeat(later: Node, earlier: Node, owner: Node): boolean {
  if (scopeOf(later).owner !== owner || scopeOf(earlier).owner !== owner) return true;
  for (let node = later; node !== owner; node = parentOf(node))
    if (/^(?:For|While|DoWhile)/.test(node.type) && contains(node, earlier)) return true;
  return false;
}

function mentionOutsideBlock(tree: Tree, { name, scope, declarations }: Binding): Node | undefined {
  if (scope.parent?.owner !== scope.owner) return undefined;
  const outer = tree.bindings
    .get(name)!
    .filter((other) => other.scope !== scope && contains(other.scope.owner, declarations[0]!));
  const shadowed = outer.filter(
    (other) =>
      other.scope.owner !== scope.owner ||
      (other.scope.parent?.owner !== scope.owner && (other.kind === "var" || other.kind === "function")),
  );
  const mentions = [...(tree.globals.get(name) ?? []), ...shadowed.flatMap(({ references }) => references)];
  return mentions.find((id) => contains(scope.owner, id));
}

/** The function itself, and each mention of a variable that holds it. */
function mentionsOfFunction(owner: Node): Node[] {
  const holder = parentOf(owner);
  const ids = ["id" in owner ? owner.id : undefined, holder.type === "VariableDeclarator" ? holder.id : undefined];
  return [owner, ...ids.flatMap((id) => bindingOf(id)?.references ?? [])];
}

function getsNoObject(node: Node): boolean {
  if (isCalledPlainly(node)) return true;
  const access = accessOn(node);
  const call = parentOf(access ?? node);
  if (!isCall(call)) return false;
  if (!access)
    return call.arguments.at(-1) === node && CALLS_WITHOUT_THIS.has(keyOf(call.callee) ?? dottedName(call.callee));
  if (call.callee !== access || !/^(?:call|apply|bind)$/.test(keyOf(access) ?? "")) return false;
  const receiver = call.arguments[0] && valueOf(call.arguments[0]);
  return !receiver || isUndefined(receiver) || /^(?:Null|String|Numeric|Boolean)Literal$/.test(receiver.type);
}

function expectsGlobalObject(self: Node): boolean {
  const parent = parentOf(self);
  if (parent.type === "LogicalExpression" || (parent.type === "UnaryExpression" && parent.operator === "typeof"))
    return true;
  if (parent.type === "BinaryExpression")
    return [parent.left, parent.right].some((side) =>
      /^(?:global|globalThis|window|undefined)$/.test(dottedName(side)),
    );
  // A method of a primitive gets a wrapper object in sloppy mode, and the primitive itself in strict mode.
  const holder = parentOf(receiverOwnerOf(self));
  const isOnPrimitive =
    holder.type === "AssignmentExpression" && /^(?:String|Number|Boolean)\.prototype\./.test(dottedName(holder.left));
  return isOnPrimitive && !isAccess(parent);
}
