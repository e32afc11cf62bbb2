import type * as t from "@babel/types";
import { cached } from "../../core/lazy";
import type { ExportsFacts, ExportsShape } from "../facts";
import {
  accessOn,
  assignedValue,
  contains,
  dottedName,
  isAccess,
  isCall,
  isCallee,
  isClass,
  isFunction,
  isPlainAssignment,
  isWritten,
  keyOf,
  ownTopStatement,
  parentOf,
  type Node,
} from "./ast";
import { definitionOn, returnedBy } from "./definitions";
import { findExportSites, isBare, runsOnlyAtLoad, type ExportSites } from "./export-sites";
import { blankStatementOf, findMarks, markerStatementOf } from "./interop";
import { isMutator } from "./known-calls";
import type { LoadTime } from "./load-time";
import { createMember, isAnonymous, prepareAsVariable, type ExportMember } from "./members";
import { isVariableName } from "../../ast/names";
import { isExportsReference, isRequireCall, originOf } from "./origins";
import type { Receivers } from "./receivers";
import type { Request } from "./requests";
import { bindingOf, isConstant, receiverOwnerOf, valueOf, type Tree } from "./scope";
import { useOf, type LoadClock } from "./uses";

export interface ExportsAnalysis extends ExportSites {
  facts: ExportsFacts;
  /** In the order of their keys. */
  members: Map<string, ExportMember>;
  /** A compiler's statements that only set up the exports object. */
  scaffolding: Node[];
}

export interface ExportsInput {
  text: string;
  tree: Tree;
  loadsAt: LoadClock;
  effectsOfCalling: LoadTime["effectsOfCalling"];
  requests: Request[];
  receivers: Receivers;
}

export function analyseExports(input: ExportsInput): ExportsAnalysis {
  const { text, tree, loadsAt, requests, receivers, effectsOfCalling } = input;
  const sites = findExportSites(tree, loadsAt);
  const { references, replacement, aliases } = sites;
  const members = new Map<string, ExportMember>();
  const memberFor = (name: string): ExportMember => cached(members, name, createMember);
  const marker = references.map(markerStatementOf).find(Boolean);
  const scaffolding = new Set(marker ? [marker] : []);
  const stars = requests.flatMap(({ starStatement }) => starStatement ?? []);
  /** The object is used as a whole; its properties are set in ways that we cannot follow; so they may be later. */
  let [isWhole, isReshaped, open] = [false, false, sites.varies];

  const literals = sites.values.map(literalOf);
  for (const property of literals.flatMap((literal) => literal?.properties ?? [])) {
    const name = keyOf(property);
    isReshaped ||= name === undefined || members.has(name) || name === "__proto__";
    if (name === undefined || name === "__proto__") continue;
    const member = Object.assign(memberFor(name), {
      isHidden: false,
      value: "value" in property ? property.value : property,
    });
    if (property.type === "ObjectMethod" && property.kind !== "method")
      member.facts.isGetter = member.facts.live = true;
  }

  const byCompletion = (a: Node, b: Node): number => completionOf(a) - completionOf(b) || 0;
  for (const node of [...references, ...aliases].sort(byCompletion)) {
    if ((marker && contains(marker, node)) || stars.some((star) => contains(star, node))) continue;
    const { kind, name } = useOf(node, loadsAt);
    const access = accessOn(node);
    if (name === undefined) {
      isWhole = true;
      const isSetUp = runsOnlyAtLoad(node, tree) && (access !== undefined || isMutatorTarget(node));
      isReshaped ||= kind === "passed";
      open ||= (kind === "passed" && !isSetUp) || (kind === "stored" && parentOf(node).type !== "VariableDeclarator");
      continue;
    }
    const member = memberFor(name);
    const blank = marker && access && blankStatementOf(access);
    member.isHidden &&= kind !== "write" || !isExportsReference(node);
    if (blank) scaffolding.add(blank);
    else if (!access) isWhole = !noteDefinition(member, node, requests, marker !== undefined) || isWhole;
    else (kind === "write" ? member.writes : member.reads).push(access);
  }

  const ownWrites = writesThroughThis(tree);
  for (const member of members.values()) {
    const { facts, writes } = member;
    const only = writes.length === 1 && !member.value ? parentOf(writes[0]!) : undefined;
    if (writes.length > 0) member.value = isPlainAssignment(only) ? assignedValue(only) : undefined;
    const value = member.value && valueOf(member.value);
    facts.live ||= writes.some((write) => !runsOnlyAtLoad(write, tree)) || ownWrites.keys.has(member.name);
    facts.readInside = member.reads.length > 0;
    facts.anonymous = writes.length > 0 && isAnonymous(member.value);
    facts.usesThis = isFunction(value) ? receivers.usesThis.has(value) : isClass(value) ? false : undefined;
    facts.sloppyThis = value !== undefined && receivers.sloppyThis.has(value);
    open ||= value !== undefined && ownWrites.anyKey.has(value);
    if (isReshaped) [member.value, facts.usesThis] = [undefined, undefined];
    else facts.callEffects = effectsOfCalling(value);
  }

  function shapeOf(): ExportsShape {
    if (sites.varies) return "variable";
    if (replacement) {
      const isPlain = replacement.value.type === "ObjectExpression" && isBare(replacement) && references.length === 0;
      return isPlain && !isReshaped && members.size > 0 ? "literal" : "value";
    }
    if (references.length === 0) return "none";
    const fits = (member: ExportMember): boolean =>
      !ownWrites.keys.has(member.name) &&
      (member.facts.usesThis === false || marker !== undefined || !member.reads.some(isCallee)) &&
      !(member.facts.usesThis && member.reads.some(isCallee)) &&
      prepareAsVariable(member, tree, loadsAt, marker !== undefined);
    return !isWhole && !open && [...members.values()].every(fits) && hasPlainChains(members) ? "names" : "value";
  }

  const shape = shapeOf();
  const sameAs = requests.findIndex(({ call }) => call === replacement?.value);
  const final = replacement && valueOf(replacement.value);
  const isOwnValue =
    !sites.varies &&
    !isReshaped &&
    (!final || isFunction(final) || isClass(final) || /Literal$|^(?:Object|Array)Expression$/.test(final.type));
  const mayBeMarked =
    !isOwnValue ||
    findMarks(text).some((index) => !sites.needless.some(({ start, end }) => start! <= index && index < end!));
  const facts: ExportsFacts = {
    shape,
    members: new Map(
      [...members].filter(([, member]) => marker || isSet(member)).map(([name, member]) => [name, member.facts]),
    ),
    marked: marker && !sites.varies ? true : mayBeMarked ? undefined : false,
    open,
    sloppyThis: final !== undefined && receivers.sloppyThis.has(final),
    callEffects: effectsOfCalling(final),
    settledAt: sites.varies
      ? Infinity
      : Math.max(replacement?.chain.end ?? 0, ...sites.needless.map(({ end }) => end!)),
    readsAsObject: shape === "literal" && readsAsObject(members, tree),
    sameAs: sameAs >= 0 && references.length === 0 && isBare(replacement!) ? sameAs : undefined,
  };
  return { ...sites, facts, members, scaffolding: [...scaffolding] };
}

