// Files that stay CommonJS for a reason other than a cycle.
import { isBuiltin } from "node:module";
import { cached } from "../../core/lazy";
import { sloppyReasonAt } from "../analyse/sloppy";
import { silentWrite } from "../analyse/writes";
import type { Obstacle, RequestFacts, SloppyWrite, Use } from "../facts";
import { dependenciesOf, keep, moduleOf, withImporters, type Module } from "../model";

export function keepUnsafeFiles(modules: readonly Module[], assumeStrict: boolean): void {
  const mayFail = createWriteCheck();
  for (const module of modules) {
    const { needsCommonJsEntry, writes } = module.facts;
    const controlsCache = mocksBeforeImports(module) ? undefined : module.facts.controlsCache;
    const [blocker] = blockersOf(module, assumeStrict);
    if (blocker) keep(module, blocker);
    if (module.needsName && !module.inModuleScope) {
      const message = "Something may load this file by a name that cannot be rewritten, so it cannot become `.mjs`.";
      keep(module, { code: "computed-require", at: 0, message, suggestion: "Convert the whole package." });
    }
    const failing = module.selected && !assumeStrict && writes.sloppy.find((write) => mayFail(module, write));
    if (failing) keep(module, silentWrite(failing.at));
    if (!assumeStrict) keepSloppyCallees(module);

    for (const loaded of controlsCache ? [...dependenciesOf(module), ...module.linked] : []) {
      const message = "A file that loads this one works on the module cache, which holds only CommonJS.";
      if (loaded) keep(loaded, { code: "module-object", at: 0, message }, module);
    }
    for (const entry of needsCommonJsEntry ? entriesAbove(module) : []) {
      entry.mustStart = true;
      const message = `A file that this one loads needs a CommonJS entry. ${needsCommonJsEntry!.message}`;
      keep(entry, entry === module ? needsCommonJsEntry! : { code: needsCommonJsEntry!.code, at: 0, message }, module);
    }
    if (needsCommonJsEntry?.code === "module-object") keep(module, needsCommonJsEntry);
  }
}

/** What in its own code keeps a file CommonJS. */
export function blockersOf(module: Module, assumeStrict: boolean): Obstacle[] {
  const { blockers, strictRisks, controlsCache } = module.facts;
  const waived = [assumeStrict ? strictRisks : [], mocksBeforeImports(module) ? controlsCache : []].flat();
  return blockers.filter((blocker) => !waived.includes(blocker));
}

/** A test can set up its mocks and then `await import()` the rest. The runner never mocks an imported built-in. */
export function mocksBeforeImports({ runner, importers, facts }: Module): boolean {
  const { topMocks } = facts.test;
  return !!runner && importers.size === 0 && facts.syntax !== "module" && !!topMocks && !topMocks.some(isBuiltin);
}

function keepSloppyCallees({ facts, targets }: Module): void {
  facts.requests.forEach(({ uses }, index) => {
    const callee = moduleOf(targets[index]!);
    if (!callee) return;
    const { sloppyThis, members } = callee.facts.exports;
    const differs = ({ name, calledPlainly }: Use): boolean | undefined =>
      calledPlainly && (name === undefined ? sloppyThis : members.get(name)?.sloppyThis);
    if (uses.some((use) => differs(use) || (use.inner && differs(use.inner))))
      keep(callee, sloppyReasonAt(0, "An exported function that uses `this` is called without an object"));
  });
}

function entriesAbove(module: Module): Module[] {
  return [...withImporters(module)].filter(({ importers }) => importers.size === 0);
}

interface Limits {
  /** The module, or one that it loads, freezes something. */
  freezes: boolean;
  /** It may hand a frozen object to a function of another file. */
  passesFrozen: boolean;
  keys: Set<string>;
}

/** A sloppy write is suspect if a file nearby may give it a frozen object, or makes that key read-only. */
function createWriteCheck(): (module: Module, write: SloppyWrite) => boolean {
  const known = new Map<Module, Limits>();
  function limitsAround(module: Module): Limits {
    const near = [module, ...dependenciesOf(module)].map(({ facts }) => facts.writes);
    const passesOn = ({ uses }: RequestFacts, index: number): boolean | undefined =>
      moduleOf(module.targets[index]!)?.facts.writes.freezes &&
      uses.some(({ kind, isArgument }) => kind === "passed" || kind === "stored" || isArgument);
    return {
      freezes: near.some(({ freezes }) => freezes),
      passesFrozen: module.facts.writes.freezes || module.facts.requests.some(passesOn),
      keys: new Set(near.flatMap(({ readOnlyKeys }) => [...readOnlyKeys])),
    };
  }
  return (module, { key, onThis }) =>
    (onThis ? [module] : [module, ...module.importers]).some((user) => {
      const { freezes, passesFrozen, keys } = cached(known, user, limitsAround);
      return (!onThis && (user === module ? freezes : passesFrozen)) || (key !== undefined && keys.has(key));
    });
}
