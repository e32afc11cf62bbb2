import fs from "node:fs";
import { decode } from "../core/encoding";
import { cached } from "../core/lazy";
import { childOf, nameOf, parentOf } from "../core/paths";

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
  const parent = parentOf(file);
  return parent === file ? "directory" : fileSystem.list(parent)?.get(nameOf(file));
}

export function isLink(fileSystem: FileSystem, entry: string): boolean {
  return fileSystem.realPath(entry) !== childOf(fileSystem.realPath(parentOf(entry)), nameOf(entry));
}

/** The files below a folder, less `node_modules` and hidden folders; nothing if there are more entries than `most`. */
export function listBelow(
  fileSystem: FileSystem,
  top: string,
  most = Infinity,
  skipped: readonly string[] = [],
): string[] | undefined {
  const files: string[] = [];
  // By real path, since links may go in a circle.
  const folders = new Map([[fileSystem.realPath(top), top]]);
  for (const folder of folders.values()) {
    for (const [name, kind] of fileSystem.list(folder) ?? []) {
      const entry = childOf(folder, name);
      if (kind === "file") files.push(entry);
      else if (name !== "node_modules" && !name.startsWith(".") && !skipped.includes(entry))
        cached(folders, fileSystem.realPath(entry), () => entry);
    }
    if (files.length + folders.size > most) return undefined;
  }
  return files;
}

/** A listing of the disk, which also knows the names that are symbolic links. */
class DiskListing extends Map<string, EntryKind> {
  links?: Set<string>;
}

function toListing(folder: string, entries: readonly fs.Dirent[]): Listing {
  const listing = new DiskListing();
  entries.forEach((entry) => {
    if (entry.isSymbolicLink()) (listing.links ??= new Set()).add(entry.name);
    const target = entry.isSymbolicLink() ? statOf(childOf(folder, entry.name)) : entry;
    if (target?.isFile()) listing.set(entry.name, "file");
    else if (target?.isDirectory()) listing.set(entry.name, "directory");
  });
  return listing;
}

/** The disk, with no cache. What cannot be read counts as absent, as it does for Node. */
export const disk: FileSystem = {
  list(folder) {
    const entries = attempt(() => fs.readdirSync(folder, { withFileTypes: true }));
    return entries && toListing(folder, entries);
  },
  readText: (file) => (statOf(file)?.isFile() ? attempt(() => decode(fs.readFileSync(file)).text) : undefined),
  realPath: (file) => attempt(() => fs.realpathSync(file)) ?? file,
};

/** One state of the files. */
export interface Snapshot extends FileSystem {
  /** Takes a folder that was read already, so that it is not read again. */
  adopt(folder: string, entries: readonly fs.Dirent[]): void;
  /** Whether a folder was read, and has no entry that a file system could take for this name. */
  lacks(folder: string, name: string): boolean;
}

/** Reads each thing once, and does not ask for what the listing of its folder rules out. */
export function createCachedFileSystem(base: FileSystem = disk): Snapshot {
  const listings = new Map<string, Listing | undefined>();
  const texts = new Map<string, string | undefined>();
  const realPaths = new Map<string, string>();
  const foldedNames = new Map<Listing, Set<string>>();

  function lacks(folder: string, name: string): boolean {
    const listing = listings.get(folder);
    if (!listing || listing.has(name)) return false;
    // A file system may know a name in another case, another Unicode form, or Windows's short form.
    return /^[ -}]+$/.test(name) && !cached(foldedNames, listing, foldNames).has(name.toLowerCase());
  }

  function isRuledOut(file: string, kind: EntryKind): boolean {
    const [folder, name] = [parentOf(file), nameOf(file)];
    return (listings.get(folder)?.get(name) ?? kind) !== kind || lacks(folder, name);
  }

  function findRealPath(file: string): string {
    const [parent, name] = [parentOf(file), nameOf(file)];
    const listing = listings.get(parent);
    const isPlain = listing instanceof DiskListing && listing.has(name) && !listing.links?.has(name);
    return isPlain ? childOf(realPath(parent), name) : base.realPath(file);
  }

  const realPath = (file: string): string => cached(realPaths, file, findRealPath);
  const findListing = (folder: string): Listing | undefined =>
    isRuledOut(folder, "directory") ? undefined : base.list(folder);
  const findText = (file: string): string | undefined => (isRuledOut(file, "file") ? undefined : base.readText(file));
  return {
    list: (folder) => cached(listings, folder, findListing),
    readText: (file) => cached(texts, file, findText),
    realPath,
    lacks,
    adopt: (folder, entries) => void cached(listings, folder, () => toListing(folder, entries)),
  };
}

function foldNames(listing: Listing): Set<string> {
  const folded = new Set<string>();
  listing.forEach((_, name) => folded.add(name.toLowerCase()));
  return folded;
}

/** Spares a search upward the work of asking each folder on the way. */
export function mayHold(fileSystem: FileSystem, folder: string, name: string): boolean {
  return !(fileSystem as Partial<Snapshot>).lacks?.(folder, name);
}

/** Makes a function of the files remember its answers, where the file system is a snapshot. */
export function remembered<Value>(compute: (fileSystem: FileSystem, key: string) => Value): typeof compute {
  const answers = new WeakMap<FileSystem, Map<string, Value>>();
  return (fileSystem, key) => {
    if (!("adopt" in fileSystem)) return compute(fileSystem, key);
    let known = answers.get(fileSystem);
    if (!known) answers.set(fileSystem, (known = new Map()));
    return known.get(key) ?? cached(known, key, () => compute(fileSystem, key));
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
