import { ancestors, childOf } from "../core/paths";
import { unlessRefused } from "../core/refusals";
import { isRecord } from "../core/validate";
import type * as Yaml from "yaml";
import { lazyRequire } from "../core/lazy";
import type { FileSystem } from "../fs/file-system";
import { expandGlob } from "../fs/glob";
import { WORKSPACE_FILE } from "../tools/known/package-managers";
import { readManifest, type Package } from "./packages";

const yaml = lazyRequire<typeof Yaml>("yaml");

/** The workspace of this name in the repository around a folder, whether or not it is installed. */
export function findWorkspace(fileSystem: FileSystem, name: string, folder: string): Package | undefined {
  for (const top of ancestors(folder)) {
    const found = listWorkspaces(fileSystem, top).find(({ manifest }) => manifest.name === name);
    if (found) return found;
  }
  return undefined;
}

/** The workspaces that a folder lists. A folder with no valid package.json has an empty manifest. */
export function listWorkspaces(fileSystem: FileSystem, top: string): Package[] {
  const patterns = workspacePatterns(fileSystem, top);
  const expand = (list: string[]): string[] => list.flatMap((glob) => expandGlob(fileSystem, glob, top, true));
  const excluded = expand(patterns.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1)));
  const roots = expand(patterns.filter((glob) => !glob.startsWith("!"))).filter((root) => !excluded.includes(root));
  return roots.map((root) => ({ root, manifest: readIfValid(fileSystem, root) }));
}

/** From npm's and Yarn's `workspaces`, or from pnpm's file. */
function workspacePatterns(fileSystem: FileSystem, folder: string): string[] {
  const text = fileSystem.readText(childOf(folder, WORKSPACE_FILE));
  const setting: unknown = text === undefined ? readIfValid(fileSystem, folder).workspaces : parseIfValid(text);
  const list = isRecord(setting) ? setting.packages : setting;
  return Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];
}

function parseIfValid(text: string): unknown {
  try {
    return yaml().parse(text, { logLevel: "error" });
  } catch {
    // pnpm refuses such a file, so it lists no workspace.
    return undefined;
  }
}

/** A repository may hold a broken manifest as a fixture. No package manager links that. */
export function readIfValid(fileSystem: FileSystem, root: string): Package["manifest"] {
  return unlessRefused(() => readManifest(fileSystem, root)) ?? {};
}
