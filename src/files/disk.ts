import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { cached } from "../core/lazy";
import { ancestors, childOf } from "../core/paths";
import { retryIfBusy } from "../core/retry";

/** Locks, journals and staged files have names that start with this. */
export const OWN_PREFIX = ".respecify-";

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The entry itself, not what a link leads to; nothing if there is none. */
export function entryAt(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (["ENOTDIR", "ELOOP", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}

const SMALL_FILE = 64 * 1024;
let scratch: Buffer | undefined;

/** Whether a file has exactly this content. With the `entry` at hand, a small file takes one read and no new buffer. */
export function holds(file: string, entry: fs.Stats, content: Buffer): boolean {
  const { length } = content;
  if (entry.isFile() && entry.size === length && length <= SMALL_FILE) {
    scratch ??= Buffer.allocUnsafe(SMALL_FILE + 1);
    const descriptor = retryIfBusy(() => fs.openSync(file, "r"));
    try {
      if (fs.readSync(descriptor, scratch, 0, length + 1, 0) === length)
        return content.equals(scratch.subarray(0, length));
    } finally {
      fs.closeSync(descriptor);
    }
  }
  return retryIfBusy(() => fs.readFileSync(file)).equals(content);
}

export function renameFile(from: string, to: string): void {
  retryIfBusy(() => fs.renameSync(from, to));
}

export function removeIfPresent(file: string): void {
  try {
    retryIfBusy(() => fs.unlinkSync(file));
  } catch (error) {
    if (codeOf(error) !== "ENOENT" && entryAt(file)) throw error;
  }
}

/** Returns whether the folder is gone. */
export function removeIfEmpty(folder: string): boolean {
  try {
    fs.rmdirSync(folder);
    return true;
  } catch (error) {
    const code = codeOf(error) ?? "";
    if (!["ENOENT", "ENOTEMPTY", "EEXIST", "ENOTDIR", "EBUSY", "EACCES", "EPERM"].includes(code)) throw error;
    return code === "ENOENT";
  }
}

/** Returns a function that resolves the symbolic links in a folder's path, as far as the folder exists. */
export function createFolderResolver(): (folder: string) => string {
  const folders = new Map<string, string>();
  const resolve = (folder: string): string =>
    cached(folders, folder, () => {
      const parent = path.dirname(folder);
      if (parent === folder) return folder;
      const direct = childOf(resolve(parent), path.basename(folder));
      return entryAt(direct)?.isSymbolicLink() && fs.existsSync(direct) ? fs.realpathSync(direct) : direct;
    });
  return resolve;
}

/**
 * The folder that all runs in one project agree on: the repository's root, or else the outermost folder with a
 * package.json, or else `cwd`. The home folder and what cannot be written are passed over.
 */
export function findProjectRoot(cwd: string): string {
  const start = fs.realpathSync(cwd);
  const home = os.homedir();
  let root = start;
  for (const folder of ancestors(start)) {
    if (folder === home) break;
    const isRepository = fs.existsSync(path.join(folder, ".git"));
    if ((isRepository || fs.existsSync(path.join(folder, "package.json"))) && isWritable(folder)) root = folder;
    if (isRepository) break;
  }
  return root;
}

function isWritable(folder: string): boolean {
  try {
    fs.accessSync(folder, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** A name part that no other run will choose. */
export function uniqueToken(): string {
  return Math.random().toString(36).slice(2, 10).padEnd(8, "0");
}
