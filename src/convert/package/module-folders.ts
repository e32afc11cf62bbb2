// Corrects the types of folders, once it is known which files stay CommonJS.
import path from "node:path";
import { isInside } from "../../core/paths";
import { isRecord } from "../../core/validate";
import { stringsIn } from "../../fs/json";
import { readManifest } from "../../project/packages";
import { TEST_LOADER } from "../../tools/test-loader";
import { isConverted, isPublic, type Module } from "../model";
import { modulesNamed } from "../surface/public-files";
import type { Graph } from "./graph";
import { usesPackage, type FolderTypes } from "./folder-types";

const changesCode = (module: Module): boolean => isConverted(module) && module.facts.syntax !== "script";

function leaveAsTheyAre(modules: readonly Module[]): void {
  for (const module of modules) {
    module.inModuleScope = false;
    module.selected &&= !isConverted(module);
  }
}

/** Takes back the new `"type"` of folders in which no CommonJS is converted, so that their files keep their names. */
export function dropIdleFolders(graph: Graph, { moduleFolders: folders, commonJsFolders }: FolderTypes): void {
  for (const folder of folders) {
    const manifest = readManifest(graph.fileSystem, folder);
    // A package.json that says nothing yet has no users to disturb, and the new `"type"` is what was asked for.
    const isBlank = manifest && ["name", "type", "main", "exports"].every((field) => manifest[field] === undefined);
    const modules = [...graph.modules.values()].filter(
      ({ file }) => isInside(folder, file) && isInside(graph.scopeOf(file)?.root ?? folder, folder),
    );
    if (isBlank || modules.some(changesCode) || graph.scopeOf(path.join(folder, "_"))?.manifest.type === "module")
      continue;
    folders.delete(folder);
    const isInModuleFolder = (inner: string): boolean => [...folders].some((outer) => isInside(outer, inner));
    for (const inner of commonJsFolders) if (!isInModuleFolder(inner)) commonJsFolders.delete(inner);
    leaveAsTheyAre(modules);
  }
}

/** The runner may `require` it by a computed name, so no ES module can stand in for it. */
export function needsNameUnderRunner({ needsName, required, importers, isTest, kept, file }: Module): boolean {
  return (
    kept?.code === TEST_LOADER.codes.kept &&
    needsName &&
    (required || importers.size === 0) &&
    !isTest &&
    file.endsWith(".js")
  );
}

/**
 * Folders whose files keep their names under `"type": "commonjs"`: bundles that pages load by address, files that a
 * runner requires by computed names, and those that are loaded as a `whole`.
 */
export function chooseCommonJsFolders(
  graph: Graph,
  described: ReadonlyMap<string, Module>,
  whole: ReadonlySet<string>,
): Set<string> {
  const all = [...graph.modules.values()];
  const folders = new Set<string>();
  for (const module of all) {
    if (!module.kept || !module.inModuleScope) continue;
    const folder = [...whole].find((one) => isInside(one, module.file)) ?? path.dirname(module.file);
    const { root, manifest } = graph.scopeOf(module.file) ?? {};
    if (!root || !manifest || root === folder || manifest.type === "module" || isRecord(manifest.browser)) continue;
    const isNamed =
      whole.has(folder) ||
      needsNameUnderRunner(module) ||
      (isPublic(module) && module.facts.blockers.some(({ code }) => code === "environment-check")) ||
      modulesNamed(graph, root, stringsIn([manifest.unpkg, manifest.jsdelivr])).includes(module);
    const modules = isNamed
      ? all.filter(({ file }) => isInside(folder, file) && graph.scopeOf(file)?.root === root)
      : [];
    const objects = (other: Module): boolean =>
      changesCode(other) ||
      (other.facts.syntax === "module" && other.file.endsWith(".js")) ||
      usesPackage(other, graph);
    if (!isNamed || modules.some(objects)) continue;
    if ([...described].some(([types, code]) => isInside(folder, types) && !modules.includes(code))) continue;
    folders.add(folder);
    leaveAsTheyAre(modules);
  }
  return folders;
}
