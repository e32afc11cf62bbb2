// Gives each folder the `"type"` under which the most files keep their names.
import path from "node:path";
import { isDeclaration } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInside } from "../../core/paths";
import { isPath, splitPackageName } from "../../core/specifiers";
import { hasExports } from "../../project/packages";
import type { Module } from "../model";
import type { FileAccess } from "./file-access";
import type { Graph } from "./graph";
import { followsType, isBrowserScript, type Selection } from "./selection";

export interface FolderTypes {
  /** The folders that get `"type": "module"`, and those inside them that get `"type": "commonjs"`. */
  moduleFolders: Set<string>;
  commonJsFolders: Set<string>;
  /** CommonJS files in the input's folders that are left out, and because of which others cannot keep `.js`. */
  inTheWay: Module[];
}

/** Also sets `inModuleScope` on each module. `left` are the folders that stay as a whole. */
export function chooseFolderTypes(
  access: FileAccess,
  graph: Graph,
  selection: Selection,
  left: ReadonlyMap<string, unknown>,
  outDir: string | undefined,
): FolderTypes {
  const { roots, base, home } = selection;
  const types: FolderTypes = {
    moduleFolders: new Set(outDir === undefined ? [] : [base]),
    commonJsFolders: new Set(),
    inTheWay: [],
  };
  const isInInput = (file: string): boolean => roots.some((root) => isInside(root, file));
  const copied = new Set(selection.files);
  const byScope = new Map<string, Module[]>();
  const [selected, outsiders] = [new Set<Module>(), new Set<Module>()];
  for (const module of graph.modules.values()) {
    const { file, facts } = module;
    cached(byScope, graph.scopeOf(file)?.root ?? home, () => []).push(module);
    if (!followsType(access, file) || isBrowserScript(module) || module.ignoresType) continue;
    if (module.selected) selected.add(module);
    else if (facts.syntax !== "module" && (outDir === undefined || copied.has(file))) outsiders.add(module);
  }
  const isSelected = (module: Module): boolean => selected.has(module);
  const isOutsider = (module: Module): boolean => outsiders.has(module);
  const isSeparable = (modules: Module[]): boolean => !modules.some((module) => usesPackage(module, graph));

  /** An outsider that no package.json of its own can keep CommonJS. */
  function obstacleIn(folder: string, modules: Module[]): Module | undefined {
    if (!modules.some(isOutsider)) return undefined;
    const { own, children } = split(folder, modules);
    const tied = [...children].filter(([, below]) => !isSeparable(below));
    return own.find(isOutsider) ?? tied.map((child) => obstacleIn(...child)).find(Boolean);
  }

  for (const [root, all] of byScope) {
    const manifest = graph.scopeOf(all[0]!.file)?.manifest;
    // A new `"type"` for the package would also change what TypeScript outside the input compiles to.
    const isAffected = (module: Module): boolean =>
      isOutsider(module) || (roots.length > 0 && /\.tsx?$/.test(module.file) && !isDeclaration(module.file));
    // Without a package.json, the new one goes into the input and not above it.
    const isWhole =
      (manifest !== undefined || roots.length === 0) && all.filter(isAffected).every(({ file }) => isInInput(file));

    const place = (folder: string, modules: Module[], inherited: boolean): void => {
      const { own, children } = split(folder, modules);
      let isModule = inherited;
      if (modules.some(isSelected)) {
        const mayChange = outDir !== undefined || isInInput(folder) || (folder === root && isWhole);
        const obstacle = mayChange ? obstacleIn(folder, modules) : undefined;
        if (obstacle && own.some(isSelected)) types.inTheWay.push(obstacle);
        isModule = mayChange && !obstacle;
      } else if (
        (left.has(folder) && modules.some(isOutsider)) ||
        own.some(isOutsider) ||
        (children.size > 1 && modules.every(isOutsider))
      ) {
        isModule = false;
      }
      if (isModule !== inherited && folder !== root && !isSeparable(modules)) isModule = inherited;
      if (isModule !== inherited && (outDir === undefined || isInside(base, folder)))
        types[isModule ? "moduleFolders" : "commonJsFolders"].add(folder);
      for (const module of own) module.inModuleScope = isModule;
      for (const [child, below] of children) place(child, below, isModule);
    };
    if (manifest?.type !== "module") place(root, all, false);
    else {
      for (const module of all) module.inModuleScope = true;
      if (all.some(isSelected) && (outDir === undefined || isInside(base, root))) types.moduleFolders.add(root);
    }
  }
  return types;
}

/** The modules that lie in the folder itself, and those below each of its subfolders. */
function split(folder: string, modules: readonly Module[]): { own: Module[]; children: Map<string, Module[]> } {
  const [own, children]: [Module[], Map<string, Module[]>] = [[], new Map()];
  for (const module of modules) {
    const end = isInside(folder, module.file) ? module.file.indexOf(path.sep, folder.length + 1) : -1;
    (end < 0 ? own : cached(children, module.file.slice(0, end), () => [])).push(module);
  }
  return { own, children };
}

/** A package.json of its own would cut a folder off from the package's `imports` and from its own name. */
export function usesPackage({ facts, file }: Module, graph: Graph): boolean {
  const scope = graph.scopeOf(file);
  const name = scope && hasExports(scope) ? scope.manifest.name : undefined;
  return [...facts.requests, ...facts.links].some(
    ({ specifier }) =>
      !!scope && (specifier.startsWith("#") || (!isPath(specifier) && splitPackageName(specifier)[0] === name)),
  );
}
