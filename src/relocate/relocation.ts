import path from "node:path";
import { cached } from "../core/lazy";
import { ancestors, foldersAbove, resolveFrom } from "../core/paths";
import { createFolderResolver } from "../files/disk";
import { createCachedFileSystem, kindOf, type FileSystem, type Snapshot } from "../resolve/file-system";
import { createPlannedFileSystem, mapPath } from "../resolve/planned-file-system";
import type { Moves } from "./sources";

/** The tree before and after a set of moves, and the way from the one to the other. */
export interface Relocation {
  /** Those that change their path. */
  entries: ReadonlyMap<string, string>;
  /** Whether the disk holds the tree after the move. */
  alreadyMoved: boolean;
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
  /** The old path of a file that is on the disk now. */
  originOf(present: string): string;
  /** The path that a file has on the disk now, from its old one. */
  presentOf(file: string): string;
}

export function createRelocation(moves: Moves, alreadyMoved: boolean): Relocation {
  const disk = { ...createCachedFileSystem(), realPath: createFolderResolver() };
  const entries = new Map([...moves.entries].filter(([from, to]) => from !== to));
  const reversed = new Map([...entries].map(([from, to]) => [to, from]));
  const before = alreadyMoved ? createPlannedFileSystem(disk, reversed) : disk;
  const after = alreadyMoved ? disk : createPlannedFileSystem(disk, entries);
  const deserted = foldersAbove(entries.keys());
  const folders = new Map<string, string | undefined>();

  /** A folder has moved if it was named, or if it is gone and all that it held is together in a new one. */
  const folderAt = (folder: string): string | undefined =>
    moves.folders.get(folder) ??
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
  return {
    entries,
    alreadyMoved,
    disk,
    before,
    after,
    fileAt,
    isNearChange: createChangeTest(entries, before),
    placeAt: (file) => mapPath(file, (entry) => moves.entries.get(entry) ?? folderAt(entry)) ?? file,
    originOf: (present) => (alreadyMoved ? reversed.get(present) : undefined) ?? present,
    presentOf: (file) => (alreadyMoved ? fileAt(file) : file),
  };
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
