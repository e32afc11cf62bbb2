import { componentsOf } from "../../core/graph";
import type { Obstacle } from "../facts";
import { dependenciesOf, isConverted, isPublic, isStatic, linkedModules, moduleOf, type Module } from "../model";
import { chooseOneForm } from "./application";
import { settleCycle } from "./cycles";
import { requireSharedDuals } from "./dual-packages";
import { noteEffects } from "./effects";
import { findStayingRequires } from "./hoisting";
import { planImport, type Knowledge } from "./imports";
import { keepUnsafeFiles } from "./keep";
import { canAwait, keepRequiredFiles, keepUnlessPure } from "./loaders";
import { decideNative } from "./native";
import { fixedMember, noteSharing, type IsUntouched } from "./sharing";

export interface DecisionSettings extends Pick<Knowledge, "visibleIn" | "isSingleFile"> {
  app: boolean;
  assumeStrict: boolean;
  hoist: boolean;
}

/** Decides which files are converted, what becomes of each `require`, and what each module exports. */
export function decide(modules: readonly Module[], settings: DecisionSettings): void {
  const isUntouched = noteSharing(modules);
  keepUnsafeFiles(modules, settings.assumeStrict);

  const components = componentsOf(modules, (module) => [
    ...dependenciesOf(module),
    ...(module.facts.syntax === "module" ? linkedModules(module) : []),
  ]);
  // Each round can only add to what stays CommonJS.
  do for (const component of components) settleRequires(component, isUntouched, settings);
  while (keepRequiredFiles(modules) || requireSharedDuals(modules));

  const ordered = components.flat();
  for (const module of ordered.toReversed()) noteDemands(module);
  // In single-file mode the importers are unknown, so export every name that Node saw.
  for (const module of settings.isSingleFile ? ordered : [])
    if (module.shape !== "none") module.wanted.add("default").add("*");
  for (const module of ordered) {
    const { marked, members } = module.facts.exports;
    // An unknown importer may assign to an export, and the module's own code has to see that.
    const mayBePatched = settings.isSingleFile || (isPublic(module) && !marked);
    if (mayBePatched && module.shape === "names" && [...members.values()].some(({ readInside }) => readInside))
      module.shape = "value";
  }
  const knowledge: Knowledge = { ...settings, isUntouched, owners: decideNative(ordered) };
  function planImports(): void {
    for (const module of ordered) {
      module.plans = module.plans.map((plan, index) => (isStatic(plan) ? planImport(module, index, knowledge) : plan));
      if (needsObject(module, isUntouched)) module.shape = "value";
    }
  }
  if (settings.app) chooseOneForm(ordered, planImports);
  else planImports();
}

/** Decides which calls of `require` stay, in a group of modules that load each other. */
function settleRequires(component: readonly Module[], isUntouched: IsUntouched, settings: DecisionSettings): void {
  const peers = new Set(component);
  const isCyclic = component.length > 1 || dependenciesOf(component[0]!).includes(component[0]!);
  for (const module of component) module.isCyclic = isCyclic;
  noteEffects(component, isUntouched);
  const staying = new Map<Module, (Obstacle | undefined)[]>();
  for (const module of component.filter(isConverted))
    staying.set(module, findStayingRequires(module, peers, isUntouched, settings.hoist));
  if (isCyclic) settleCycle(component, staying);
  for (const module of component) {
    const reasons = staying.get(module) ?? [];
    // Only a compiler or a bundler can have run a file that mixes the two systems.
    if (settings.isSingleFile || module.inBrowser || module.facts.isMixed)
      keepUnlessPure(module, reasons, settings.isSingleFile);
    module.plans = module.targets.map((_, index) => {
      const reason = reasons[index];
      if (!isConverted(module)) return { form: "require" };
      return !reason ? { form: "bare" } : canAwait(module, index) ? { form: "await" } : { form: "require", reason };
    });
  }
}

/** Records on each dependency which names this module takes, and whether by `require`. */
function noteDemands(module: Module): void {
  const { facts, targets, plans, linked, wanted, missedNames } = module;
  const source = facts.exports.sameAs === undefined ? undefined : moduleOf(targets[facts.exports.sameAs]!);
  for (const name of isPublic(module) ? [...wanted, "*"] : wanted) source?.wanted.add(name);
  for (const name of missedNames) source?.missedNames.add(name);
  facts.requests.forEach(({ uses, form }, index) => {
    const target = moduleOf(targets[index]!);
    if (!target) return;
    target.required ||= plans[index]!.form === "require" && form !== "bare";
    if (plans[index]!.form === "await" && form !== "bare") target.wanted.add("default");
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
  if (module.missedNames.size > 0 && shape !== "variable") return true;
  if (module.native || (shape !== "names" && shape !== "literal")) return false;
  if ((marked && shape === "names") || module.facts.requests.some(({ star }) => star)) return true;
  return [...members].some(
    ([name, { live, readInside, anonymous }]) =>
      live || (anonymous && module.namesRead.has(name)) || (readInside && !fixedMember(module, name, isUntouched)),
  );
}
