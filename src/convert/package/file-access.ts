// The files that a conversion reads: those on disk, or those of a virtual file system.
import fs from "node:fs";
import path from "node:path";
import { decode } from "../../core/encoding";
import { listFiles, type ListOptions } from "../../files/list-files";
import { listVirtualFiles } from "../../files/list-virtual-files";
import { createCachedFileSystem, type EntryKind, type FileSystem } from "../../fs/file-system";
import { readSourceFile, toSourceFile, type SourceFile } from "../../core/source-file";

/** The part of `node:fs` that is needed, as `memfs` has it too. The last three are needed only for writing. */
export interface NodeLikeFileSystem {
  readFileSync(file: string): Uint8Array | string;
  readdirSync(folder: string): readonly unknown[];
  statSync(file: string): { isDirectory(): boolean } | undefined;
  mkdirSync?(folder: string, options: { recursive: true }): unknown;
  writeFileSync?(file: string, content: Uint8Array): unknown;
  unlinkSync?(file: string): unknown;
}

export type VirtualFileSystem = NodeLikeFileSystem | (Omit<FileSystem, "realPath"> & Partial<FileSystem>);

export interface FileAccess {
  fileSystem: FileSystem;
  read(file: string): SourceFile;
  list(options: ListOptions): string[];
}

export function isVirtual(given: VirtualFileSystem | undefined): given is VirtualFileSystem {
  return !!given && !("readFileSync" in given && given.readFileSync === fs.readFileSync);
}

export function createFileAccess(given?: VirtualFileSystem): FileAccess {
  if (!isVirtual(given)) return { fileSystem: createCachedFileSystem(), read: readSourceFile, list: listFiles };
  const readBytes = (file: string): Buffer =>
    Buffer.from("list" in given ? (given.readText(file) ?? "") : given.readFileSync(file));
  const fileSystem = createCachedFileSystem(
    "list" in given
      ? {
          list: (folder) => given.list(folder),
          readText: (file) => given.readText(file),
          realPath: (file) => given.realPath?.(file) ?? file,
        }
      : {
          list: (folder) => orNothing(() => listFolder(given, folder)),
          readText: (file) => orNothing(() => decode(readBytes(file)).text),
          realPath: (file) => file,
        },
  );
  const read = (file: string): SourceFile => toSourceFile(file, readBytes(file));
  return { fileSystem, read, list: (options) => listVirtualFiles(fileSystem, options) };
}

function listFolder(given: NodeLikeFileSystem, folder: string): Map<string, EntryKind> {
  const isFolder = (name: string): boolean | undefined =>
    orNothing(() => given.statSync(path.join(folder, name))?.isDirectory());
  return new Map(
    given
      .readdirSync(folder)
      .map(String)
      .map((name) => [name, isFolder(name) ? "directory" : "file"]),
  );
}

function orNothing<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
