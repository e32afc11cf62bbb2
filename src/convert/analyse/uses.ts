import { words } from "../../core/words";
import type { Use } from "../facts";
import {
  accessOn,
  detachedCallee,
  dottedName,
  isCall,
  isCallee,
  isClass,
  isTested,
  isWritten,
  keyOf,
  parentOf,
  type Node,
} from "./ast";
import { definitionOn } from "./definitions";
import { isRouting } from "./origins";
import { bindingOf } from "./scope";

const INSPECTORS = words(`JSON.stringify Object.keys Object.values Object.entries Object.getOwnPropertyNames
  Object.getOwnPropertyDescriptor Object.getPrototypeOf Object.hasOwn Object.isFrozen Reflect.ownKeys Array.isArray
  String Boolean structuredClone util.inspect Object.prototype.hasOwnProperty.call Object.prototype.toString.call`);

export type LoadClock = (node: Node) => number | undefined;

/** What the code around `node` does with the module value that `node` gives. */
export function useOf(node: Node, loadsAt: LoadClock): Use {
  const access = accessOn(node);
  const name = access && keyOf(access);
  const time = loadsAt(node);
  if (!access || name === undefined) {
    const definition = definitionOn(node);
    if (definition) return { kind: "write", name: definition.key, loadsAt: time };
    const kind = access ? (isWritten(access) ? "passed" : "inspected") : wholeUse(node);
    const deep = parentOf(node).type !== "SpreadElement" || parentOf(parentOf(node)).type !== "ObjectExpression";
    return { kind, calledPlainly: isCalledPlainly(node), readsName: readsName(node), deep, loadsAt: time };
  }
  const kind = isWritten(access) ? "write" : isCallee(access) ? "method" : "read";
  const calledPlainly = detachedCallee(access) !== undefined;
  const holder = parentOf(access);
  const copy = holder.type === "VariableDeclarator" && holder.id.type === "Identifier" ? holder.id : undefined;
  const handling = copy
    ? handlingOf(copy)
    : { calledPlainly, readsName: readsName(access), deep: isDeep(access), isArgument: isArgument(access) };
  return { kind, name, loadsAt: time, ...handling, ...(copy && { deep: false, isCopied: true }) };
}

/** What is done with the variable that `id` declares. */
export function handlingOf(id: Node): Pick<Use, "calledPlainly" | "readsName" | "isArgument"> {
  const references = bindingOf(id)?.references ?? [];
  return {
    calledPlainly: references.some(isCalledPlainly),
    readsName: references.some(readsName),
    isArgument: references.some(isArgument),
  };
}

function isArgument(node: Node): boolean {
  const call = parentOf(node);
  return (isCall(call) || call.type === "NewExpression") && call.callee !== node;
}

/** Whether more than the identity of the value may be looked at. */
export function isDeep(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === "VariableDeclarator") return parent.id.type !== "Identifier";
  if (parent.type === "AssignmentExpression") return parent.operator !== "=" || parent.left.type.endsWith("Pattern");
  return parent.type !== "ObjectProperty" && parent.type !== "ArrayExpression" && !isClass(parent);
}

export function isCalledPlainly(node: Node): boolean {
  return detachedCallee(node) !== undefined || (isCallee(node) && !node.type.endsWith("MemberExpression"));
}

/** Printing a function shows its name, and so does printing an instance of it. */
function readsName(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type !== "NewExpression" || parent.callee !== node)
    return keyOf(accessOn(node) ?? node) === "name" || isPrinted(node);
  const holder = parentOf(parent);
  const instances = [parent, ...((holder.type === "VariableDeclarator" && bindingOf(holder.id)?.references) || [])];
  return instances.some((instance) => isPrinted(instance) || keyOf(accessOn(instance) ?? instance) === "constructor");
}

function isPrinted(node: Node): boolean {
  const call = parentOf(node);
  return isCall(call) && call.callee !== node && /^console\.|\binspect$/.test(dottedName(call.callee));
}

function wholeUse(node: Node): Use["kind"] {
  const parent = parentOf(node);
  if (isCallee(node) || detachedCallee(node) || isTested(node) || isClass(parent)) return "operand";
  if (isCall(parent) || parent.type === "NewExpression") {
    if (parent.callee === node) return "operand";
    if (isRouting(parent.callee)) return "stored";
    const name = dottedName(parent.callee);
    const isSource = name === "Object.assign" && parent.arguments[0] !== node;
    return isSource || INSPECTORS.has(name) || name.startsWith("console.") ? "inspected" : "passed";
  }
  switch (parent.type) {
    case "UnaryExpression":
    case "BinaryExpression":
    case "SpreadElement":
    case "ForInStatement":
    case "ForOfStatement":
    case "TemplateLiteral":
    case "ExpressionStatement":
      return "inspected";
    case "VariableDeclarator":
      return parent.id.type === "Identifier" ? "stored" : "inspected";
    default:
      return "stored";
  }
}
