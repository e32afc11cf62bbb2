import path from "node:path";
import { decode } from "../core/encoding";
import { readSourceFile, toSourceFile } from "../core/source-file";
import type { VirtualTree } from "../output/tree";
import { createCachedFileSystem, disk } from "../fs/file-system";
import { withFiles } from "../fs/planned-file-system";

/** Files that are not written yet, by the path that each is meant for. */
export type Emitted = Map<string, Buffer>;

/** The disk with these files on top, and without the `hidden` ones. `read` also sees later changes to a layer. */
export function createEmittedTree(layers: readonly Emitted[], hidden: ReadonlySet<string> = new Set()): VirtualTree {
  const bytesOf = (file: string): Buffer | undefined => layers.findLast((layer) => layer.has(file))?.get(file);
  const withHidden = new Set([...hidden].map((file) => path.dirname(file)));
  const staying = createCachedFileSystem({
    ...disk,
    list(folder) {
      const listing = disk.list(folder);
      if (!listing || !withHidden.has(folder)) return listing;
      return new Map([...listing].filter(([name]) => !hidden.has(path.join(folder, name))));
    },
  });
  const fresh = layers.flatMap((layer) => [...layer.keys()]);
  return {
    fileSystem: createCachedFileSystem({
      ...disk,
      list: withFiles(staying, fresh).list,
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
