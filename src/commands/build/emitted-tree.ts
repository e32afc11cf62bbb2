import path from "node:path";
import { cached } from "../../core/lazy";
import { createCachedFileSystem, disk, type EntryKind } from "../../resolve/file-system";
import { readSourceFile, toSourceFile } from "../../core/source-file";
import type { VirtualTree } from "../../output/tree";
import type { Emitted } from "./compile";

/** The disk, with these files laid over it. */
export function createEmittedTree(emitted: Emitted): VirtualTree {
  const added = new Map<string, Map<string, EntryKind>>();
  for (const file of emitted.keys()) {
    for (let entry = file; path.dirname(entry) !== entry; entry = path.dirname(entry)) {
      cached(added, path.dirname(entry), () => new Map()).set(
        path.basename(entry),
        entry === file ? "file" : "directory",
      );
    }
  }
  return {
    fileSystem: createCachedFileSystem({
      ...disk,
      list(folder) {
        const fresh = added.get(folder);
        if (!fresh) return disk.list(folder);
        return new Map([...(disk.list(folder) ?? []), ...fresh]);
      },
    }),
    read(file) {
      const bytes = emitted.get(file);
      return bytes ? toSourceFile(file, bytes) : readSourceFile(file);
    },
  };
}
