// What one piece of code may do when it runs, and which of the file's functions it calls.
import type * as t from "@babel/types";
import { words } from "../../core/words";
import { Effect } from "../facts";
import {
  accessOn,
  dottedName,
  isAccess,
  isCall,
  isCallee,
  isClass,
  isFunction,
  isWritten,
  keyOf,
  parentOf,
  rootOf,
  type Call,
  type Node,
} from "./ast";
import { helperOf, starLoopOf } from "./interop";
import { effectsOfCall, isMutator, isWrapper, MUTATING_METHODS, PURE_METHODS, STANDARD_GLOBALS } from "./known-calls";
import { isRequireCall, isRouting, originOf } from "./origins";
import { isSetUpCall, packageOfFactory } from "./package-calls";
import { bindingOf, isGlobal, valueOf } from "./scope";

type Invocation = Call | t.NewExpression;

/** Receives the calls that the code makes. */
export interface Tracer {
  /** This function or class field runs. */
  reach(owner: Node): void;
  /** Any function of the file may run. */
  open(): void;
  /** Whether a write to this object is seen by no other module. */
  isPrivate(object: Node): boolean;
  /** A function of another module is called. Returns the effects to count for it here. */
  callModule(origin: string): number;
  /** A package makes a value. Returns the same. */
  callFactory(specifier: string): number;
}

export const PRIMITIVES = words(`StringLiteral NumericLiteral BooleanLiteral NullLiteral BigIntLiteral RegExpLiteral
  TemplateLiteral BinaryExpression UnaryExpression`);
const FIXED_FACTS = /^process\.(?:platform|arch|versions?|pid|execPath|stdout|stderr)$/;
const DEFERRERS = /^(?:set(?:Timeout|Interval|Immediate)|queueMicrotask|process\.(?:nextTick|on|once))$/;

/** `node` is a call, a written property, a global variable or a `throw`. */
export function effectsOf(node: Node, tracer: Tracer): number {
  if (isCall(node) || node.type === "NewExpression") return effectsOfInvocation(node, tracer);
  if (node.type === "ThrowStatement") return Effect.prints;
  if (isAccess(node)) return effectsOfWrite(node.object, tracer);
  if (node.type !== "Identifier") {
    tracer.open();
    return Effect.writes;
  }
  if (isWritten(node)) return effectsOfWrite(node, tracer);
  if (STANDARD_GLOBALS.has(node.name)) return Effect.readsBuiltIn;
  return FIXED_FACTS.test(dottedName(accessOn(node) ?? node)) ? 0 : Effect.readsWorld;
}

/** What runs when a function is called or a class constructed; nothing if that is not all in sight. */
export function bodiesOf(callee: Node): Node[] | undefined {
  if (isFunction(callee)) return [callee];
  if (!isClass(callee) || (callee.superClass && effectsOfCall(originOf(callee.superClass)) !== 0)) return undefined;
  return callee.body.body.filter((item) =>
    item.type === "ClassMethod" ? item.kind === "constructor" : item.type.endsWith("Property"),
  );
}

