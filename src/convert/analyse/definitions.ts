import type * as t from "@babel/types";
import { dottedName, isCall, isFunction, keyOf, parentOf, stringOf, type Call, type Node } from "./ast";

/** The `Object.defineProperty(target, "key", { … })` that `target` stands in. */
export function definitionOn(target: Node): { call: Call; key: string; fields: Map<string, Node> } | undefined {
  const call = parentOf(target);
  if (!isCall(call) || call.arguments[0] !== target || dottedName(call.callee) !== "Object.defineProperty") return;
  const [, name, descriptor] = call.arguments;
  const key = stringOf(name);
  if (key === undefined || descriptor?.type !== "ObjectExpression") return undefined;
  return { call, key, fields: propertiesOf(descriptor) };
}

/** The values of an object literal by key. A method stands for itself, and what has no fixed key is under `?`. */
export function propertiesOf({ properties }: t.ObjectExpression): Map<string, Node> {
  return new Map(properties.map((item) => [keyOf(item) ?? "?", item.type === "ObjectProperty" ? item.value : item]));
}

/** What a getter returns, if that is all it does. */
export function returnedBy(getter: Node | undefined): Node | undefined {
  if (!isFunction(getter)) return undefined;
  if (getter.body.type !== "BlockStatement") return getter.body;
  const [only, ...more] = getter.body.body;
  return only?.type === "ReturnStatement" && more.length === 0 ? (only.argument ?? undefined) : undefined;
}
