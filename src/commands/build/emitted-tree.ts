import path from "node:path";
import { decode } from "../../core/encoding";
import { cached } from "../../core/lazy";
import { readSourceFile, toSourceFile } from "../../core/source-file";
import type { VirtualTree } from "../../output/tree";
import { createCachedFileSystem, disk, type EntryKind } from "../../resolve/file-system";

/** Files that are not written yet, by the path that each is meant for. */
export type Emitted = Map<string, Buffer>;

/** The disk, with these files laid over it and without those that are `hidden`. `read` follows later changes. */
export function createEmittedTree(layers: readonly Emitted[], hidden: ReadonlySet<string> = new Set()): VirtualTree {
  const bytesOf = (file: string): Buffer | undefined => layers.findLast((layer) => layer.has(file))?.get(file);
  const added = new Map<string, Map<string, EntryKind>>();
  for (const file of layers.flatMap((layer) => [...layer.keys()])) {
    for (let entry = file; path.dirname(entry) !== entry; entry = path.dirname(entry)) {
      const siblings = cached(added, path.dirname(entry), () => new Map());
      if (siblings.size === siblings.set(path.basename(entry), entry === file ? "file" : "directory").size) break;
    }
  }
  const thinned = new Set([...hidden].map((file) => path.dirname(file)));
  return {
    fileSystem: createCachedFileSystem({
      ...disk,
      list(folder) {
        const fresh = added.get(folder);
        if (!fresh && !thinned.has(folder)) return disk.list(folder);
        const staying = [...(disk.list(folder) ?? [])].filter(([name]) => !hidden.has(path.join(folder, name)));
        return new Map([...staying, ...(fresh ?? [])]);
      },
      readText(file) {
        const bytes = bytesOf(file);
        return bytes ? decode(bytes).text : disk.readText(file);
      },
    }),
    read(file) {
      const bytes = bytesOf(file);
      return bytes ? toSourceFile(file, bytes) : readSourceFile(file);
    },
  };
}
