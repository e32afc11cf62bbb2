// We do not read the code of packages. A call into one may have any effect, unless a rule here says otherwise.
import { isBuiltin } from "node:module";
import type * as t from "@babel/types";
import { isPath } from "../../core/specifiers";
import { SET_UP_CALLS } from "../../tools/libraries";
import { accessOn, isAccess, isCall, isFunction, keyOf, ownTopStatement, parentOf, stringOf } from "./ast";
import type { Call, Node } from "./ast";
import { isRequireCall, originOf } from "./origins";
import { bindingOf, isConstant, valueOf } from "./scope";

export function isSetUpFile(specifier: string): boolean {
  return [...SET_UP_CALLS.values()].includes(specifier);
}

const FACTORY_NAME = /^(?:[A-Z]|(?:create|make|get|from|of|default)(?![a-z]))/;
const PLAIN_ORIGIN = /^(?:process\.(?:env\.|argv|platform)|__dirname|__filename|undefined)/;

/** For `require("dotenv").config()`, in one statement or two: the statement that calls, and the file that does the same. */
export function setUpBy(required: Call): { statement: Node; specifier: string } | undefined {
  const holder = parentOf(required);
  const variable = holder.type === "VariableDeclarator" ? bindingOf(holder.id) : undefined;
  const declaration = parentOf(holder) as t.VariableDeclaration;
  const isOnlyUse =
    variable?.references.length === 1 &&
    isConstant(variable) &&
    declaration.declarations.length === 1 &&
    parentOf(declaration).type === "Program" &&
    variable.references[0]!.start! > holder.end!;
  const access = accessOn(isOnlyUse ? variable.references[0]! : required);
  const call = access && parentOf(access);
  if (!isCall(call) || call.callee !== access || call.arguments.length > 0) return undefined;
  const specifier = SET_UP_CALLS.get(`<${stringOf(required.arguments[0])}>.${keyOf(access)}`);
  const statement = ownTopStatement(call);
  return statement && specifier !== undefined ? { statement, specifier } : undefined;
}

/** Whether this is the `config()` of such a statement. */
export function isSetUpCall({ callee }: Call | t.NewExpression): boolean {
  const source = isAccess(callee) ? valueOf(callee.object) : undefined;
  return isRequireCall(source) && setUpBy(source) !== undefined;
}

/**
 * The package that is only asked to make a value, as in `const log = require("pino")()`: the result is used, the
 * function is the package itself or is named as a maker, and it is given nothing that other modules can see.
 */
export function packageOfFactory(call: Call | t.NewExpression, origin: string | undefined): string | undefined {
  const [, specifier, name] = /^<([@\w][^>]*)>(?:.*\.([^.]+))?$/.exec(origin ?? "") ?? [];
  if (specifier === undefined || isPath(specifier) || isBuiltin(`node:${specifier}`)) return undefined;
  const holder = parentOf(call);
  const isUnused =
    holder.type === "ExpressionStatement" ||
    (holder.type === "VariableDeclarator" && bindingOf(holder.id)?.references.length === 0);
  const isMaker = name === undefined || call.type === "NewExpression" || FACTORY_NAME.test(name);
  return !isUnused && isMaker && call.arguments.every((value) => isPlain(value)) ? specifier : undefined;
}

function isPlain(written: Node | null, depth = 0): boolean {
  if (!written) return true;
  const value = valueOf(written);
  const inner = (part: Node | null): boolean => depth < 8 && isPlain(part, depth + 1);
  if (value.type === "ObjectExpression")
    return value.properties.every((item) => item.type === "ObjectProperty" && inner(item.value));
  if (value.type === "ArrayExpression") return value.elements.every(inner);
  if (value.type === "LogicalExpression") return inner(value.left) && inner(value.right);
  if (isFunction(value) || isRequireCall(value)) return false;
  // What a call among the arguments does is counted where it stands.
  return /Literal$|^(?:Binary|Unary|Call|New)Expression$/.test(value.type) || PLAIN_ORIGIN.test(originOf(value) ?? "");
}
