import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { RespecifyError } from "../core/error";
import { isCode, isDeclaration, isTypeScript } from "../core/extensions";
import { isPath, splitPackageName } from "../core/specifiers";
import { isRecord } from "../core/validate";
import type { Alias } from "./aliases";
import type { FileSystem } from "../fs/file-system";
import { readJson } from "../fs/json";
import { exportTargets, findPackage, hasExports } from "./packages";
import { findWorkspace } from "./workspaces";

/** A tsconfig.json or jsconfig.json with `extends` applied. Paths are absolute. */
export interface Tsconfig {
  file: string;
  /** The files that it extends, however indirectly. */
  bases: readonly string[];
  baseUrl?: string;
  /** Pattern to targets, which may each hold a `*`. */
  paths: ReadonlyMap<string, readonly string[]>;
  rootDir?: string;
  rootDirs: readonly string[];
  outDir?: string;
  declarationDir?: string;
  /** The compiler options as written, for those that are no paths. */
  compilerOptions: Readonly<Record<string, unknown>>;
  files: readonly string[];
  include: readonly string[];
  exclude: readonly string[];
  /** The config files of the referenced projects. */
  references: readonly string[];
  /** What could not be read. TypeScript goes on without it too. */
  warnings: readonly Diagnostic[];
}

/** A value, and the folder of the config that set it: relative paths start there. */
type Settings = Map<string, { value: unknown; folder: string }>;

/** Reads through `fileSystem`, so that it sees planned trees, every encoding, and changes under a watcher. */
export function readTsconfig(fileSystem: FileSystem, location: string): Tsconfig {
  const file = configFileAt(fileSystem, location);
  const own = readJson(fileSystem, file);
  if (!own) {
    throw new RespecifyError({
      code: "missing-tsconfig",
      file,
      message: "There is no such tsconfig file.",
      suggestion: "Check the path.",
    });
  }
  const folder = path.dirname(file);
  const options: Settings = new Map();
  const lists: Settings = new Map();
  const warnings: Diagnostic[] = [];
  const bases: string[] = [];

  (function absorb(current: string, chain: readonly string[]): void {
    if (chain.includes(current)) {
      const circle = [...chain, current].map((link) => path.relative(folder, link)).join(" -> ");
      const message = `\`extends\` goes in a circle: ${circle}.`;
      throw new RespecifyError({ code: "circular-tsconfig", file, message, suggestion: "Remove one of these links." });
    }
    if (current !== file) bases.push(current);
    const json = readJson(fileSystem, current) ?? {};
    const here = path.dirname(current);
    for (const name of strings([json.extends].flat())) {
      const base = findBase(fileSystem, name, here);
      if (base) absorb(base, [...chain, current]);
      else warnings.push(missingBase(current, name));
    }
    const compilerOptions = isRecord(json.compilerOptions) ? json.compilerOptions : {};
    for (const [key, value] of Object.entries(compilerOptions)) options.set(key, { value, folder: here });
    for (const key of ["files", "include", "exclude"])
      if (json[key]) lists.set(key, { value: json[key], folder: here });
  })(file, []);

  const absolute = (text: string, from: string): string => {
    const portable = text.replaceAll("\\", "/");
    const fromConfigDir = portable.replace(/^\$\{configDir\}/, ".");
    return path.resolve(fromConfigDir === portable ? from : folder, fromConfigDir);
  };
  const pathOption = (key: string): string | undefined => {
    const setting = options.get(key);
    return typeof setting?.value === "string" ? absolute(setting.value, setting.folder) : undefined;
  };
  const pathList = (key: string, settings = lists): string[] | undefined => {
    const setting = settings.get(key);
    return setting && strings(setting.value).map((entry) => absolute(entry, setting.folder));
  };

  const [baseUrl, rootDir, outDir, declarationDir] = ["baseUrl", "rootDir", "outDir", "declarationDir"].map(pathOption);
  const paths = options.get("paths");
  const patterns = paths && isRecord(paths.value) ? Object.entries(paths.value) : [];
  const keepSlash = (target: string): string =>
    absolute(target, baseUrl ?? paths!.folder) + (target.endsWith("/") ? path.sep : "");
  const references = Array.isArray(own.references) ? own.references.filter(isRecord) : [];
  return {
    file,
    bases,
    baseUrl,
    paths: new Map(patterns.map(([pattern, targets]) => [pattern, strings(targets).map(keepSlash)])),
    rootDir,
    rootDirs: pathList("rootDirs", options) ?? [],
    outDir,
    declarationDir,
    compilerOptions: Object.fromEntries([...options].map(([key, { value }]) => [key, value])),
    files: pathList("files") ?? [],
    include: pathList("include") ?? (lists.has("files") ? [] : [folder]),
    exclude: pathList("exclude") ?? strings([outDir, declarationDir]),
    references: strings(references.map((reference) => reference.path)).map((entry) =>
      configFileAt(fileSystem, absolute(entry, folder)),
    ),
    warnings,
  };
}

