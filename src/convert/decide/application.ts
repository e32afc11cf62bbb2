// In an application we know every importer, so a module needs either named exports or a default object.
import { isConverted, isPublic, type Module } from "../model";

/** Gives each module named exports or one object. `planImports` plans every import, given what is chosen so far. */
export function chooseOneForm(modules: readonly Module[], planImports: () => void): void {
  const own = modules.filter(
    (module) => isConverted(module) && !isPublic(module) && !module.native && !module.facts.isMixed,
  );
  const asked = new Map(modules.map((module) => [module, [...module.wanted]]));
  const needsObject = ({ shape, wanted, required, needsName, facts }: Module): boolean =>
    shape === "value" ||
    shape === "variable" ||
    wanted.has("default") ||
    required ||
    needsName ||
    facts.exports.readsAsObject;

  for (let changed = true; changed;) {
    for (const module of modules) module.wanted = new Set(asked.get(module));
    planImports();
    changed = false;
    for (const module of own.filter((candidate) => candidate.offers !== "object" && needsObject(candidate))) {
      module.offers = "object";
      if (module.shape === "literal") module.shape = "value";
      changed = true;
    }
  }
  for (const module of own) if (module.shape !== "none") module.offers ??= "names";
}
