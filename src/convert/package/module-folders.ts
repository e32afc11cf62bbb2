import { isDeclaration } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInside } from "../../core/paths";
import { isPath, splitPackageName } from "../../core/specifiers";
import type { Module } from "../model";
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
      (module) => module.facts.syntax !== "module" && followsType(access, module.file) && !isBrowserScript(module),
    );
    const outsiders = outDir === undefined ? affected.filter(({ selected }) => !selected) : [];
    const holdsSelected = (folder: string): boolean =>
      affected.some(({ file, selected }) => selected && isInside(folder, file));
    // A package.json of its own would cut a folder off from the package's `imports` and from its own name.
    const needsPackage = ({ facts }: Module): boolean =>
      [...facts.requests, ...facts.links].some(
        ({ specifier }) =>
          specifier.startsWith("#") || (!isPath(specifier) && splitPackageName(specifier)[0] === manifest?.name),
      );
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
