import path from "node:path";
import { ancestors, isInside, relativePath, toPosix } from "../../core/paths";
import { isPath, isRelative, splitPackageName } from "../../core/specifiers";
import type { FileSystem } from "../../fs/file-system";
import { findPackage, hasExports } from "../../project/packages";

/**
 * What an alias or a rule gave, in a form that holds on another machine: an absolute path becomes a package's name or
 * a relative path. One that leads nowhere here, such as `/static/app.js`, is a URL on a server, and stays.
 */
export function portablePath(fileSystem: FileSystem, target: string, importer: string): string {
  if (!isPath(target) || isRelative(target) || !isOnThisMachine(fileSystem, target, importer)) return target;
  const named = path.resolve(target);
  const slash = /[\\/]$/.test(target) ? "/" : "";
  return (nameInPackage(fileSystem, named, importer) ?? pathFrom(fileSystem, importer, named)) + slash;
}

/** The relative specifier for a path that has no extension yet. `.` and `..` would pass over a file of that name. */
export function pathFrom(fileSystem: FileSystem, importer: string, named: string): string {
  const folder = path.dirname(importer);
  if (!isInside(named, folder)) return relativePath(folder, named);
  const [parent, name] = [path.dirname(named), path.basename(named)];
  const hasFileOfThatName = [...(fileSystem.list(parent)?.keys() ?? [])].some((entry) => entry.startsWith(`${name}.`));
  return hasFileOfThatName ? `${relativePath(folder, parent)}/${name}` : relativePath(folder, named);
}

/** The first two folders must exist, or the first hold the importer: `/lib` and `/media` exist on most machines. */
function isOnThisMachine(fileSystem: FileSystem, target: string, importer: string): boolean {
  const [, top, second] = [...ancestors(path.resolve(target))].reverse();
  return top !== undefined && (isInside(top, importer) || (second !== undefined && Boolean(fileSystem.list(second))));
}

/** `name/sub` for a path in node_modules, if that means the same path from the importer. */
export function nameInPackage(fileSystem: FileSystem, named: string, importer: string): string | undefined {
  const specifier = /.*\/node_modules\/(.+)/s.exec(toPosix(named))?.[1];
  if (specifier === undefined) return undefined;
  const [name, subpath] = splitPackageName(specifier);
  const installed = findPackage(fileSystem, name, path.dirname(importer));
  if (!installed || (subpath !== "" && hasExports(installed))) return undefined;
  const root = named.slice(0, named.length - subpath.length);
  return fileSystem.realPath(installed.root) === fileSystem.realPath(root) ? specifier : undefined;
}
