import { cached } from "../../core/lazy";
import { isInNodeModules, toPosix } from "../../core/paths";
import type { Site } from "../../core/sites";
import { declaredFormat, findModuleOnlySyntax } from "../../link/format";
import type { Linker } from "../../link/linker";
import type { ModuleGraph } from "../../link/module-graph";
import { describeModuleSyntax } from "../../link/problems";
import type { Finding } from "./specifiers";
import { checkFileType, checkNames } from "./targets";

/**
 * Returns a function that says why an installed module would not link, with all that it imports. The user cannot mend
 * those files, so only the first cause is told, at the user's own import.
 */
export function createDependencyCheck(
  linker: Linker,
  graph: ModuleGraph,
  checked: ReadonlySet<string>,
  checkSpecifier: (site: Site, importer: string) => Finding | undefined,
): (site: Site, target: string) => Finding | undefined {
  const { fileSystem } = linker;
  const sound = new Set<string>();
  const causes = new Map<string, string | undefined>();

  function findFault(file: string): Finding | undefined {
    const text = (): string => fileSystem.readText(file) ?? "";
    if (declaredFormat(fileSystem, file) === "commonjs")
      return findModuleOnlySyntax(text()) && describeModuleSyntax("the syntax of an ES module");
    for (const site of (linker.formatOf(file) === "module" && linker.outlineOf(file)?.sites) || []) {
      if (site.start === undefined) continue;
      const target = linker.targetOf(site, file);
      const wrongType = target && !target.startsWith("node:") && checkFileType(linker, site, target, text);
      const fault =
        target === undefined ? checkSpecifier(site, file) : wrongType || checkNames(linker, site, target)[0];
      if (fault) return fault;
    }
    return undefined;
  }

  function findCause(start: string): string | undefined {
    const files = new Set([start]);
    for (const file of files) {
      const fault = findFault(file);
      // What needs a bundler is no news in a dependency.
      if (fault && !fault.severity) return `In ${toPosix(file).split("/node_modules/").at(-1)}: ${fault.message}`;
      for (const next of graph.importsOf(file)) if (!sound.has(next) && !checked.has(next)) files.add(next);
    }
    for (const file of files) sound.add(file);
    return undefined;
  }

  return ({ value }, target) => {
    const cause = !checked.has(target) && isInNodeModules(target) && cached(causes, target, findCause);
    if (!cause) return undefined;
    const suggestion = "Use another entry or version of that package, or bundle it.";
    return { code: "broken-dependency", message: `Node cannot load ${JSON.stringify(value)}. ${cause}`, suggestion };
  };
}
