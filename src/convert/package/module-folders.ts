import path from "node:path";
import { isDeclaration } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInside } from "../../core/paths";
import { isPath, splitPackageName } from "../../core/specifiers";
import { isRecord } from "../../core/validate";
import { stringsIn } from "../../fs/json";
import { readManifest } from "../../project/packages";
import { TEST_LOADER } from "../../tools/test-loader";
import { isConverted, isPublic, type Module } from "../model";
import { modulesNamed } from "../surface/public-files";
import type { Graph } from "./graph";
import { followsType, isBrowserScript, type Selection } from "./selection";
import type { FileAccess } from "./file-access";

/** The folders whose package.json is to have `"type": "module"`. Sets `inModuleScope` on each module. */
export function chooseModuleFolders(
  access: FileAccess,
  graph: Graph,
  selection: Selection,
  outDir: string | undefined,
): Set<string> {
  const folders = new Set(outDir === undefined ? [] : [selection.base]);
  const byScope = new Map<string, Module[]>();
  for (const module of graph.modules.values()) {
    const root = graph.scopeOf(module.file)?.root ?? selection.home;
    cached(byScope, root, () => []).push(module);
  }
  for (const [root, modules] of byScope) {
    const manifest = graph.scopeOf(modules[0]!.file)?.manifest;
    const affected = modules.filter(
      (module) =>
        (module.facts.syntax !== "module" || module.selected) &&
        followsType(access, module.file) &&
        !isBrowserScript(module),
    );
    const outsiders = outDir === undefined ? affected.filter(({ selected }) => !selected) : [];
    const holdsSelected = (folder: string): boolean =>
      affected.some(({ file, selected }) => selected && isInside(folder, file));
    const needsPackage = (module: Module): boolean => usesPackage(module, manifest?.name);
    const isSeparable = (folder: string): boolean =>
      isInside(root, folder) &&
      ![...outsiders, ...modules.filter(needsPackage)].some(({ file }) => isInside(folder, file));

    // A new `"type"` for the package would also change what TypeScript outside the input compiles to.
    const sparesTypeScript =
      selection.roots.length > 0 &&
      modules.some(
        ({ file }) =>
          /\.tsx?$/.test(file) && !isDeclaration(file) && !selection.roots.some((folder) => isInside(folder, file)),
      );

    // Without a package.json, the new one goes into the input and not above it.
    const isWhole =
      manifest?.type === "module" ||
      (outsiders.length === 0 && !sparesTypeScript && (manifest !== undefined || selection.roots.length === 0));
    const chosen = (isWhole ? [root] : selection.roots.filter(isSeparable)).filter(holdsSelected);
    for (const folder of chosen) if (outDir === undefined || isInside(selection.base, folder)) folders.add(folder);
    for (const module of modules)
      module.inModuleScope = manifest?.type === "module" || chosen.some((folder) => isInside(folder, module.file));
  }
  return folders;
}

/** A package.json of its own would cut a folder off from the package's `imports` and from its own name. */
function usesPackage({ facts }: Module, name: unknown): boolean {
  return [...facts.requests, ...facts.links].some(
    ({ specifier }) => specifier.startsWith("#") || (!isPath(specifier) && splitPackageName(specifier)[0] === name),
  );
}

const changesCode = (module: Module): boolean => isConverted(module) && module.facts.syntax !== "script";

function leaveAsTheyAre(modules: readonly Module[]): void {
  for (const module of modules) {
    module.inModuleScope = false;
    module.selected &&= !isConverted(module);
  }
}

/** Takes out of `folders` those in which no CommonJS is converted, so that their files keep their names. */
export function dropIdleFolders(graph: Graph, folders: Set<string>): void {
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
    leaveAsTheyAre(modules);
  }
}

/** The runner may `require` it by a computed name, so no ES module can stand in for it. */
export function needsNameUnderRunner({ needsName, required, isTest, kept, file }: Module): boolean {
  return kept?.code === TEST_LOADER.codes.kept && needsName && required && !isTest && file.endsWith(".js");
}

/**
 * Folders of bundles that pages load by their addresses, and of files that a runner requires by computed names. Each gets
 * `"type": "commonjs"`, and so keeps its names.
 */
export function chooseCommonJsFolders(graph: Graph, described: ReadonlyMap<string, Module>): Set<string> {
  const all = [...graph.modules.values()];
  const folders = new Set<string>();
  for (const module of all) {
    if (!module.kept || !module.inModuleScope) continue;
    const folder = path.dirname(module.file);
    const { root, manifest } = graph.scopeOf(module.file) ?? {};
    if (!root || !manifest || root === folder || manifest.type === "module" || isRecord(manifest.browser)) continue;
    const isNamed =
      needsNameUnderRunner(module) ||
      (isPublic(module) && module.facts.blockers.some(({ code }) => code === "environment-check")) ||
      modulesNamed(graph, root, stringsIn([manifest.unpkg, manifest.jsdelivr])).includes(module);
    const modules = isNamed
      ? all.filter(({ file }) => isInside(folder, file) && graph.scopeOf(file)?.root === root)
      : [];
    const objects = (other: Module): boolean =>
      changesCode(other) ||
      (other.facts.syntax === "module" && other.file.endsWith(".js")) ||
      usesPackage(other, manifest.name);
    if (!isNamed || modules.some(objects)) continue;
    if ([...described].some(([types, code]) => isInside(folder, types) && !modules.includes(code))) continue;
    folders.add(folder);
    leaveAsTheyAre(modules);
  }
  return folders;
}
