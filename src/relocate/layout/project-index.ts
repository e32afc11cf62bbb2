import path from "node:path";
import { cached } from "../../core/lazy";
import { ancestors, childOf, isInside } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { isRecord } from "../../core/validate";
import { isPackageManifest, isTsconfig } from "../../formats/manifests";
import type { FileSystem } from "../../fs/file-system";
import { readManifest, type Package } from "../../project/packages";
import { readTsconfig } from "../../project/tsconfig";
import { PUBLIC_FOLDERS } from "../../tools/table";

/** How the project was laid out before the move. */
export interface ProjectIndex {
  root: string;
  /** Every file that is read, by its old path. */
  files: ReadonlySet<string>;
  packageRoots: readonly string[];
  /** The nearest folder with a package.json, or else the root. */
  packageRootOf(file: string): string;
  /** The folders that a URL such as `/logo.png` may start from, the nearest first. */
  siteRootsOf(file: string): string[];
  /** Whether any package of the project depends on this one, installed or not. */
  isDependency(name: string): boolean;
  /** Whether a tsconfig has `rootDirs`, by which a relative path may lead to a file far away. */
  usesRootDirs(): boolean;
}

export function indexProject(fileSystem: FileSystem, root: string, files: readonly string[]): ProjectIndex {
  const packageRoots = files.filter(isPackageManifest).map((manifest) => path.dirname(manifest));
  const isPackageRoot = new Set(packageRoots);
  const nearestRoots = new Map<string, string>();
  const siteRoots = new Map<string, string[]>();
  let dependencies: Set<string> | undefined;
  let usesRootDirs: boolean | undefined;
  const hasRootDirs = (file: string): boolean | undefined =>
    file.endsWith(".json") &&
    isTsconfig(file) &&
    unlessRefused(() => readTsconfig(fileSystem, file).rootDirs.length > 0);
  const foldersUpFrom = (file: string): string[] =>
    [...ancestors(path.dirname(file))].filter((folder) => isInside(root, folder));
  return {
    root,
    files: new Set(files),
    packageRoots,
    packageRootOf: (file) =>
      cached(nearestRoots, path.dirname(file), () => foldersUpFrom(file).find((one) => isPackageRoot.has(one)) ?? root),
    siteRootsOf: (file) =>
      cached(siteRoots, path.dirname(file), () =>
        foldersUpFrom(file)
          .flatMap((folder) => [...PUBLIC_FOLDERS.map((name) => childOf(folder, name)), folder])
          .filter((folder) => fileSystem.list(folder)),
      ),
    usesRootDirs: () => (usesRootDirs ??= files.some(hasRootDirs)),
    isDependency(name) {
      dependencies ??= new Set(
        packageRoots.flatMap((folder) => declaredDependencies(readManifest(fileSystem, folder))),
      );
      return dependencies.has(name);
    },
  };
}

/** Of every sort. A package whose types alone are declared counts too. */
export function declaredDependencies(manifest: Package["manifest"] = {}): string[] {
  return ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"]
    .flatMap((field) => (isRecord(manifest[field]) ? Object.keys(manifest[field]) : []))
    .flatMap((name) => [name, name.replace(/^@types\/(.+)__(.+)/, "@$1/$2").replace(/^@types\//, "")]);
}
