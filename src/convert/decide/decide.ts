import type { Reason } from "../facts";
import { dependenciesOf, isConverted, keep, moduleOf, type Module } from "../model";
import { componentsOf } from "./components";
import { settleCycle } from "./cycles";
import { noteEffects } from "./effects";
import { findStayingRequires } from "./hoisting";
import { planImport, type Knowledge } from "./imports";
import { keepUnsafeFiles } from "./keep";
import { decideNative } from "./native";
import { fixedMember, noteSharing, type IsUntouched } from "./sharing";

/** Decides which files are converted, what becomes of each `require`, and what each module exports. */
export function decide(modules: readonly Module[], settings: Pick<Knowledge, "visibleIn" | "isSingleFile">): void {
  const isUntouched = noteSharing(modules);
  keepUnsafeFiles(modules, settings.isSingleFile);

  const components = componentsOf(modules, (module) => [...dependenciesOf(module), ...importedBy(module)]);
  for (const component of components) {
    const peers = new Set(component);
    const isCyclic = component.length > 1 || dependenciesOf(component[0]!).includes(component[0]!);
    for (const module of component) module.isCyclic = isCyclic;
    noteEffects(component, isUntouched);
    const staying = new Map<Module, (Reason | undefined)[]>();
    for (const module of component.filter(isConverted))
      staying.set(module, findStayingRequires(module, peers, isUntouched));
    if (isCyclic) settleCycle(component, staying);
    for (const module of component) {
      const reasons = staying.get(module) ?? [];
      if (settings.isSingleFile) keepUnlessPure(module, reasons);
      module.plans = module.targets.map((_, index) =>
        isConverted(module) && !reasons[index] ? { form: "bare" } : { form: "require", reason: reasons[index] },
      );
    }
  }

  const ordered = components.flat();
  for (const module of ordered.toReversed()) noteDemands(module);
  // Without sight of its importers, a module has to offer all that Node saw in it.
  for (const module of settings.isSingleFile ? ordered : []) {
    if (module.shape !== "none") module.wanted.add("default").add("*");
    // Any of them may patch it, and its own code has to see that.
    if (module.shape === "names" && [...module.facts.exports.members.values()].some(({ readInside }) => readInside))
      module.shape = "value";
  }
  const knowledge: Knowledge = { ...settings, isUntouched, owners: decideNative(ordered) };
  for (const module of ordered) {
    module.plans = module.plans.map((plan, index) =>
      plan.form === "require" ? plan : planImport(module, index, knowledge),
    );
    if (needsObject(module, isUntouched)) module.shape = "value";
  }
}

/** What an ES module imports statically. */
function importedBy({ facts, linked }: Module): Module[] {
  return facts.syntax === "module"
    ? linked.filter((module, index): module is Module => !!module && facts.links[index]!.kind !== "path")
    : [];
}

/** A bundler cannot follow `createRequire`, so a file on its own is converted in full or not at all. */
function keepUnlessPure(module: Module, reasons: (Reason | undefined)[]): void {
  const reason = reasons.find(Boolean);
  const at = module.facts.computed.find(({ isImport }) => !isImport)?.at ?? module.facts.requireValueAt;
  const empty = module.facts.requests.find(({ form }, index) => {
    const target = moduleOf(module.targets[index]!);
    return form !== "bare" && target?.selected && target.shape === "none";
  });
  if (reason) keep(module, reason);
  else if (empty)
    keep(module, { code: "unloadable-import", at: empty.at, message: "This module exports nothing to import." });
  else if (at !== undefined)
    keep(module, { code: "computed-require", at, message: "This use of `require` has no static form." });
}

/** Tells the modules that this one loads how they are asked for. */
function noteDemands({ facts, targets, plans, linked, wanted, isPublic }: Module): void {
  const source = facts.exports.sameAs === undefined ? undefined : moduleOf(targets[facts.exports.sameAs]!);
  for (const name of isPublic ? [...wanted, "*"] : wanted) source?.wanted.add(name);
  facts.requests.forEach(({ uses, form }, index) => {
    const target = moduleOf(targets[index]!);
    if (!target) return;
    target.required ||= plans[index]!.form === "require" && form !== "bare";
    for (const { name, readsName } of uses) {
      if (name === "name") target.namesRead.add("");
      const shown = name === undefined ? ["", ...target.facts.exports.members.keys()] : [name];
      if (readsName) for (const each of shown) target.namesRead.add(each);
    }
  });
  facts.links.forEach(({ kind, names = [] }, index) => {
    const target = linked[index];
    if (target && kind === "require") target.required = true;
    for (const name of names) target?.wanted.add(name);
  });
}

/** Whether variables cannot stand in for the properties after all, given what the other files do. */
function needsObject(module: Module, isUntouched: IsUntouched): boolean {
  const { shape, marked, members } = module.facts.exports;
  if (module.native || (shape !== "names" && shape !== "literal")) return false;
  if ((marked && shape === "names") || module.facts.requests.some(({ star }) => star)) return true;
  return [...members].some(
    ([name, { live, readInside, anonymous }]) =>
      live || (anonymous && module.namesRead.has(name)) || (readInside && !fixedMember(module, name, isUntouched)),
  );
}
