import fs from "node:fs";
import path from "node:path";
import { decode } from "../core/encoding";
import { cached } from "../core/lazy";

export type EntryKind = "file" | "directory";
export type Listing = ReadonlyMap<string, EntryKind>;

/** All that the resolver reads. Paths are absolute. */
export interface FileSystem {
  /** A folder's entries by their exact names, with symbolic links followed; nothing if there is no such folder. */
  list(folder: string): Listing | undefined;
  /** A file's text without a byte-order mark; nothing if there is no such file. */
  readText(file: string): string | undefined;
  /** The path with symbolic links resolved. */
  realPath(file: string): string;
}

/** Answers from the parent's listing, so that letter case counts on every platform. */
export function kindOf(fileSystem: FileSystem, file: string): EntryKind | undefined {
  const parent = path.dirname(file);
  return parent === file ? "directory" : fileSystem.list(parent)?.get(path.basename(file));
}

/** The files below a folder, less `node_modules` and hidden folders; nothing if there are more entries than `most`. */
export function listBelow(fileSystem: FileSystem, top: string, most = Infinity): string[] | undefined {
  const files: string[] = [];
  // By real path, since links may go in a circle.
  const folders = new Map([[fileSystem.realPath(top), top]]);
  for (const folder of folders.values()) {
    for (const [name, kind] of fileSystem.list(folder) ?? []) {
      const entry = path.join(folder, name);
      if (kind === "file") files.push(entry);
      else if (name !== "node_modules" && !name.startsWith("."))
        cached(folders, fileSystem.realPath(entry), () => entry);
    }
    if (files.length + folders.size > most) return undefined;
  }
  return files;
}

/** The disk, with no cache. What cannot be read counts as absent, as it does for Node. */
export const disk: FileSystem = {
  list(folder) {
    const entries = attempt(() => fs.readdirSync(folder, { withFileTypes: true }));
    if (!entries) return undefined;
    const listing = new Map<string, EntryKind>();
    for (const entry of entries) {
      const target = entry.isSymbolicLink() ? statOf(path.join(folder, entry.name)) : entry;
      if (target?.isDirectory()) listing.set(entry.name, "directory");
      else if (target?.isFile()) listing.set(entry.name, "file");
    }
    return listing;
  },
  readText: (file) => (statOf(file)?.isFile() ? attempt(() => decode(fs.readFileSync(file)).text) : undefined),
  realPath: (file) => attempt(() => fs.realpathSync(file)) ?? file,
};

/** Reads each thing once: for a run that sees one state of the disk. */
export function createCachedFileSystem(base: FileSystem = disk): FileSystem {
  const listings = new Map<string, Listing | undefined>();
  const texts = new Map<string, string | undefined>();
  const realPaths = new Map<string, string>();
  return {
    list: (folder) => cached(listings, folder, () => base.list(folder)),
    readText: (file) => cached(texts, file, () => base.readText(file)),
    realPath: (file) => cached(realPaths, file, () => base.realPath(file)),
  };
}

export function statOf(file: string): fs.Stats | undefined {
  return attempt(() => fs.statSync(file, { throwIfNoEntry: false }));
}

const ABSENT = new Set([
  "ENOENT",
  "ENOTDIR",
  "EISDIR",
  "ELOOP",
  "EACCES",
  "EPERM",
  "ENAMETOOLONG",
  "EINVAL",
  "ERR_INVALID_ARG_VALUE",
]);

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (ABSENT.has((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}
