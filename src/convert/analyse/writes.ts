// Writes to properties: which may patch another module, and which may fail without a word in sloppy mode.
import { words } from "../../core/words";
import { ENVIRONMENT_LOADERS } from "../../tools/libraries";
import type { Obstacle, WriteFacts } from "../facts";
import {
  contains,
  dottedName,
  isCall,
  isClass,
  isFunction,
  isWritten,
  keyOf,
  parentOf,
  rootOf,
  stringOf,
  type Access,
  type Node,
} from "./ast";
import { definitionOn, propertiesOf } from "./definitions";
import { declaredHelpers } from "./interop";
import { isModuleExports, isOwnObject, originOf } from "./origins";
import { bindingOf, isGlobal, scopeOf, valueOf, type Tree } from "./scope";
import { sloppyReasonAt } from "./sloppy";

const FREEZERS = words("Object.freeze Object.seal Object.preventExtensions Reflect.preventExtensions");
const READ_ONLY =
  /^(?:Math\.[A-Z]|Number\.[A-Z]|Symbol\.|process\.(?:version|platform|arch|pid)$|[A-Z]\w+\.prototype$)/;
const PRIMITIVE = /^(?:String|Numeric|Boolean|Template|BigInt)Literal$/;

export function findWrites(tree: Tree): { writes: WriteFacts; blockers: Obstacle[] } {
  const writes: WriteFacts = {
    sloppy: [],
    freezes: false,
    setsEnvironment: false,
    readOnlyKeys: findReadOnlyKeys(tree),
    foreignKeys: new Set(),
  };
  const blockers: Obstacle[] = [];
  const frozen = new Set<unknown>();
  const identify = (node: Node): unknown => bindingOf(rootOf(node)) ?? dottedName(rootOf(node));
  const helpers = declaredHelpers(tree);
  let freezesAnything = false;

  for (const call of tree.nodes("CallExpression")) {
    const [target] = call.arguments;
    const name = dottedName(call.callee);
    writes.setsEnvironment ||=
      (name === "require" && ENVIRONMENT_LOADERS.test(stringOf(target) ?? "")) ||
      name === "process.loadEnvFile" ||
      (name === "Object.assign" && !!target && dottedName(target) === "process.env");
    if (!target || helpers.some(({ statement }) => contains(statement, call))) continue;
    if (FREEZERS.has(name)) {
      writes.freezes = true;
      frozen.add(identify(target));
      freezesAnything ||= bindingOf(rootOf(target))?.kind === "param";
    } else if (/^(?:Object|Reflect)\.(?:assign|set$|definePropert)/.test(name) && !isOwnObject(target)) {
      writes.foreignKeys.add(definitionOn(target)?.key ?? "*");
    }
  }

  for (const access of tree.nodes("MemberExpression").filter(isWritten)) {
    if (helpers.some(({ statement }) => contains(statement, access))) continue;
    const key = keyOf(access);
    writes.setsEnvironment ||= originOf(access)?.startsWith("process.env") === true;
    const isOwn = isOwnObject(access.object);
    const isOnThis = access.object.type === "ThisExpression";
    if (!isOwn && !isOnThis) writes.foreignKeys.add(key ?? "*");
    // An object of the file's own may hold another module.
    else if (
      access.object.type === "MemberExpression" &&
      keyOf(access.object) !== "prototype" &&
      key &&
      !isModuleExports(access.object)
    )
      writes.foreignKeys.add(key);
    if (scopeOf(access).strict) continue;
    const isReadOnly = key !== undefined && writes.readOnlyKeys.has(key) && !isInitialising(access);
    if (isReadOnly || freezesAnything || frozen.has(identify(access)) || alwaysFails(access, key))
      blockers.push(silentWrite(access.start!));
    else if (!isOwn)
      writes.sloppy.push({ at: access.start!, key, onThis: isOnThis, onGlobal: isGlobal(rootOf(access)) });
  }
  return { writes, blockers };
}

export function silentWrite(at: number): Obstacle {
  return sloppyReasonAt(at, "This write may fail, which only sloppy mode lets pass");
}

/** A key of an object literal that has that key as plain data is no getter. */
function isInitialising(access: Access): boolean {
  const object = valueOf(access.object);
  if (object.type !== "ObjectExpression") return false;
  const property = propertiesOf(object).get(keyOf(access)!);
  const references = bindingOf(access.object)?.references ?? [];
  return property?.type !== "ObjectMethod" && !references.some((id) => isCall(parentOf(id)));
}

function alwaysFails(access: Access, key: string | undefined): boolean {
  const object = valueOf(access.object);
  if (isFunction(object) || isClass(object))
    return key === "name" || key === "length" || (key === "prototype" && isClass(object) !== isDeleted(access));
  if (PRIMITIVE.test(object.type) || (key === "length" && isDeleted(access))) return true;
  return READ_ONLY.test(originOf(access) ?? "");
}

function isDeleted(access: Access): boolean {
  return parentOf(access).type === "UnaryExpression";
}

function findReadOnlyKeys(tree: Tree): Set<string> {
  const keys = new Set<string>();
  const accessors = tree.nodes("ObjectMethod", "ClassMethod");
  const withSetter = new Set(accessors.filter(({ kind }) => kind === "set").map(keyOf));
  for (const getter of accessors) {
    const key = getter.kind === "get" ? keyOf(getter) : undefined;
    if (key !== undefined && !withSetter.has(key)) keys.add(key);
  }
  function describe(key: string | undefined, descriptor: Node | undefined): void {
    if (key === undefined || key === "__esModule" || descriptor?.type !== "ObjectExpression") return;
    const fields = propertiesOf(descriptor);
    const writable = fields.get("writable");
    if (!fields.has("set") && (!writable || (writable.type === "BooleanLiteral" && !writable.value))) keys.add(key);
  }
  for (const { callee, arguments: values } of tree.nodes("CallExpression")) {
    const name = dottedName(callee);
    if (name.endsWith(".defineProperty")) describe(stringOf(values[1]), values[2]);
    else if (/^Object\.(?:defineProperties|create)$/.test(name) && values[1]?.type === "ObjectExpression")
      for (const [key, descriptor] of propertiesOf(values[1])) describe(key, descriptor);
  }
  return keys;
}
