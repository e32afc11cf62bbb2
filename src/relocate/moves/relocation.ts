import path from "node:path";
import { unlessRefused } from "../../core/refusals";
import { cached } from "../../core/lazy";
import { ancestors, foldersAbove, nameOf, resolveFrom } from "../../core/paths";
import { createFolderResolver } from "../../files/disk";
import { createCachedFileSystem, kindOf, type FileSystem, type Snapshot } from "../../fs/file-system";
import { isPackageManifest, isTsconfig } from "../../formats/manifests";
import { readJson } from "../../fs/json";
import { createPlannedFileSystem, mapPath, withFiles } from "../../fs/planned-file-system";
import type { Moves } from "./sources";

/** The tree before and after a set of moves, and the way from the one to the other. */
export interface Relocation {
  /** Those that change their path. */
  entries: ReadonlyMap<string, string>;
  /** Whether the disk holds the tree after the move. */
  alreadyMoved: boolean;
  /** Whether a package.json moves without its folder. */
  movesManifest: boolean;
  disk: Snapshot;
  before: FileSystem;
  /** Without the edits. */
  after: FileSystem;
  /** The new path of a file that exists. */
  fileAt(file: string): string;
  /** The new path of anything: a folder, or what does not exist but would have gone with its folder. */
  placeAt(file: string): string;
  /** Whether the move could change which file a relative path leads to, with or without an extension or an index. */
  isNearChange(folder: string, relative: string): boolean;
  /** Whether a new path has this name in it, with whichever extension. */
  isArriving(name: string): boolean;
  /** The entries that were within a folder, however deep. */
  entriesBelow(folder: string): readonly (readonly [from: string, to: string])[];
  /** The old path of a file that is on the disk now. */
  originOf(present: string): string;
  /** The path that a file has on the disk now, from its old one. */
  presentOf(file: string): string;
}

export function createRelocation(
  moves: Moves,
  alreadyMoved: boolean,
  snapshot: Snapshot = { ...createCachedFileSystem(), realPath: createFolderResolver() },
): Relocation {
  const disk = { ...snapshot, readText: (file: string) => readUnlessBroken(snapshot, file) };
  const entries = new Map([...moves.entries].filter(([from, to]) => from !== to));
  const reversed = new Map([...entries].map(([from, to]) => [to, from]));
  const before = alreadyMoved ? createPlannedFileSystem(disk, reversed) : disk;
  const after = alreadyMoved ? disk : createPlannedFileSystem(disk, entries);
  const mapping = mapPaths(entries, before, after, (entry) => moves.entries.get(entry) ?? moves.folders.get(entry));
  return {
    ...mapping,
    alreadyMoved,
    movesManifest: [...entries].some(
      ([from, to]) => isPackageManifest(from) && path.dirname(to) !== mapping.placeAt(path.dirname(from)),
    ),
    disk,
    originOf: (present) => (alreadyMoved ? reversed.get(present) : undefined) ?? present,
    presentOf: (file) => (alreadyMoved ? mapping.fileAt(file) : file),
  };
}

/** A manifest that does not parse, as a fixture or a template may not, says nothing of the files around it. */
function readUnlessBroken(fileSystem: FileSystem, file: string): string | undefined {
  const isManifest = isPackageManifest(file) || isTsconfig(file);
  return isManifest && unlessRefused(() => [readJson(fileSystem, file)]) === undefined
    ? "{}"
    : fileSystem.readText(file);
}

/** The same moves, and those that the next build will make: `outputs` holds the old and the new path of built files. */
export function withOutputs(relocation: Relocation, outputs: ReadonlyMap<string, string>): Relocation {
  const moved = new Map([...outputs].filter(([from, to]) => from !== to));
  if (moved.size === 0) return relocation;
  const before = createCachedFileSystem(withFiles(relocation.before, outputs.keys()));
  const after = createPlannedFileSystem(withFiles(relocation.after, outputs.keys()), moved);
  const knownAt = (entry: string): string | undefined => {
    const place = moved.get(entry) ?? relocation.placeAt(entry);
    return place !== entry || relocation.entries.has(entry) ? place : undefined;
  };
  return { ...relocation, ...mapPaths(new Map([...relocation.entries, ...moved]), before, after, knownAt) };
}

