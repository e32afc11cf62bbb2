// Which files are converted, which others may mention them, and where `.js` comes to mean an ES module.
import path from "node:path";
import { RespecifyError } from "../../../core/error";
import { hasNodeShebang, isCode, isDeclaration } from "../../../core/extensions";
import { commonFolder, isInside } from "../../../core/paths";
import { isPath, splitPackageName } from "../../../core/specifiers";
import { keep, type Module } from "../model";
import type { Settings } from "../options";
import type { Graph } from "./graph";
import { rootOfInput, type Workspace } from "./workspace";

/** Tools load these by `require`, and look for the same name with `.cjs` too. */
const CONFIG_FILE = /^(?:\.[\w-]+rc|[\w.-]+\.config|\.pnpmfile)\.js$/;

export interface Selection {
  /** All that the inputs match, code or not. */
  files: string[];
  candidates: Set<string>;
  /** The input folders, and the folders that globs start from. */
  roots: string[];
  /** The deepest folder that holds all inputs. */
  base: string;
  /** Stands in for the package's folder where there is no package.json. */
  home: string;
}

export function select(workspace: Workspace, { inputs, cwd, include, exclude, outDir }: Settings): Selection {
  const { fileSystem } = workspace;
  const wanted = inputs.filter((input) => !input.startsWith("!"));
  const starts = wanted.map((input) => rootOfInput(fileSystem, input, cwd));
  const base = commonFolder(starts.map(({ root }) => root)) ?? cwd;
  const accept = (file: string): boolean => outDir === undefined || isInside(outDir, base) || !isInside(outDir, file);
  const files = workspace.list({ cwd, inputs, include, exclude, accept });
  // `.cjs` says that a file is meant to be CommonJS, so only an input that names that extension converts it.
  const namingCjs = wanted.filter((input) => /cjs[,})]?[^/\\]*$/.test(path.extname(input)));
  const cjsFiles = namingCjs.length > 0 ? workspace.list({ cwd, inputs: namingCjs, include, exclude, accept }) : [];
  const candidates = new Set([
    ...files.filter((file) => followsType(workspace, file)),
    ...cjsFiles.filter((file) => file.endsWith(".cjs")),
  ]);
  if (!files.some((file) => isCode(file) || candidates.has(file))) {
    const message = `No JavaScript file matches ${inputs.map((input) => `"${input}"`).join(", ")} in ${cwd}.`;
    throw new RespecifyError({
      code: "missing-input",
      message,
      suggestion: "Name a folder, a file, or a glob in quotes.",
    });
  }
  const roots = starts.filter(({ isFile }) => !isFile).map(({ root }) => root);
  return { files, candidates, roots, base, home: isInside(cwd, base) ? cwd : base };
}

/** Whether `"type"` in package.json decides how Node reads the file: a `.js` file, or a script with no extension. */
function followsType({ fileSystem }: Workspace, file: string): boolean {
  if (file.endsWith(".js")) return true;
  return path.extname(file) === "" && hasNodeShebang(fileSystem.readText(file) ?? "");
}

/** Every file of code in the packages that the candidates belong to. */
export function listNeighbours(workspace: Workspace, graph: Graph, { candidates, home }: Selection): string[] {
  const inputs = [...new Set([...candidates].map((file) => graph.scopeOf(file)?.root ?? home))];
  const outermost = inputs.filter((root) => !inputs.some((other) => other !== root && isInside(other, root)));
  return workspace.list({
    cwd: home,
    inputs: outermost,
    accept: (file) => isCode(file) || followsType(workspace, file),
  });
}

/** A script for a web page, which Node never loads. */
export function isBrowserScript({ facts, importers }: Module): boolean {
  return facts.syntax === "script" && facts.usesBrowserGlobals && importers.size === 0;
}

export function keepConfigFiles(graph: Graph, home: string): void {
  for (const module of graph.modules.values()) {
    const { file, importers } = module;
    const isAtRoot = path.dirname(file) === (graph.scopeOf(file)?.root ?? home) || path.basename(file).startsWith(".");
    if (!CONFIG_FILE.test(path.basename(file)) || !isAtRoot || importers.size > 0) continue;
    const message = "The tool that reads this file may load it with `require`.";
    keep(module, {
      code: "config-file",
      at: 0,
      message,
      suggestion: "If it reads ES modules, convert the `.cjs` file by name.",
    });
  }
}

/** The folders whose package.json is to have `"type": "module"`. Sets `inModuleScope` on each module. */
export function chooseModuleFolders(
  workspace: Workspace,
  graph: Graph,
  selection: Selection,
  outDir: string | undefined,
): Set<string> {
  const folders = new Set(outDir === undefined ? [] : [selection.base]);
  const byScope = new Map<string, Module[]>();
  for (const module of graph.modules.values()) {
    const root = graph.scopeOf(module.file)?.root ?? selection.home;
    if (!byScope.get(root)?.push(module)) byScope.set(root, [module]);
  }
  for (const [root, modules] of byScope) {
    const manifest = graph.scopeOf(modules[0]!.file)?.manifest;
    const affected = modules.filter(
      (module) => module.facts.syntax !== "module" && followsType(workspace, module.file) && !isBrowserScript(module),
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