function effectsOfInvocation(call: Invocation, tracer: Tracer): number {
  const { callee, arguments: values } = call;
  if (isRequireCall(call) || helperOf(call) || isStarLoop(call) || callee.type === "Super") return 0;
  if (callee.type === "Import") return Effect.prints;
  const method = isAccess(callee) ? keyOf(callee) : undefined;
  const bodies = bodiesOf(
    valueOf(isAccess(callee) && (method === "call" || method === "apply") ? callee.object : callee),
  );
  if (bodies) return reachAll(bodies, tracer);

  const origin = originOf(callee);
  const callbacks = values.map(valueOf).filter(isFunction);
  if (isMutator(origin)) return values[0] ? effectsOfWrite(values[0], tracer) : 0;
  const known = effectsOfCall(origin);
  if (known !== undefined) return isWrapper(origin) ? known : known | reachAll(callbacks, tracer);
  if (isAccess(callee) && method === "bind") return 0;
  if (isAccess(callee) && method && isBuiltInValue(callee.object)) {
    if (MUTATING_METHODS.has(method) && method !== "sort") return effectsOfWrite(callee.object, tracer);
    const takesCallback = /^(?:every|filter|find|flatMap|forEach|map|reduce|some)/.test(method);
    const callback = values[0] && valueOf(values[0]);
    if (PURE_METHODS.has(method) && (!takesCallback || isFunction(callback) || isGlobal(callback)))
      return reachAll(callbacks, tracer);
  }
  if (isAccess(callee) && isRouting(callee)) return effectsOfWrite(callee.object, tracer);
  if (isSetUpCall(call)) return 0;
  const maker = packageOfFactory(call, origin);
  if (maker !== undefined) return tracer.callFactory(maker);
  if (!DEFERRERS.test(origin ?? "")) handOver(values, tracer);
  if (!isForeign(callee)) tracer.open();
  return origin?.startsWith("<.") ? tracer.callModule(origin) : Effect.writes;
}

/** Their effects are counted where they are traced, so a call to them has none of its own. */
function reachAll(owners: readonly Node[], tracer: Tracer): 0 {
  owners.forEach(tracer.reach);
  return 0;
}

/** Code that we cannot see gets these values, and may call what they hold. */
function handOver(values: readonly Node[], tracer: Tracer): void {
  for (const value of values.map(valueOf)) {
    if (isFunction(value)) tracer.reach(value);
    else if (value.type === "ObjectExpression" && isLiteralArgument(value))
      handOver(
        value.properties.map((item) => ("value" in item ? item.value : item)),
        tracer,
      );
    else if (!isData(value) && !isForeign(value)) tracer.open();
  }
}

function effectsOfWrite(object: Node, tracer: Tracer): number {
  if (tracer.isPrivate(object)) return 0;
  const origin = originOf(object) ?? "";
  const isBuiltIn = STANDARD_GLOBALS.has(origin.split(".")[0]!) || /^global(?:This)?\b/.test(origin);
  return Effect.writes | (isBuiltIn ? Effect.patchesBuiltIn : 0);
}

function isData(node: Node): boolean {
  if (node.type === "ArrayExpression") return node.elements.every((item) => !item || isData(item));
  return PRIMITIVES.has(node.type);
}

/** An object written out as an argument, so that nothing can have been added to it. */
function isLiteralArgument(node: Node): boolean {
  const parent = parentOf(node);
  return isCall(parent) || parent.type === "NewExpression";
}

/** Whether the value comes from a global or another module, and so is none of the file's own functions. */
function isForeign(node: Node): boolean {
  const origin = originOf(node);
  if (origin !== undefined) return !/^(?:exports|module)\b/.test(origin);
  const root = rootOf(node);
  return isCall(root) && isCallee(node) && isForeign(root.callee);
}

/** A string, array or collection, whose methods are the language's own. */
function isBuiltInValue(node: Node, steps = 0): boolean {
  const value = valueOf(node);
  if (PRIMITIVES.has(value.type) || value.type === "ArrayExpression") return true;
  if (isCall(value) || value.type === "NewExpression") {
    const { callee } = value;
    const origin = originOf(callee);
    if (origin !== undefined && !/^(?:Object\.(?:create|assign|freeze)|<(?!path|os|fs|events))/.test(origin))
      if (effectsOfCall(origin) !== undefined) return true;
    return isAccess(callee) && keyOf(callee) !== "get" && steps < 20 && isBuiltInValue(callee.object, steps + 1);
  }
  return !bindingOf(value) && /^(?:process\.\w+|__dirname|__filename)\b/.test(originOf(value) ?? "");
}

function isStarLoop({ callee }: Invocation): boolean {
  const source = isAccess(callee) && isCall(callee.object) ? callee.object.arguments[0] : undefined;
  return source !== undefined && starLoopOf(source) !== undefined;
}