type PathMapping = Omit<Relocation, "alreadyMoved" | "movesManifest" | "disk" | "originOf" | "presentOf">;

function mapPaths(
  entries: ReadonlyMap<string, string>,
  before: FileSystem,
  after: FileSystem,
  knownAt: (entry: string) => string | undefined,
): PathMapping {
  const deserted = foldersAbove(entries.keys());
  const folders = new Map<string, string | undefined>();

  /** A folder has moved if it was named, or if it is gone and all that it held is together in a new one. */
  const folderAt = (folder: string): string | undefined =>
    knownAt(folder) ??
    cached(folders, folder, () => {
      if (!deserted.has(folder) || after.list(folder)) return undefined;
      const homes = new Set(
        [...(before.list(folder)?.keys() ?? [])].map((name) => {
          const child = path.join(folder, name);
          const destination = entries.get(child) ?? folderAt(child);
          return destination && path.basename(destination) === name ? path.dirname(destination) : undefined;
        }),
      );
      const [home] = homes;
      return homes.size === 1 && home !== undefined && !before.list(home) ? home : undefined;
    });

  const hasFolderEntries = [...entries.keys()].some((entry) => kindOf(before, entry) === "directory");
  const fileAt = (file: string): string =>
    (hasFolderEntries ? mapPath(file, (entry) => entries.get(entry)) : entries.get(file)) ?? file;
  const stemOf = (file: string): string => nameOf(file).replace(/(?<=.)[.?#].*/, "");
  const arrivals = new Set([...entries.values(), ...foldersAbove(entries.values())].map(stemOf));
  let below: Map<string, [string, string][]> | undefined;
  return {
    entries,
    before,
    after,
    fileAt,
    isArriving: (name) => arrivals.has(stemOf(name)),
    isNearChange: createChangeTest(entries, before),
    placeAt: (file) => mapPath(file, folderAt) ?? file,
    entriesBelow: (folder) => (below ??= groupByAncestors(entries)).get(folder) ?? [],
  };
}

function groupByAncestors(entries: ReadonlyMap<string, string>): Map<string, [string, string][]> {
  const groups = new Map<string, [string, string][]>();
  for (const entry of entries)
    for (const folder of ancestors(path.dirname(entry[0]))) cached(groups, folder, () => []).push(entry);
  return groups;
}

function createChangeTest(entries: ReadonlyMap<string, string>, before: FileSystem): Relocation["isNearChange"] {
  const changed = [...entries].flat();
  const stemOf = (file: string): string => {
    const dot = file.indexOf(".", file.lastIndexOf(path.sep) + 2);
    return dot === -1 ? file : file.slice(0, dot);
  };
  const stems = new Set([...changed, ...foldersAbove(changed)].map(stemOf));
  const whole = new Set(changed);
  const doubtfulFolders = new Map<string, boolean>();
  const isDoubtful = (folder: string): boolean =>
    cached(
      doubtfulFolders,
      folder,
      () => [...ancestors(folder)].some((entry) => whole.has(entry)) || before.realPath(folder) !== folder,
    );

  const answers = new Map<string, boolean>();
  function isNear(named: string): boolean {
    if (stems.has(stemOf(named)) || isDoubtful(path.dirname(named))) return true;
    // Like a link, a folder's package.json may lead anywhere.
    return (
      kindOf(before, named) === "directory" && (isDoubtful(named) || before.list(named)?.has("package.json") === true)
    );
  }
  return (folder, relative) => {
    const named = resolveFrom(folder, relative);
    return cached(answers, named, isNear);
  };
}
