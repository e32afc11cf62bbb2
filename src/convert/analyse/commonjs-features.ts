// Uses of `module`, `require` and the wrapper function, sorted into those with an ES module form and those without.
import type { Facts, Obstacle } from "../facts";
import { accessOn, dottedName, isCallee, isTested, isWritten, keyOf, parentOf, type Node } from "./ast";
import { findTestFacts, registryCallsOf } from "./test-calls";
import { ownerOf } from "./load-time";
import type { StubberCalls } from "./mockers";
import { isGlobal, isConstant, receiverOwnerOf, type Tree } from "./scope";
import type { LoadClock } from "./uses";

export interface Features extends Pick<
  Facts,
  "blockers" | "controlsCache" | "clearsCache" | "needsCommonJsEntry" | "readsParent" | "test"
> {
  /** Expressions that ask whether the file is the program's entry, or with `negated`, whether it is not. */
  mainChecks: { node: Node; negated: boolean }[];
  /** Mentions of `require` other than calls, which `createRequire` can serve. */
  requireValues: Node[];
  /** `module.filename` and `module.path`, with the variable that each equals. */
  locations: { node: Node; name: string }[];
}

const NO_EFFECT = "has no effect on ES modules";

export function findFeatures(tree: Tree, loadsAt: LoadClock, stubbers: StubberCalls): Features {
  const features: Features = {
    blockers: [],
    mainChecks: [],
    requireValues: [],
    locations: [],
    readsParent: false,
    clearsCache: false,
    test: findTestFacts(tree),
  };
  const mentionsOf = (name: string): Node[] => tree.globals.get(name) ?? [];
  const block = (reason: Obstacle): void => void features.blockers.push(reason);
  const compared = new Set<Node>();

  for (const id of [...mentionsOf("require"), ...mentionsOf("process")]) {
    const access = accessOn(id);
    const name = dottedName(access ?? id);
    if (name === "require.main" || name === "process.mainModule") {
      const check = comparisonWithModule(access!);
      if (check) features.mainChecks.push(check);
      if (check) compared.add(check.node);
      else features.needsCommonJsEntry = moduleObject(id, name, "is not set when the program starts from an ES module");
    } else if (name === "require.cache" || name === "require.extensions") {
      features.controlsCache = moduleObject(id, name, NO_EFFECT);
      features.clearsCache ||= name === "require.cache" && !accessOn(access!);
    } else if (name.startsWith("require") && !isCallee(id)) {
      features.requireValues.push(id);
    }
  }
  for (const [call, stubber] of stubbers) {
    features.clearsCache ||= stubber.isDeep === true;
    features.controlsCache ??= moduleObject(call, stubber.name, NO_EFFECT);
  }
  if (features.controlsCache) features.test.topMocks = undefined;
  for (const callee of registryCallsOf(tree))
    features.controlsCache ??= moduleObject(callee, dottedName(callee), NO_EFFECT);

  for (const name of ["module", "exports", "require", "__dirname", "__filename"]) {
    for (const id of mentionsOf(name)) {
      const subject = name === "module" && keyOf(accessOn(id) ?? id) === "exports" ? parentOf(id) : id;
      const parent = parentOf(subject);
      if (parent.type === "UnaryExpression" && parent.operator === "typeof" && !name.startsWith("__")) {
        const message = `\`typeof ${name}\` asks which module system is in use, and an ES module would answer differently.`;
        block({ code: "environment-check", at: parent.start!, message, suggestion: "Remove the check." });
      } else if (name !== "exports" && isWritten(id)) block(moduleObject(id, name, "is assigned to"));
      else if (name.startsWith("__")) features.locations.push({ node: id, name });
    }
    // `var` does not hide a parameter of Node's wrapper function, so the variable starts with that value.
    const binding = tree.top.bindings?.get(name);
    const declaration = binding?.kind === "var" ? binding.declarations[0] : undefined;
    if (declaration?.type !== "VariableDeclarator") continue;
    const isAlias = name === "exports" && declaration.init && isConstant(binding!);
    if (!isAlias || binding!.references.some((id) => (loadsAt(id) ?? Infinity) < declaration.end!))
      block(moduleObject(declaration, name, "is declared again with `var`"));
  }

  for (const id of mentionsOf("module")) {
    const access = accessOn(id);
    const key = access && keyOf(access);
    if (key === "exports" || compared.has(parentOf(id)) || (key === "require" && isCallee(access!))) continue;
    features.readsParent ||= key === "parent";
    const parent = access && parentOf(access);
    if (key === "parent" && parent?.type === "UnaryExpression" && parent.operator === "!")
      features.mainChecks.push({ node: parent, negated: false });
    else if (key === "parent" && isTested(access!)) features.mainChecks.push({ node: access!, negated: true });
    else if ((key === "filename" || key === "path") && !isWritten(access!))
      features.locations.push({ node: access!, name: key === "path" ? "__dirname" : "__filename" });
    else block(moduleObject(id, dottedName(access ?? id), "has no counterpart in an ES module"));
  }

  for (const id of mentionsOf("arguments"))
    if (receiverOwnerOf(id) === tree.program) block(moduleObject(id, "arguments", "is used outside a function"));
  for (const node of tree.nodes("ReturnStatement").filter((statement) => ownerOf(statement) === tree.program)) {
    const message = "An ES module cannot `return` at its top level.";
    block({ code: "top-level-return", at: node.start!, message, suggestion: "Put the rest of the file in an `else`." });
  }
  if (features.controlsCache) block(features.controlsCache);
  features.needsCommonJsEntry ??= findTickRace(tree, loadsAt) ?? findInputRace(tree);
  return features;
}

function moduleObject(node: Node, name: string, complaint: string): Obstacle {
  return { code: "module-object", at: node.start!, message: `\`${name}\` ${complaint}.` };
}

function comparisonWithModule(main: Node): Features["mainChecks"][number] | undefined {
  const node = parentOf(main);
  if (node.type !== "BinaryExpression" || !/^[!=]==?$/.test(node.operator)) return undefined;
  return isGlobal(node.left === main ? node.right : node.left, "module")
    ? { node, negated: node.operator[0] === "!" }
    : undefined;
}

/** After a CommonJS entry, `process.nextTick` callbacks run before promise callbacks. After an ES module, they run later. */
function findTickRace(tree: Tree, loadsAt: LoadClock): Obstacle | undefined {
  const ticks = (tree.globals.get("process") ?? []).filter((id) => keyOf(accessOn(id) ?? id) === "nextTick");
  const tick = ticks.find((id) => ownerOf(id) === tree.program);
  if (!tick) return undefined;
  const queuers = tree
    .nodes("CallExpression")
    .filter(({ callee }) => /(?:\.then|^queueMicrotask)$/.test(dottedName(callee)));
  if (![...queuers, ...tree.nodes("AwaitExpression")].some((node) => loadsAt(node) !== undefined)) return undefined;
  const message = "Started from an ES module, promise callbacks would run before this `process.nextTick` callback.";
  return { code: "effect-order", at: tick.start!, message };
}

/** After a CommonJS entry, Node polls for input before it runs `setImmediate` callbacks. After an ES module, it does not. */
function findInputRace({ globals, program }: Tree): Obstacle | undefined {
  const call = globals.get("setImmediate")?.find((id) => isCallee(id) && ownerOf(id) === program);
  if (!call || !globals.get("process")?.some((id) => keyOf(accessOn(id) ?? id) === "stdin")) return undefined;
  const message = "Started from an ES module, this `setImmediate` callback would run before any input is read.";
  return { code: "effect-order", at: call.start!, message };
}
