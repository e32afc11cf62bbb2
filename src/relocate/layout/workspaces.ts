import path from "node:path";
import { cached } from "../../core/lazy";
import { ancestors } from "../../core/paths";
import type { FileSystem } from "../../fs/file-system";
import { type Package } from "../../project/packages";
import { listWorkspaces } from "../../project/workspaces";

/** A package that a workspace list takes in. */
export interface WorkspaceMember extends Package {
  name: string;
  /** The folder that has the list. */
  top: string;
}

const membersByTop = new WeakMap<FileSystem, Map<string, Map<string, Package>>>();

/** The workspace package that holds a file. */
export function memberOf(fileSystem: FileSystem, file: string): WorkspaceMember | undefined {
  if (!membersByTop.has(fileSystem)) membersByTop.set(fileSystem, new Map());
  const list = (top: string) => new Map(listWorkspaces(fileSystem, top).map((member) => [member.root, member]));
  const folders = [...ancestors(path.dirname(file))];
  for (const [depth, root] of folders.entries()) {
    for (const top of folders.slice(depth + 1)) {
      const { manifest } = cached(membersByTop.get(fileSystem)!, top, list).get(root) ?? {};
      if (typeof manifest?.name === "string") return { root, manifest, name: manifest.name, top };
    }
  }
  return undefined;
}
