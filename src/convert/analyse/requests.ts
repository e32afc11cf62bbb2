import type * as t from "@babel/types";
import { isPath } from "../../core/specifiers";
import { Effect, type RequestFacts, type LoadStep, type Use } from "../facts";
import { accessOn, contains, isCall, keyOf, ownTopStatement, parentOf, stringOf, timingOf } from "./ast";
import type { Call, Node } from "./ast";
import { helperOf, starLoopOf } from "./interop";
import { canAwait } from "./test-calls";
import { isExportsReference, isRequireCall } from "./origins";
import { setUpBy } from "./package-calls";
import { bindingOf, isConstant, type Binding, type Tree } from "./scope";
import { handlingOf, isDeep, useOf, type LoadClock } from "./uses";

/** A `require` with a fixed specifier, and the code that receives its value. */
export interface Request {
  facts: RequestFacts;
  call: Call;
  /** The call, or the interop helper around it. */
  value: Node;
  /** Set if the declarator does nothing but take the value, or properties of it. */
  declarator?: t.VariableDeclarator;
  /** For the form `names`: each property, and its variable. */
  names: { name: string; local: string }[];
  /** The expressions that give the module's value, one for each of `facts.uses`. Empty for the form `names`. */
  mentions: Node[];
  /** The statement that re-exports everything. */
  starStatement?: Node;
  /** A statement such as `require("dotenv").config()`. The request is then for the file that does the same. */
  setUp?: Node;
}

/** Adds to `steps` the load-time reads of what the file has copied out of other modules. */
export function findRequests(tree: Tree, loadsAt: LoadClock, steps: LoadStep[]): Request[] {
  const calls = tree.nodes("CallExpression").filter((call) => isRequireCall(call) && specifierOf(call) !== undefined);
  return calls.map((call) => describe(call, loadsAt, steps)).sort((a, b) => a.facts.at - b.facts.at);
}

export function specifierOf(call: Call): string | undefined {
  return call.arguments.length === 1 ? stringOf(call.arguments[0]) : undefined;
}

function describe(call: Call, loadsAt: LoadClock, steps: LoadStep[]): Request {
  const wrapper = parentOf(call);
  const helper = isCall(wrapper) && wrapper.arguments[0] === call ? helperOf(wrapper) : undefined;
  const interop = helper === "default" || helper === "wildcard" ? helper : undefined;
  const value = interop ? wrapper : call;
  const facts: RequestFacts = {
    specifier: specifierOf(call)!,
    literal: { start: call.arguments[0]!.start!, end: call.arguments[0]!.end! },
    at: call.start!,
    timing: timingOf(call),
    loadsAt: loadsAt(call),
    form: "inline",
    interop,
    star: false,
    uses: [],
    canAwait: canAwait(call),
  };
  const request: Request = { facts, call, value, names: [], mentions: [] };

  const setUp = setUpBy(call);
  if (setUp) {
    const at = setUp.statement.start!;
    Object.assign(facts, { form: "bare", specifier: setUp.specifier, at, loadsAt: at, canAwait: false });
    return { ...request, setUp: setUp.statement };
  }

  const target = helper === "star" ? (wrapper as Call).arguments[1] : undefined;
  if (target && isExportsReference(target) && ownTopStatement(wrapper)) {
    Object.assign(facts, { form: "star", star: true });
    return { ...request, starStatement: parentOf(wrapper) };
  }
  if (ownTopStatement(value)) {
    facts.form = "bare";
    return request;
  }

  const access = accessOn(value);
  const key = access?.type === "MemberExpression" ? keyOf(access) : undefined;
  const holder = parentOf(key === undefined ? value : access!);
  const declarator = holder.type === "VariableDeclarator" ? holder : undefined;
  const ids = declarator && declaredIds(declarator, key);
  const isMovable = (id: Node): boolean => canBeImport(bindingOf(id)!, declarator!, loadsAt);

  if (ids && ids.length > 0 && ids.every(({ id }) => isMovable(id))) {
    request.declarator = declarator;
    facts.form = ids[0]!.name === undefined ? "binding" : "names";
  }
  if (facts.form === "binding") {
    const { references } = bindingOf(declarator!.id)!;
    const loop = references.map(starLoopOf).find(Boolean);
    request.mentions = references.filter((id) => !loop || !contains(loop, id));
    // TypeScript re-exports a default as `__importDefault(lib_1).default`.
    const isWrapped = (id: Node): boolean =>
      !interop && helperOf(parentOf(id)) === "default" && keyOf(accessOn(parentOf(id)) ?? id) === "default";
    if (request.mentions.some(isWrapped)) facts.interop = "wildcard";
    request.mentions = request.mentions.map((id) => (isWrapped(id) ? parentOf(id) : id));
    request.starStatement = loop;
    facts.star = loop !== undefined;
  } else if (facts.form === "inline") {
    request.mentions = [value];
  }
  facts.uses = request.mentions.map((node) => useBehindInterop(node, facts.interop !== undefined, loadsAt));

  if (facts.form === "names") {
    request.names = ids!.map(({ name, id }) => ({ name: name!, local: id.name }));
    facts.uses = ids!.map(({ name, id }) => ({ kind: "read", name, loadsAt: facts.loadsAt, ...handlingOf(id) }));
  } else if (declarator && !request.declarator) {
    // A variable that changes, or a pattern with defaults, can still be used to patch the module.
    for (const id of key === undefined ? (bindingOf(declarator.id)?.references ?? []) : []) {
      const use = useOf(id, loadsAt);
      if (use.kind === "write" || use.kind === "passed") facts.uses.push(use);
    }
  }
  for (const id of facts.form === "names" ? ids!.flatMap(({ id }) => bindingOf(id)!.references) : []) {
    // What a call into a package reads is counted with the call.
    const isCalled = !isPath(facts.specifier) && (parentOf(id) as Call).callee === id;
    const at = isDeep(id) && !isCalled ? loadsAt(id) : undefined;
    if (at !== undefined && !helperOf(parentOf(id))) steps.push({ at, effects: Effect.readsModule });
  }
  return request;
}

function useBehindInterop(node: Node, hasInterop: boolean, loadsAt: LoadClock): Use {
  const use = useOf(node, loadsAt);
  const access = accessOn(node);
  return hasInterop && access && use.name === "default" ? { ...use, inner: useOf(access, loadsAt) } : use;
}

/** The variables of a declarator, each with the property that it takes; nothing if the pattern is not that simple. */
function declaredIds({ id }: t.VariableDeclarator, key?: string): { name?: string; id: t.Identifier }[] | undefined {
  if (id.type === "Identifier") return [{ name: key, id }];
  if (id.type !== "ObjectPattern" || key !== undefined) return undefined;
  const ids = [];
  for (const property of id.properties) {
    const name = keyOf(property);
    if (property.type !== "ObjectProperty" || name === undefined || property.value.type !== "Identifier") return;
    ids.push({ name, id: property.value });
  }
  return ids;
}

/** An import is constant, and has its value from the start. */
function canBeImport(binding: Binding, declarator: t.VariableDeclarator, loadsAt: LoadClock): boolean {
  const block = parentOf(parentOf(declarator));
  if (!isConstant(binding) || (block.type !== "Program" && block.type !== "BlockStatement")) return false;
  if (block.type === "BlockStatement")
    return binding.references.every((id) => id.start! > declarator.end! && contains(block, id));
  return binding.references.every((id) => id.start! > declarator.end! || (loadsAt(id) ?? Infinity) > declarator.end!);
}
