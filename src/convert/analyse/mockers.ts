// Calls that load a module afresh, or with other modules in the place of what it requires.
import type * as t from "@babel/types";
import { dottedName, stringOf, type Node } from "./ast";
import { originOf } from "./origins";
import { valueOf } from "./scope";

const PACKAGES =
  /^<(?:proxyquire|rewire|decache|import-fresh|clear-module|mock-require|require-inject|mockery|quibble)>|^<testdouble>\.replace$|^<tap>\.mock(?:Require)?$/;
const NAMES = /^(?:proxyquire|rewire|importFresh|decache)\b|^t\.mockRequire$/;

export function isMockerCall({ callee }: t.CallExpression | t.NewExpression): boolean {
  return NAMES.test(dottedName(callee)) || PACKAGES.test(originOf(callee) ?? "");
}

/** The specifiers in `proxyquire("./a", { "./b": stub })`, which are spelt as the loaded module spells them. */
export function stubbedBy(call: t.CallExpression | t.NewExpression): Node[] {
  const stubs =
    call.arguments[1] &&
    /proxyquire/.test(originOf(call.callee) ?? dottedName(call.callee)) &&
    valueOf(call.arguments[1]);
  if (!stubs || stubs.type !== "ObjectExpression") return [];
  return stubs.properties.flatMap((item) =>
    item.type === "ObjectProperty" && stringOf(item.key) !== undefined ? item.key : [],
  );
}
