// What a file asks of a test runner.
import type * as t from "@babel/types";
import { TEST_LOADER } from "../../tools/test-loader";
import type { TestFacts } from "../facts";
import { accessOn, dottedName, isCall, isCallee, isFunction, keyOf, parentOf, stringOf, type Node } from "./ast";
import { scopeOf, type Tree } from "./scope";

const { object, registryMethods, methods } = TEST_LOADER;
const TEST_FUNCTION = /^(?:test|it|(?:before|after)(?:Each|All))(?:\.(?:only|skip|concurrent))?$/;

/** Calls that act on the runner's registry of CommonJS modules. */
export function registryCallsOf({ globals, top }: Tree): Node[] {
  const mentions = globals.get(object) ?? top.bindings?.get(object)?.references ?? [];
  return mentions.flatMap((id) => accessOn(id) ?? []).filter((access) => registryMethods.test(keyOf(access) ?? ""));
}

/** The statement that consists of `jest.mock("…")`, given its callee. */
export function mockStatementOf(callee: Node): t.ExpressionStatement | undefined {
  const call = parentOf(callee);
  const isMock =
    keyOf(callee) === methods.hoisted && isCallee(callee) && isCall(call) && stringOf(call.arguments[0]) !== undefined;
  const statement = parentOf(call);
  return isMock && statement.type === "ExpressionStatement" ? statement : undefined;
}

export function findTestFacts(tree: Tree): TestFacts {
  const calls = registryCallsOf(tree);
  const isTopMock = (callee: Node): boolean => parentOf(mockStatementOf(callee) ?? callee).type === "Program";
  const mocks = calls.filter(isTopMock);
  const isSimple = calls.every((callee) => isTopMock(callee) || keyOf(callee) === methods.unmocked);
  const isGlobal = (name: string): boolean => tree.globals.has(name);
  return {
    isTest: ["test", "it", "describe"].some(isGlobal),
    usesObject: isGlobal(object),
    callsMock: calls.some(mockStatementOf),
    topMocks:
      isSimple && mocks.length > 0
        ? mocks.map((callee) => stringOf((parentOf(callee) as t.CallExpression).arguments[0])!)
        : undefined,
  };
}

/** Whether `await` can stand there: at the top level, or in a test's callback, whose result is awaited. */
export function canAwait(node: Node): boolean {
  const { owner } = scopeOf(node);
  if (!isFunction(owner)) return owner.type === "Program";
  const call = parentOf(owner);
  return owner.params.length === 0 && !owner.generator && isCall(call) && TEST_FUNCTION.test(dottedName(call.callee));
}
