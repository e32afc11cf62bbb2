import path from "node:path";
import type * as PackageMaps from "resolve-pkg-maps";
import { lazyRequire } from "../core/lazy";
import { ancestors } from "../core/paths";
import type { FileSystem } from "./file-system";
import { readJson } from "./json";

const packageMaps = lazyRequire<typeof PackageMaps>("resolve-pkg-maps");

/** A folder and its package.json, whose fields may hold anything. */
export interface Package {
  root: string;
  manifest: Record<string, unknown>;
}

export function readManifest(fileSystem: FileSystem, folder: string): Package["manifest"] | undefined {
  return readJson(fileSystem, path.join(folder, "package.json"));
}

/** The package that a folder belongs to: Node's LOOKUP_PACKAGE_SCOPE. */
export function findScope(fileSystem: FileSystem, folder: string): Package | undefined {
  for (const root of ancestors(folder)) {
    if (path.basename(root) === "node_modules") break;
    const manifest = readManifest(fileSystem, root);
    if (manifest) return { root, manifest };
  }
  return undefined;
}

/** The package that `name` means from a folder: its own package, if that has `exports`, or an installed one. */
export function findPackage(fileSystem: FileSystem, name: string, folder: string): Package | undefined {
  const scope = findScope(fileSystem, folder);
  if (scope?.manifest.name === name && hasExports(scope)) return scope;
  if (name === "" || name.endsWith("/")) return undefined;
  // Node looks upward from the real path, which is where pnpm keeps a package's dependencies.
  for (const above of ancestors(fileSystem.realPath(folder))) {
    const root = path.join(above, "node_modules", name);
    if (fileSystem.list(root)) return { root, manifest: readManifest(fileSystem, root) ?? {} };
  }
  return undefined;
}

export function hasExports({ manifest }: Package): boolean {
  return manifest.exports !== undefined && manifest.exports !== null;
}

/** What `exports` gives for a subpath such as `/button` or the empty one; nothing if it is not exported. */
export function exportTargets({ manifest }: Package, subpath: string, conditions: readonly string[]): string[] {
  return orNone(() =>
    packageMaps().resolveExports(manifest.exports as PackageMaps.PathConditionsMap, subpath.slice(1), conditions),
  );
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
