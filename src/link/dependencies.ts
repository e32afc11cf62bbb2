import { cached } from "../core/lazy";
import { isInNodeModules, toPosix } from "../core/paths";
import { isPath } from "../core/specifiers";
import type { FileSystem } from "../fs/file-system";
import { readCommonJsExports } from "../node/commonjs-exports";
import type { Site } from "../core/sites";
import { declaredFormat, findModuleOnlySyntax } from "../node/format";
import { createLinker, type Linker } from "./linker";
import { createModuleGraph, reachableFrom, type ModuleGraph } from "./module-graph";
import { describeModuleSyntax, type Finding } from "./problems";
import { checkFileType, checkNames } from "./check-target";

/**
 * Returns a function that says why an installed module would not link, with all that it imports. The user cannot mend
 * those files, so only the first cause is reported, at the user's own import.
 */
export function createDependencyCheck(
  linker: Linker,
  graph: ModuleGraph,
  checked: ReadonlySet<string> = new Set(),
): (site: Pick<Site, "value">, target: string) => Finding | undefined {
  const { fileSystem } = linker;
  const sound = new Set(checked);
  const causes = new Map<string, string | undefined>();

  function findFault(file: string): Finding | undefined {
    const text = (): string => fileSystem.readText(file) ?? "";
    if (declaredFormat(fileSystem, file) === "commonjs")
      return findModuleOnlySyntax(text()) && describeModuleSyntax("the syntax of an ES module");
    for (const site of (linker.formatOf(file) === "module" && linker.outlineOf(file)?.sites) || []) {
      if (site.start === undefined) continue;
      const target = linker.targetOf(site, file);
      if (target === undefined)
        return { code: "unresolved", message: `${JSON.stringify(site.value)} leads to no file.` };
      const wrongType = !target.startsWith("node:") && checkFileType(linker, site, target, text);
      const fault = wrongType || checkNames(linker, site, target)[0];
      if (fault) return fault;
    }
    return undefined;
  }

  function findCause(start: string): string | undefined {
    const files = reachableFrom([start], (file) => graph.importsOf(file).filter((next) => !sound.has(next)));
    for (const file of files) {
      const fault = findFault(file);
      // Warnings, such as for an import of CSS, are not reported for a dependency.
      if (fault && !fault.severity) return `In ${toPosix(file).split("/node_modules/").at(-1)}: ${fault.message}`;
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

/**
 * A quicker form for builds. It opens only the ES modules that no `type` marks as such, which are usually meant for
 * bundlers. Each specifier is reported once.
 */
export function createBundlerBuildCheck(
  fileSystem: FileSystem,
): (specifier: string, importer: string) => Finding | undefined {
  const linker = createLinker(fileSystem);
  const check = createDependencyCheck(linker, createModuleGraph(linker));
  const seen = new Set<string>();
  return (value, importer) => {
    if (seen.has(value) || isPath(value)) return undefined;
    seen.add(value);
    const load = linker.load(value, importer, "import");
    if (load.kind !== "file" || !load.file.endsWith(".js")) return undefined;
    const file = fileSystem.realPath(load.file);
    const isUnmarked = declaredFormat(fileSystem, file) !== "module" && !readCommonJsExports(fileSystem, load.file);
    return isUnmarked ? check({ value }, file) : undefined;
  };
}
