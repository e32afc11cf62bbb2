// Calls that load a module afresh, or with other modules in the place of what it requires.
import type * as t from "@babel/types";
import { STUBBERS, type Stubber } from "../../tools/stubbers";
import { dottedName, isCall, rootOf, stringOf, type Node } from "./ast";
import { originOf } from "./origins";
import { valueOf, type Tree } from "./scope";

const FOR_REQUIRE = STUBBERS.filter(({ imports }) => !imports);
const NAMES = new Set(FOR_REQUIRE.map(({ name }) => name));

export type StubberCalls = ReadonlyMap<Node, Stubber>;

export function findStubberCalls(tree: Tree): StubberCalls {
  const isNamed =
    tree.nodes("StringLiteral").some(({ value }) => NAMES.has(value)) ||
    [...NAMES].some((name) => tree.globals.has(name));
  const calls = new Map<Node, Stubber>();
  for (const call of isNamed ? tree.nodes("CallExpression") : []) {
    const stubber = stubberOf(call);
    if (stubber) calls.set(call, stubber);
  }
  return calls;
}

function stubberOf({ callee }: t.CallExpression): Stubber | undefined {
  // As in `const load = require("proxyquire").noCallThru()`.
  const made = valueOf(rootOf(callee));
  const origin = originOf(callee) ?? (isCall(made) ? originOf(made.callee) : undefined);
  const [written, source] = [dottedName(callee), origin?.split(/[<>]/)[1]];
  return FOR_REQUIRE.find(({ name, calls }) => (calls ? calls.test(written) : name === source || name === origin));
}

/** The specifiers in `proxyquire("./a", { "./b": stub })`, which are spelt as the loaded module spells them. */
export function stubbedBy(call: t.CallExpression | t.NewExpression, stubber: Stubber | undefined): Node[] {
  const stubs = call.arguments[1] && stubber?.keysFrom === "module" && valueOf(call.arguments[1]);
  if (!stubs || stubs.type !== "ObjectExpression") return [];
  return stubs.properties.flatMap((item) =>
    item.type === "ObjectProperty" && stringOf(item.key) !== undefined ? item.key : [],
  );
}
