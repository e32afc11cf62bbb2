import path from "node:path";
import type * as PackageMaps from "resolve-pkg-maps";
import { cached, lazyRequire } from "../core/lazy";
import { childOf, nameOf, parentOf } from "../core/paths";
import { isRecord } from "../core/validate";
import type { Alias } from "./aliases";
import { mayHold, remembered, type FileSystem } from "../fs/file-system";
import { locateByPlugAndPlay } from "../tools/plug-and-play";
import { readJson } from "../fs/json";

const packageMaps = lazyRequire<typeof PackageMaps>("resolve-pkg-maps");

/** A folder and its package.json, whose fields may hold anything. */
export interface Package {
  root: string;
  manifest: Record<string, unknown>;
}

export function readManifest(fileSystem: FileSystem, folder: string): Package["manifest"] | undefined {
  return readJson(fileSystem, childOf(folder, "package.json"));
}

/** The package that a folder belongs to: Node's LOOKUP_PACKAGE_SCOPE. */
export const findScope: (fileSystem: FileSystem, folder: string) => Package | undefined = remembered(
  (fileSystem, root) => {
    if (nameOf(root) === "node_modules") return undefined;
    const manifest = mayHold(fileSystem, root, "package.json") && readManifest(fileSystem, root);
    if (manifest) return { root, manifest };
    return parentOf(root) === root ? undefined : findScope(fileSystem, parentOf(root));
  },
);

/** The package with a name that a folder belongs to. One that only sets `type` may lie between. */
export function findNamedScope(fileSystem: FileSystem, folder: string): Package | undefined {
  const scope = findScope(fileSystem, folder);
  if (!scope || scope.manifest.name !== undefined || parentOf(scope.root) === scope.root) return scope;
  const outer = findNamedScope(fileSystem, parentOf(scope.root));
  return outer?.manifest.name === undefined ? scope : outer;
}

/** Whether the package that a file belongs to has `"type": "module"`. */
export function isInModulePackage(fileSystem: FileSystem, file: string): boolean {
  return findScope(fileSystem, parentOf(file))?.manifest.type === "module";
}

/** The `node_modules` folders that exist in a folder and above it, nearest first. */
export const installFolders: (fileSystem: FileSystem, folder: string) => string[] = remembered((fileSystem, folder) => {
  const above = parentOf(folder) === folder ? [] : installFolders(fileSystem, parentOf(folder));
  const here = childOf(folder, "node_modules");
  return mayHold(fileSystem, folder, "node_modules") && fileSystem.list(here) ? [here, ...above] : above;
});

const packageAt = remembered((fileSystem, place): Package | undefined => {
  const root = path.normalize(place);
  return fileSystem.list(root) && { root, manifest: readManifest(fileSystem, root) ?? {} };
});

/** The package that `name` means from a folder: its own package, if that has `exports`, or an installed one. */
export function findPackage(fileSystem: FileSystem, name: string, folder: string): Package | undefined {
  const scope = findScope(fileSystem, folder);
  if (scope?.manifest.name === name && hasExports(scope)) return scope;
  if (name === "" || name.endsWith("/")) return undefined;
  // Node looks upward from the real path, which is where pnpm keeps a package's dependencies.
  for (const installed of installFolders(fileSystem, fileSystem.realPath(folder))) {
    const found = packageAt(fileSystem, childOf(installed, name));
    if (found) return found;
  }
  const place = locateByPlugAndPlay(name, folder);
  return place === undefined ? undefined : packageAt(fileSystem, place);
}

export function dependsOn({ manifest }: Package, name: string): boolean {
  const lists = [
    manifest.dependencies,
    manifest.peerDependencies,
    manifest.optionalDependencies,
    manifest.devDependencies,
  ];
  return lists.some((list) => isRecord(list) && Object.hasOwn(list, name));
}

/** Installed, or else named in package.json: before an install, or under Yarn's Plug'n'Play. */
export function isKnownPackage(fileSystem: FileSystem, name: string, folder: string): boolean {
  const scope = findScope(fileSystem, folder);
  return (scope !== undefined && dependsOn(scope, name)) || findPackage(fileSystem, name, folder) !== undefined;
}

export function hasExports({ manifest }: Package): boolean {
  return manifest.exports !== undefined && manifest.exports !== null;
}

const exported = new WeakMap<Package["manifest"], Map<string, string[]>>();

/** What `exports` gives for a subpath such as `/button` or the empty one; nothing if it is not exported. */
export function exportTargets({ manifest }: Package, subpath: string, conditions: readonly string[]): string[] {
  if (!exported.has(manifest)) exported.set(manifest, new Map());
  return cached(exported.get(manifest)!, `${subpath}\0${conditions.join()}`, () =>
    orNone(() =>
      packageMaps().resolveExports(manifest.exports as PackageMaps.PathConditionsMap, subpath.slice(1), conditions),
    ),
  );
}

/** Rules JSON out for most subpaths, without the cost of loading the library for `exports`. */
export function mayExportJson({ manifest: { exports } }: Package, subpath: string): boolean {
  const exact = isRecord(exports) && !subpath.includes("*") ? exports[`.${subpath}`] : undefined;
  return /json|%/.test(subpath + JSON.stringify(exact ?? exports));
}

/** What `imports` gives for a `#name`; nothing if it is not defined. */
export function importTargets({ manifest }: Package, specifier: string, conditions: readonly string[]): string[] {
  return orNone(() =>
    packageMaps().resolveImports(manifest.imports as PackageMaps.PathConditionsMap, specifier, conditions),
  );
}

function orNone(resolve: () => string[]): string[] {
  try {
    return resolve();
  } catch {
    return [];
  }
}

/** `exports` in its long form, with a key for each subpath. */
export function subpathsOf(exports: unknown): Record<string, unknown> {
  return isRecord(exports) && Object.keys(exports).every((key) => key.startsWith(".")) ? exports : { ".": exports };
}

/** A package's `exports` as aliases, under its own name. */
export function exportAliases({ root, manifest: { name, exports } }: Package): Alias[] {
  return aliasesFromMap(subpathsOf(exports), root, (key) => String(name) + key.slice(1));
}

export function importAliases({ root, manifest }: Package): Alias[] {
  return aliasesFromMap(manifest.imports, root, (key) => key);
}

/** Each entry, with its targets under all conditions. */
function aliasesFromMap(map: unknown, root: string, patternOf: (key: string) => string): Alias[] {
  const targetsOf = (value: unknown): string[] => {
    if (typeof value === "string") return value.startsWith("./") ? [path.join(root, value)] : [];
    return typeof value === "object" && value !== null ? Object.values(value).flatMap(targetsOf) : [];
  };
  const entries = isRecord(map) ? Object.entries(map) : [];
  return entries.map(([key, value]) => ({ pattern: patternOf(key), targets: targetsOf(value), origin: "paths" }));
}
