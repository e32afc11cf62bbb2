// What Node links before it runs an ES module: all that its static imports reach.
import { cached } from "../core/lazy";
import { isInNodeModules } from "../core/paths";
import { findSites } from "../scan/ast/find-sites";
import { isInFunction, isTopLevelAwait, walk } from "../ast/walk";
import { parseCode } from "../scan/parse";
import type { Linker } from "./linker";

export interface ModuleGraph {
  /** The files that a module's static imports lead to. Other formats than ES modules have none. */
  importsOf(file: string): string[];
  /** The module, and all that is linked with it, nearest first. */
  closureOf(file: string): ReadonlySet<string>;
  hasTopLevelAwait(file: string): boolean;
  /** Whether loading one file leads to the other at once: by imports, and by `require` outside functions. */
  loadsAtOnce(from: string, to: string): boolean;
}

/** All paths are real. */
export function createModuleGraph(linker: Linker): ModuleGraph {
  const imports = new Map<string, string[]>();
  const requires = new Map<string, string[]>();
  const closures = new Map<string, Set<string>>();
  const awaits = new Map<string, boolean>();
  const sitesOf = (file: string) => (linker.formatOf(file) === "module" ? linker.outlineOf(file)?.sites : undefined);

  const findImports = (file: string): string[] =>
    (sitesOf(file) ?? [])
      .flatMap((site) => (site.start === undefined ? [] : (linker.targetOf(site, file) ?? [])))
      .filter((target) => !target.startsWith("node:"));
  const importsOf = (file: string): string[] => cached(imports, file, findImports);

  function findAwait(file: string): boolean {
    const text = sitesOf(file) && linker.fileSystem.readText(file);
    let found = false;
    if (text?.includes("await"))
      walk(parseCode(text, { dialect: "js", file }).program, (trail) => void (found ||= isTopLevelAwait(trail)));
    return found;
  }

  function findRequires(file: string): string[] {
    // A package does not lead back into the project.
    const text = linker.formatOf(file) === "commonjs" && !isInNodeModules(file) && linker.fileSystem.readText(file);
    if (!text || !linker.outlineOf(file)?.sites.length) return [];
    const { sites } = findSites(parseCode(text, { dialect: "js", file }).program, {});
    return sites.flatMap(({ kind, value, owner }) => {
      const load = kind === "require" && !isInFunction(owner) ? linker.load(value, file, "require") : undefined;
      return load?.kind === "file" ? linker.fileSystem.realPath(load.file) : [];
    });
  }

  const loadedBy = (file: string): string[] => [...importsOf(file), ...cached(requires, file, findRequires)];
  return {
    importsOf,
    closureOf: (file) => cached(closures, file, () => reachableFrom([file], importsOf)),
    hasTopLevelAwait: (file) => cached(awaits, file, findAwait),
    loadsAtOnce: (from, to) => reachableFrom([from], loadedBy).has(to),
  };
}

/** These files and all that they lead to, nearest first. */
export function reachableFrom(starts: Iterable<string>, targetsOf: (file: string) => Iterable<string>): Set<string> {
  const files = new Set(starts);
  for (const file of files) for (const target of targetsOf(file)) files.add(target);
  return files;
}
