import path from "node:path";
import { cached } from "../core/lazy";
import { ancestors, foldersAbove, nameOf, parentOf } from "../core/paths";
import { kindOf, type EntryKind, type FileSystem, type Listing } from "./file-system";

/** Where a path goes, given where it or a folder above it goes. */
export function mapPath(file: string, destinationOf: (entry: string) => string | undefined): string | undefined {
  for (const entry of ancestors(file)) {
    const destination = destinationOf(entry);
    if (destination !== undefined) return destination + file.slice(entry.length);
  }
  return undefined;
}

/**
 * The tree as it will be once each key of `moves` has become its value, all at once, and emptied folders are gone.
 * `texts` holds new content by new path. The paths in both lead through no link.
 */
export function createPlannedFileSystem(
  base: FileSystem,
  moves: ReadonlyMap<string, string>,
  texts: ReadonlyMap<string, string> = new Map(),
): FileSystem {
  const origins = new Map<string, string>();
  const arrivals = new Map<string, Map<string, EntryKind>>();
  const deserted = foldersAbove(moves.keys());
  for (const [from, to] of moves) {
    origins.set(to, from);

    let kind = kindOf(base, from);
    for (let entry = to; kind && entry !== path.dirname(entry); entry = path.dirname(entry), kind = "directory") {
      const siblings = cached(arrivals, path.dirname(entry), () => new Map<string, EntryKind>());
      if (siblings.size === siblings.set(path.basename(entry), kind).size) break;
    }
  }

  /** Where the entry is on the base; nothing if the plan takes it away. */
  const originOf = (file: string): string | undefined =>
    mapPath(file, (entry) => origins.get(entry)) ?? (mapPath(file, (entry) => moves.get(entry)) ? undefined : file);

  const realPaths = new Map<string, string>();
  const realPath = (file: string): string =>
    cached(realPaths, file, () => {
      const parent = path.dirname(file);
      if (parent === file) return file;
      const direct = path.join(realPath(parent), path.basename(file));
      return arrivals.has(direct) || originOf(direct) !== direct ? direct : base.realPath(direct);
    });

  const listings = new Map<string, Listing | undefined>();
  const listReal = (folder: string): Listing | undefined =>
    cached(listings, folder, () => {
      const origin = originOf(folder);
      const listing = origin === undefined ? undefined : base.list(origin);
      const isDeserted = origin === folder && deserted.has(folder);
      if (!isDeserted && !arrivals.has(folder)) return listing;
      const stays = ([name]: [string, EntryKind]): boolean => {
        const entry = path.join(folder, name);
        return !isDeserted || !(moves.has(entry) || (deserted.has(entry) && !listReal(entry)));
      };
      const planned = new Map([...[...(listing ?? [])].filter(stays), ...(arrivals.get(folder) ?? [])]);
      return planned.size > 0 ? planned : undefined;
    });

  const contents = new Map<string, string | undefined>();
  return {
    list: (folder) => listReal(realPath(folder)),
    realPath,
    readText: (file) =>
      cached(contents, file, () => {
        const real = path.join(realPath(path.dirname(file)), path.basename(file));
        const origin = originOf(real);
        return texts.get(real) ?? (origin === undefined ? undefined : base.readText(origin));
      }),
  };
}

/** As if these files were there; only the listings show it. */
export function withFiles(base: FileSystem, files: Iterable<string>): FileSystem {
  const added = new Map<string, Map<string, EntryKind>>();
  for (const file of files) {
    for (let entry = file; !kindOf(base, entry); entry = path.dirname(entry)) {
      const folder = parentOf(entry);
      const isKnown = added.has(folder);
      cached(added, folder, () => new Map(base.list(folder))).set(nameOf(entry), entry === file ? "file" : "directory");
      if (isKnown) break;
    }
  }
  return { list: (folder) => added.get(folder) ?? base.list(folder), readText: base.readText, realPath: base.realPath };
}
