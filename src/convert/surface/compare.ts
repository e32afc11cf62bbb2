// Compares the names that each file exports before and after the conversion.
import type { Linker } from "../../link/linker";
import { isConverted, isForUsers, isPublic, isStatic, linkedModules, moduleOf, type Module } from "../model";

/** For each CommonJS file that something may import, the names that `import` sees. */
export type Surface = Map<string, readonly string[]>;

export function recordSurface(linker: Linker, modules: readonly Module[]): Surface {
  const imported = new Set(modules.flatMap((module) => linkedModules(module, "import")));
  // A file that only an unseen loader takes is compared only where its names are not plain from its own code.
  const mayLoseNames = (module: Module): boolean =>
    isForUsers(module) ||
    imported.has(module) ||
    (module.hasUnseenLoader && !/^(?:literal|names)$/.test(module.facts.exports.shape));
  const surface: Surface = new Map();
  for (const module of modules.filter(mayLoseNames)) {
    const names = [...(linker.commonJsExportsOf(module.file)?.names ?? [])];
    const isAsked = (name: string): boolean => isPublic(module) || module.wanted.has(name) || module.wanted.has("*");
    surface.set(
      module.file,
      names.filter((name) => name !== "default" && name !== "__esModule" && isAsked(name)),
    );
  }
  return surface;
}

/** `linker` reads the planned tree, where the module is at `destination`. */
export function findLostNames(linker: Linker, surface: Surface, module: Module, destination: string): string[] {
  const { shape, members } = module.facts.exports;
  // Node's lexer also reports what only looks like an export, and its value was `undefined`.
  const knowsAll = shape !== "value" && shape !== "variable" && !module.facts.requests.some(({ star }) => star);
  return (surface.get(module.file) ?? []).filter(
    (name) => (!knowsAll || members.has(name)) && typeof linker.resolveExport(destination, name) !== "object",
  );
}

/** Whether these properties can be read as soon as the module's own code has run. */
export function canCopyAtLoad(module: Module, names: readonly string[]): boolean {
  const { members } = module.facts.exports;
  if (names.some((name) => members.get(name)?.mayThrow)) return false;
  const importsOf = (importer: Module): Module[] =>
    importer.targets.flatMap((target, index) => (isStatic(importer.plans[index]!) && moduleOf(target)) || []);
  const below = new Set(module.isCyclic ? importsOf(module) : []);
  for (const current of below) for (const next of importsOf(current)) below.add(next);
  return isConverted(module) && !below.has(module);
}
