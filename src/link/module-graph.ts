// What Node links before it runs an ES module: all that its static imports reach.
import { cached } from "../core/lazy";
import { isTopLevelAwait, walk } from "../scan/ast/walk";
import { parseCode } from "../scan/parse";
import type { Linker } from "./linker";

export interface ModuleGraph {
  /** The files that a module's static imports lead to. Other formats than ES modules have none. */
  importsOf(file: string): string[];
  /** The module, and all that is linked with it, nearest first. */
  closureOf(file: string): ReadonlySet<string>;
  hasTopLevelAwait(file: string): boolean;
}

/** All paths are real. */
export function createModuleGraph(linker: Linker): ModuleGraph {
  const imports = new Map<string, string[]>();
  const closures = new Map<string, Set<string>>();
  const awaits = new Map<string, boolean>();
  const sitesOf = (file: string) => (linker.formatOf(file) === "module" ? linker.outlineOf(file)?.sites : undefined);

  const findImports = (file: string): string[] =>
    (sitesOf(file) ?? [])
      .flatMap((site) => (site.start === undefined ? [] : (linker.targetOf(site, file) ?? [])))
      .filter((target) => !target.startsWith("node:"));
  const importsOf = (file: string): string[] => cached(imports, file, findImports);

  function findClosure(start: string): Set<string> {
    const files = new Set([start]);
    for (const file of files) for (const target of importsOf(file)) files.add(target);
    return files;
  }

  function findAwait(file: string): boolean {
    const text = sitesOf(file) && linker.fileSystem.readText(file);
    let found = false;
    if (text?.includes("await"))
      walk(parseCode(text, { dialect: "js", file }).program, (trail) => void (found ||= isTopLevelAwait(trail)));
    return found;
  }

  return {
    importsOf,
    closureOf: (file) => cached(closures, file, findClosure),
    hasTopLevelAwait: (file) => cached(awaits, file, findAwait),
  };
}