/** Settings, or functions under keys that no variable can have. */
function readsAsObject(members: Map<string, ExportMember>, tree: Tree): boolean {
  const isCode = (node: Node): boolean => isFunction(node) || isClass(node);
  const written = [...members.values()].filter(({ value }) => value!.type !== "Identifier" && !isRequireCall(value));
  const isTaken = (name: string): boolean =>
    !isVariableName(name) || tree.top.bindings?.has(name) || tree.globals.has(name);
  if (written.some(({ name, value }) => isCode(value!) && isTaken(name))) return true;
  return written.length > 0 && ![...members.values()].some(({ value }) => isCode(valueOf(value!)));
}

function isSet({ writes, isHidden }: ExportMember): boolean {
  return writes.length > 0 || !isHidden;
}

/** Keys are made in the order in which their assignments finish. */
function completionOf(reference: Node): number {
  const access = accessOn(reference);
  return access && isWritten(access)
    ? parentOf(access).end! + 1 / (2 + access.start!)
    : definitionOn(reference)
      ? reference.end!
      : Infinity;
}

function literalOf(written: Node): t.ObjectExpression | undefined {
  let value = valueOf(written);
  if (isCall(value) && dottedName(value.callee) === "Object.freeze" && value.arguments[0]) value = value.arguments[0];
  return value.type === "ObjectExpression" ? value : undefined;
}

function isMutatorTarget(node: Node): boolean {
  const call = parentOf(node);
  return isCall(call) && isMutator(originOf(call.callee));
}

/** Notes an `Object.defineProperty`, and tells whether it is a compiler's re-export. */
function noteDefinition(member: ExportMember, target: Node, requests: Request[], isCompiled: boolean): boolean {
  const { call, fields } = definitionOn(target)!;
  member.facts.isGetter = member.facts.live = true;
  const statement = ownTopStatement(call);
  const returned = returnedBy(fields.get("get"));
  const owner = isAccess(returned) ? bindingOf(returned.object) : undefined;
  member.facts.mayThrow = owner !== undefined && !isConstant(owner);
  if (!isCompiled || !statement || !isAccess(returned) || fields.has("set") || !fields.has("enumerable")) return false;
  const source = returned.object;
  const variable = bindingOf(isCall(source) ? source.arguments[0] : source);
  const request = requests.findIndex(
    ({ facts, declarator }) => facts.form === "binding" && bindingOf(declarator!.id) === variable,
  );
  const name = keyOf(returned);
  if (request < 0 || name === undefined) return false;
  member.getter = { statement, returned };
  member.facts.forwards = { request, name };
  return true;
}

/** What functions write through `this`: fixed keys, and the functions that may write any key. */
function writesThroughThis(tree: Tree): { keys: Set<string>; anyKey: Set<Node> } {
  const found = { keys: new Set<string>(), anyKey: new Set<Node>() };
  for (const self of tree.nodes("ThisExpression")) {
    const owner = receiverOwnerOf(self);
    if (owner === tree.program || (owner.type.startsWith("Class") && !("static" in owner && owner.static))) continue;
    const { kind, name } = useOf(self, () => undefined);
    if (kind === "write") found.keys.add(name!);
    else if (kind === "passed" || parentOf(self).type === "VariableDeclarator") found.anyKey.add(owner);
  }
  return found;
}

/** In `exports.a = exports.b = value`, every link has to be the definition of a member. */
function hasPlainChains(members: Map<string, ExportMember>): boolean {
  const defining = new Set([...members.values()].filter(({ definition }) => definition).map(({ writes }) => writes[0]));
  return [...members.values()].every(({ definition }) => {
    for (let link: Node | undefined = definition?.expression; isPlainAssignment(link); link = link.right)
      if (!defining.has(link.left) || link.extra?.parenthesized) return false;
    return true;
  });
}
