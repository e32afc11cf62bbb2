// The helpers and idioms of Babel's and TypeScript's CommonJS output.
import type * as t from "@babel/types";
import {
  accessOn,
  assignedValue,
  chainOf,
  dottedName,
  isAccess,
  isCall,
  isFunction,
  isPlainAssignment,
  isWritten,
  keyOf,
  ownTopStatement,
  parentOf,
  stringOf,
  type Node,
} from "./ast";
import { definitionOn } from "./definitions";
import { bindingOf, isGlobal, type Binding, type Tree } from "./scope";

export type HelperKind = "default" | "wildcard" | "star" | "support" | "store" | "inherits";

const HELPERS = new Map<string, HelperKind>([
  ["_interopRequireDefault", "default"],
  ["_interop_require_default", "default"],
  ["__importDefault", "default"],
  ["_interopRequireWildcard", "wildcard"],
  ["_interop_require_wildcard", "wildcard"],
  ["__importStar", "wildcard"],
  ["__exportStar", "star"],
  ["__createBinding", "support"],
  ["__setModuleDefault", "support"],
  ["_getRequireWildcardCache", "support"],
  ["_exportNames", "support"],
  ["cache", "store"],
  ["__extends", "inherits"],
]);

/** Which helper a call invokes: one in the file, one from `@babel/runtime`, or one from `tslib`. */
export function helperOf(node: Node): HelperKind | undefined {
  if (!isCall(node)) return undefined;
  const callee = node.callee.type === "SequenceExpression" ? node.callee.expressions.at(-1)! : node.callee;
  if (callee.type === "Identifier") return callee.name === "cache" ? undefined : HELPERS.get(callee.name);
  return isAccess(callee) && dottedName(callee).startsWith("tslib") ? HELPERS.get(keyOf(callee) ?? "") : undefined;
}

/** The helpers that the file declares, each in a statement of its own. */
export function declaredHelpers({ top }: Tree): { binding: Binding; statement: Node }[] {
  return [...HELPERS].flatMap(([name, kind]) => {
    const binding = top.bindings?.get(name);
    const declaration = binding?.declarations[0];
    if (!binding || !declaration || kind === "inherits") return [];
    // Babel's wildcard helper has a variable of its own, which starts empty.
    if (
      kind === "store" &&
      (declaration.type !== "VariableDeclarator" || declaration.init || binding.references.length === 0)
    )
      return [];
    const statement = declaration.type === "VariableDeclarator" ? parentOf(declaration) : declaration;
    const isAlone = statement.type !== "VariableDeclaration" || statement.declarations.length === 1;
    return isAlone && parentOf(statement).type === "Program" ? [{ binding, statement }] : [];
  });
}

/** The `this && this.__helper || …` that a top-level `this` belongs to. */
export function helperGuardOf(self: Node): t.LogicalExpression | undefined {
  const test = isAccess(parentOf(self)) ? parentOf(parentOf(self)) : parentOf(self);
  if (test.type !== "LogicalExpression" || test.left.type !== "ThisExpression") return undefined;
  const guard = parentOf(test);
  const isHelper = isAccess(test.right) && keyOf(test.right)?.startsWith("__");
  return isHelper && guard.type === "LogicalExpression" && guard.operator === "||" ? guard : undefined;
}

/** Babel's loop for `export *` over the variable `id`: `Object.keys(id).forEach(function (key) { … })`. */
export function starLoopOf(id: Node): t.ExpressionStatement | undefined {
  const keys = parentOf(id);
  if (!isCall(keys) || dottedName(keys.callee) !== "Object.keys") return undefined;
  const loop = parentOf(parentOf(keys));
  if (!isCall(loop) || keyOf(loop.callee) !== "forEach") return undefined;
  const [callback] = loop.arguments;
  const first = isFunction(callback) && callback.body.type === "BlockStatement" ? callback.body.body[0] : undefined;
  const test = first?.type === "IfStatement" && first.test.type === "LogicalExpression" ? first.test.right : undefined;
  return test?.type === "BinaryExpression" && stringOf(test.right) === "__esModule" ? ownTopStatement(loop) : undefined;
}

export function isUndefined(node: Node): boolean {
  if (node.type === "UnaryExpression") return node.operator === "void" && node.argument.type === "NumericLiteral";
  return isGlobal(node, "undefined");
}

/** Whether a compiler made up this variable's name: `lib_1` or `_lib`. */
export function isGeneratedName(id: Node): boolean {
  return /^_[a-zA-Z]|_\d+$/.test(bindingOf(id)?.name ?? "");
}

/** The statement that sets `__esModule`. */
export function markerStatementOf(reference: Node): Node | undefined {
  const definition = definitionOn(reference);
  if (definition) return definition.key === "__esModule" ? ownTopStatement(definition.call) : undefined;
  const access = accessOn(reference);
  return access && keyOf(access) === "__esModule" && isWritten(access) ? ownTopStatement(parentOf(access)) : undefined;
}

/** The statement `exports.a = exports.b = void 0` before a compiler's real assignments. */
export function blankStatementOf(access: Node): Node | undefined {
  const assignment = parentOf(access);
  const value = isPlainAssignment(assignment) ? assignedValue(assignment) : undefined;
  return value?.type === "UnaryExpression" && isUndefined(value) ? ownTopStatement(chainOf(assignment)) : undefined;
}

/** The offsets at which text may set the `__esModule` mark. */
export function findMarks(text: string): number[] {
  return [...text.matchAll(/[.'"]__esModule['"]?\s*[=,:](?!=)/g)].map(({ index }) => index);
}
