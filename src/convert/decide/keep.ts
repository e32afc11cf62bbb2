// Files that stay CommonJS for a reason other than a cycle.
import { cached } from "../../core/lazy";
import { sloppyReasonAt } from "../analyse/sloppy";
import { silentWrite } from "../analyse/writes";
import type { SloppyWrite, Use } from "../facts";
import { dependenciesOf, keep, moduleOf, withImporters, type Module } from "../model";

export function keepUnsafeFiles(modules: readonly Module[], isSingleFile: boolean): void {
  const limits = createWriteLimits();
  const exposed = isSingleFile ? new Set() : findExposed(modules);
  for (const module of modules) {
    const { blockers, controlsCache, needsCommonJsEntry, writes } = module.facts;
    if (blockers[0]) keep(module, blockers[0]);
    if (module.pinned && !module.inModuleScope) {
      const message = "Something loads this file by a name that cannot be rewritten, so it cannot become `.mjs`.";
      keep(module, { code: "computed-require", at: 0, message, suggestion: "Convert the whole package." });
    }
    const failing =
      module.selected &&
      writes.sloppy.find((write) => limits.mayFail(module, write) || (write.isGeneric && exposed.has(module)));
    if (failing) keep(module, silentWrite(failing.at));
    keepSloppyCallees(module);

    for (const loaded of controlsCache ? [...dependenciesOf(module), ...module.linked] : []) {
      const message = "A file that loads this one works on the module cache, which holds only CommonJS.";
      if (loaded) keep(loaded, { code: "module-object", at: 0, message });
    }
    for (const entry of needsCommonJsEntry ? entriesAbove(module) : []) {
      const message = `A file that this one loads needs a CommonJS entry. ${needsCommonJsEntry!.message}`;
      keep(entry, entry === module ? needsCommonJsEntry! : { code: needsCommonJsEntry!.code, at: 0, message });
    }
    if (needsCommonJsEntry?.code === "module-object") keep(module, needsCommonJsEntry);
  }
}

/** The modules whose functions may be called, directly or not, by code that we cannot see. */
function findExposed(modules: readonly Module[]): Set<Module> {
  const exposed = new Set(
    modules.filter(({ isPublic, importers, shape }) => shape !== "none" && (isPublic || importers.size === 0)),
  );
  for (const module of exposed) for (const dependency of dependenciesOf(module)) exposed.add(dependency);
  return exposed;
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
  freezes: boolean;
  keys: Set<string>;
}

/** A sloppy write is suspect if a file one or two steps away freezes something, or makes that key read-only. */
function createWriteLimits(): { mayFail(module: Module, write: SloppyWrite): boolean } {
  const known = new Map<Module, Limits>();
  function limitsAround(module: Module): Limits {
    const near = [module, ...dependenciesOf(module)].map(({ facts }) => facts.writes);
    return {
      freezes: near.some(({ freezes }) => freezes),
      keys: new Set(near.flatMap(({ readOnlyKeys }) => [...readOnlyKeys])),
    };
  }
  return {
    mayFail(module, { key, onThis }) {
      for (const user of onThis ? [module] : [module, ...module.importers]) {
        const { freezes, keys } = cached(known, user, limitsAround);
        if ((freezes && !onThis) || (key !== undefined && keys.has(key))) return true;
      }
      return false;
    },
  };
}
