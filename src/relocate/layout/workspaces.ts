import path from "node:path";
import { cached, lazyRequire } from "../../core/lazy";
import { ancestors, posixRelative } from "../../core/paths";
import type { FileSystem } from "../../fs/file-system";
import { readManifest, type Package } from "../../project/packages";
import { workspacePatterns } from "../../project/workspaces";

const picomatch = lazyRequire<typeof import("picomatch")>("picomatch");

/** A package that a workspace list takes in. */
export interface WorkspaceMember extends Package {
  name: string;
  /** The folder that has the list. */
  top: string;
}

const finders = new WeakMap<FileSystem, (folder: string) => WorkspaceMember | undefined>();

/** The workspace package that holds a file. */
export function memberOf(fileSystem: FileSystem, file: string): WorkspaceMember | undefined {
  if (!finders.has(fileSystem)) finders.set(fileSystem, createMemberFinder(fileSystem));
  return finders.get(fileSystem)!(path.dirname(file));
}

function createMemberFinder(fileSystem: FileSystem): (folder: string) => WorkspaceMember | undefined {
  const members = new Map<string, WorkspaceMember | undefined>();
  const lists = new Map<string, (folder: string) => boolean>();

  function readList(top: string): (folder: string) => boolean {
    const patterns = workspacePatterns(fileSystem, top)
      .map((pattern) => pattern.replace(/^(!?)\.\//, "$1").replace(/\/$/, ""))
      .filter((pattern) => pattern !== "" && pattern !== "!");
    const ignore = patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));
    const wanted = patterns.filter((pattern) => !pattern.startsWith("!"));
    const matches = wanted.length > 0 ? picomatch()(wanted, { ignore }) : undefined;
    return (folder) => matches?.(posixRelative(top, folder)) ?? false;
  }

  const find = (root: string): WorkspaceMember | undefined =>
    cached(members, root, () => {
      const parent = path.dirname(root);
      if (parent === root) return undefined;
      const manifest = readManifest(fileSystem, root);
      if (typeof manifest?.name !== "string") return find(parent);
      const top = [...ancestors(parent)].find((folder) => cached(lists, folder, readList)(root));
      return top === undefined ? find(parent) : { root, manifest, name: manifest.name, top };
    });
  return find;
}
