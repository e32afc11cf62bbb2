import path from "node:path";
import { readSourceFile, toSourceFile, type SourceFile } from "../core/source-file";
import type { VirtualTree } from "../output/tree";
import { createCachedFileSystem, disk } from "../fs/file-system";
import { withFiles } from "../fs/planned-file-system";

/** Files that are not written yet, by the path that each is meant for. */
export type Emitted = Map<string, Buffer>;

/** Both halves, and the check, read the same content. */
const sources = new WeakMap<Buffer, SourceFile>();

function decoded(file: string, bytes: Buffer): SourceFile {
  const source = sources.get(bytes) ?? toSourceFile(file, bytes);
  sources.set(bytes, source);
  return source.file === file ? source : { ...source, file };
}

/** Reads these files, and others from the disk. It also sees later changes to a layer. */
export function readerOf(layers: readonly Emitted[]): VirtualTree["read"] {
  return (file) => {
    const bytes = bytesIn(layers, file);
    return bytes ? decoded(file, bytes) : readSourceFile(file);
  };
}

function bytesIn(layers: readonly Emitted[], file: string): Buffer | undefined {
  return layers.findLast((layer) => layer.has(file))?.get(file);
}

/** The disk with these files on top, and without the `hidden` ones. */
export function createEmittedTree(layers: readonly Emitted[], hidden: ReadonlySet<string> = new Set()): VirtualTree {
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
      realPath: (file) => (bytesIn(layers, file) ? file : disk.realPath(file)),
      readText(file) {
        const bytes = bytesIn(layers, file);
        return bytes ? decoded(file, bytes).text : disk.readText(file);
      },
    }),
    read: readerOf(layers),
  };
}
