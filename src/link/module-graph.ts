// What Node links before it runs an ES module: all that its static imports reach.
import { cached } from "../core/lazy";
import { isInNodeModules } from "../core/paths";
import { findSites } from "../scan/ast/find-sites";
import { isInFunction, isTopLevelAwait, walk, type Trail } from "../ast/walk";
import type { Linker } from "./linker";

export interface ModuleGraph {
  /** The files that a module's static imports lead to. Other formats than ES modules have none. */
  importsOf(file: string): string[];
  /** The module, and all that is linked with it, nearest first. */
  closureOf(file: string): ReadonlySet<string>;
  hasTopLevelAwait(file: string): boolean;
  /** What loading these files is sure to load: by imports, and by each `require` that always runs. */
  loadedAtOnce(starts: readonly string[]): ReadonlySet<string>;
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
    const program = sitesOf(file) && linker.fileSystem.readText(file)?.includes("await") && linker.programOf(file);
    let found = false;
    if (program) walk(program, (trail) => void (found ||= isTopLevelAwait(trail)));
    return found;
  }

  function findRequires(file: string): string[] {
    // A package does not lead back into the project.
    const mayRequire =
      linker.formatOf(file) === "commonjs" && !isInNodeModules(file) && linker.outlineOf(file)?.sites[0];
    const program = mayRequire && linker.programOf(file);
    return (program ? findSites(program, {}).sites : []).flatMap(({ kind, value, owner }) => {
      const load = kind === "require" && alwaysRuns(owner) ? linker.load(value, file, "require") : undefined;
      return load?.kind === "file" ? linker.fileSystem.realPath(load.file) : [];
    });
  }

  const loadedBy = (file: string): string[] => [...importsOf(file), ...cached(requires, file, findRequires)];
  return {
    importsOf,
    closureOf: (file) => cached(closures, file, () => reachableFrom([file], importsOf)),
    hasTopLevelAwait: (file) => cached(awaits, file, findAwait),
    loadedAtOnce: (starts) => reachableFrom(starts, loadedBy),
  };
}

function alwaysRuns(place: Trail): boolean {
  for (let trail: Trail | undefined = place; trail; trail = trail.parent)
    if (/^(?:If|Conditional|Logical|Switch|Try)/.test(trail.node.type)) return false;
  return !isInFunction(place);
}

/** These files and all that they lead to, nearest first. */
export function reachableFrom(starts: Iterable<string>, targetsOf: (file: string) => Iterable<string>): Set<string> {
  const files = new Set(starts);
  for (const file of files) for (const target of targetsOf(file)) files.add(target);
  return files;
}