/** By its name. A config of any other name is known only as the base of one of these. */
export function isTsconfig(file: string): boolean {
  return /^(?:.+[.-])?[tj]sconfig(?:[.-].+)?\.json$/.test(path.basename(file));
}

export function aliasesFromTsconfig({ paths, baseUrl }: Tsconfig): Alias[] {
  const aliases = [...paths].map(([pattern, targets]): Alias => ({ pattern, targets, origin: "paths" }));
  return baseUrl ? [...aliases, { pattern: "*", targets: [path.join(baseUrl, "*")], origin: "baseUrl" }] : aliases;
}

/** The folders that a project emits to, that of the declarations first. */
export function outDirsOf({ outDir, declarationDir }: Tsconfig): string[] {
  return strings([declarationDir, outDir]);
}

/** Whether `tsc` compiles JavaScript files too. */
export function takesJs({ compilerOptions: { allowJs, checkJs }, file }: Tsconfig): boolean {
  return Boolean(allowJs ?? checkJs ?? path.basename(file).startsWith("jsconfig"));
}

/** Whether `tsc` would emit code for a file of this type, if the project included it. */
export function isCompilable(config: Tsconfig, file: string): boolean {
  return isTypeScript(file) ? !isDeclaration(file) : isCode(file) && takesJs(config);
}

/** Nothing where `tsc` works it out from the sources. */
export function statedRootDir({ rootDir, compilerOptions, file }: Tsconfig): string | undefined {
  return rootDir ?? (compilerOptions.composite ? path.dirname(file) : undefined);
}

/** A folder stands for the tsconfig.json in it. */
function configFileAt(fileSystem: FileSystem, location: string): string {
  return fileSystem.list(location) ? path.join(location, "tsconfig.json") : location;
}

function findBase(fileSystem: FileSystem, name: string, folder: string): string | undefined {
  const exists = (file: string): boolean => fileSystem.readText(file) !== undefined;
  if (isPath(name))
    return [name, `${name}.json`, `${name}/tsconfig.json`]
      .map((file) => path.resolve(folder, file.replaceAll("\\", "/")))
      .find(exists);

  const [packageName, subpath] = splitPackageName(name);
  const found = findPackage(fileSystem, packageName, folder) ?? findWorkspace(fileSystem, packageName, folder);
  if (!found) return undefined;
  const entries = hasExports(found)
    ? exportTargets(found, subpath, ["node", "require", "types"])
    : strings([subpath ? undefined : found.manifest.tsconfig, subpath, `${subpath}.json`, `${subpath}/tsconfig.json`]);
  const file = entries.map((entry) => path.join(found.root, entry)).find(exists);
  // TypeScript takes the real path, so that the paths in a workspace package's config start from its own folder.
  return file && fileSystem.realPath(file);
}

function missingBase(file: string, name: string): Diagnostic {
  const message = `\`extends\` names ${JSON.stringify(name)}, which was not found, so its aliases and folders are unknown.`;
  return { code: "missing-tsconfig", severity: "warning", file, message, suggestion: "Install or generate it." };
}

function strings(list: unknown): string[] {
  return Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];
}
