// Which files are converted, and which others may mention them.
import path from "node:path";
import { RespecifyError } from "../../core/error";
import { hasNodeShebang, isCode } from "../../core/extensions";
import { commonFolder, isInside, posixRelative } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { createMatcher, type Matcher } from "../../files/matcher";
import { kindOf } from "../../fs/file-system";
import { findScope, readManifest } from "../../project/packages";
import { keep, type Module } from "../model";
import type { Settings } from "../options";
import type { Graph } from "./graph";
import { rootOfInput } from "../../files/list-virtual-files";
import { toolsOfConfig } from "../../tools/table";
import type { FileAccess } from "./file-access";

/** Tools load these by `require`, and look for the same name with `.cjs` too. */
const CONFIG_FILE = /^(?:\.[\w-]+rc|[\w.-]+\.config|\.pnpmfile)\.js$/;

/** Tools load these by `require` too, but may know no other name for them. */
const TOOL_FILE = /^(?:[\w.-]+\.conf|[\w-]+\.config\.[\w.-]+)\.js$/i;

/** Their files are read as text, copied, or recorded by name, more often than they are imported. */
const DATA_FOLDER = /^_*(?:(?:.+[-_.])?fixtures?|testdata|templates?|migrations|seeds|seeders)_*$/i;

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
  /** Whether `--keep` names the file. */
  isKept: Matcher;
}

export function select(access: FileAccess, { inputs, cwd, include, exclude, outDir, keep }: Settings): Selection {
  const { fileSystem } = access;
  const wanted = inputs.filter((input) => !input.startsWith("!"));
  const starts = wanted.map((input) => rootOfInput(fileSystem, input, cwd));
  const base = commonFolder(starts.map(({ root }) => root)) ?? cwd;
  const accept = (file: string): boolean =>
    (outDir === undefined || isInside(outDir, base) || !isInside(outDir, file)) &&
    (outDir !== undefined || !dataFolderOf(file, base) || hasReadableScope({ fileSystem }, file));
  const files = access.list({ cwd, inputs, include, exclude, accept, gitignore: true });
  // `.cjs` says that a file is meant to be CommonJS, so only an input that names that extension converts it.
  const namingCjs = wanted.filter((input) => /cjs[,})]?[^/\\]*$/.test(path.extname(input)));
  const cjsFiles =
    namingCjs.length > 0 ? access.list({ cwd, inputs: namingCjs, include, exclude, accept, gitignore: true }) : [];
  const candidates = new Set([
    ...files.filter((file) => followsType(access, file)),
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
  return { files, candidates, roots, base, home: isInside(cwd, base) ? cwd : base, isKept: createMatcher(keep, cwd) };
}

/** The outermost folder of fixtures, templates or migrations below `base` that holds the file. */
export function dataFolderOf(file: string, base: string): string | undefined {
  if (!isInside(base, file)) return undefined;
  const names = file.slice(base.length).split(path.sep).slice(0, -1);
  const index = names.findIndex((name) => DATA_FOLDER.test(name));
  return index < 0 ? undefined : path.join(base, ...names.slice(0, index + 1));
}

/** Whether `"type"` in package.json decides how Node reads the file: a `.js` file, or a script with no extension. */
export function followsType({ fileSystem }: FileAccess, file: string): boolean {
  if (file.endsWith(".js")) return true;
  return path.extname(file) === "" && hasNodeShebang(fileSystem.readText(file) ?? "");
}

/** Every file of code in the packages that the candidates belong to. */
export function listNeighbours(access: FileAccess, graph: Graph, { candidates, home }: Selection): string[] {
  const inputs = [...new Set([...candidates].map((file) => graph.scopeOf(file)?.root ?? home))];
  const outermost = inputs.filter((root) => !inputs.some((other) => other !== root && isInside(other, root)));
  return access.list({
    cwd: home,
    inputs: outermost,
    gitignore: true,
    accept: (file) =>
      (isCode(file) || followsType(access, file)) && (candidates.has(file) || hasReadableScope(graph, file)),
  });
}

/** Node cannot load what lies below a broken package.json, as in a fixture. */
export function hasReadableScope({ fileSystem }: Pick<Graph, "fileSystem">, file: string): boolean {
  return unlessRefused(() => ({ scope: findScope(fileSystem, path.dirname(file)) })) !== undefined;
}

/** A script for a web page, which Node never loads. */
export function isBrowserScript({ facts, importers }: Module): boolean {
  return facts.syntax === "script" && facts.usesBrowserGlobals && importers.size === 0;
}

export function isConfigFile(graph: Graph, { file, importers }: Module, home: string): boolean {
  const isAtRoot = path.dirname(file) === (graph.scopeOf(file)?.root ?? home) || path.basename(file).startsWith(".");
  return CONFIG_FILE.test(path.basename(file)) && isAtRoot && importers.size === 0;
}

export function noteToolFiles(graph: Graph, home: string): void {
  for (const module of graph.modules.values()) {
    const name = path.basename(module.file);
    const isToolFile =
      TOOL_FILE.test(name) ||
      (name.endsWith(".js") && toolsOfConfig(name).some(({ requiresConfig }) => requiresConfig));
    module.required ||= isToolFile && module.shape !== "none";
    if ((CONFIG_FILE.test(name) || isToolFile) && module.shape === "literal") {
      module.offers = "object";
      module.shape = "value";
    }
    if (!isConfigFile(graph, module, home)) continue;
    keep(module, {
      code: "config-file",
      at: 0,
      message: "The tool that reads this file may load it with `require`.",
      suggestion: "If it reads ES modules, convert the `.cjs` file by name.",
    });
  }
}

/** A new `"type"` in the output folder would break the CommonJS that is there, such as a second source folder. */
export function checkOutDir(
  access: FileAccess,
  { outDir, inputs, overwrite, cwd }: Settings,
  { files, base }: Selection,
): void {
  const { fileSystem } = access;
  if (outDir === undefined || overwrite || isInside(outDir, base) || kindOf(fileSystem, outDir) !== "directory") return;
  if (readManifest(fileSystem, outDir)?.type === "module") return;
  const replaced = new Set(files.map((file) => path.join(outDir, path.relative(base, file))));
  const [other] = access.list({ cwd, inputs: [outDir], accept: (file) => file.endsWith(".js") && !replaced.has(file) });
  if (other === undefined) return;
  const [input, name] = [path.resolve(cwd, inputs[0]!), outDir].map((folder) => posixRelative(cwd, folder));
  throw new RespecifyError({
    code: "collision",
    file: other,
    message: `"${name}" is given as the output folder, but has code of its own, which would be read as ES modules.`,
    suggestion: `To convert both folders in place, pass "{${input},${name}}". To write there all the same, pass --overwrite.`,
  });
}
