// The files that a conversion reads: those on disk, or those of a virtual file system.
import fs from "node:fs";
import path from "node:path";
import { decode } from "../../../core/encoding";
import { listFiles, type ListOptions } from "../../../project/list-files";
import { createFilter, createMatcher, isGlob, parseGlob } from "../../../project/matcher";
import { createCachedFileSystem, kindOf, type EntryKind, type FileSystem } from "../../../resolve/file-system";
import { readSourceFile, toSourceFile, type SourceFile } from "../../../text/source-file";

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

export interface Workspace {
  fileSystem: FileSystem;
  read(file: string): SourceFile;
  list(options: ListOptions): string[];
}

export function isVirtual(given: VirtualFileSystem | undefined): given is VirtualFileSystem {
  return !!given && !("readFileSync" in given && given.readFileSync === fs.readFileSync);
}

export function createWorkspace(given?: VirtualFileSystem): Workspace {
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

/** The folder that an input starts from, and whether the input is a single file. */
export function rootOfInput(fileSystem: FileSystem, input: string, cwd: string): { root: string; isFile: boolean } {
  const named = path.resolve(cwd, input);
  const kind = kindOf(fileSystem, named);
  if (!kind && isGlob(input, cwd)) return { root: parseGlob(input, cwd).base, isFile: false };
  return kind === "file" ? { root: path.dirname(named), isFile: true } : { root: named, isFile: false };
}

function listVirtualFiles(fileSystem: FileSystem, options: ListOptions): string[] {
  const { cwd, inputs, accept } = options;
  const [matches, passes] = [createMatcher(inputs, cwd), createFilter(options, cwd)];
  const folders = new Set(
    inputs.filter((input) => !input.startsWith("!")).map((input) => rootOfInput(fileSystem, input, cwd).root),
  );
  const named = inputs.map((input) => path.resolve(cwd, input)).filter((file) => kindOf(fileSystem, file));
  const isNamed = createMatcher(named, cwd);
  const files: string[] = [];
  for (const folder of folders) {
    for (const [name, kind] of fileSystem.list(folder) ?? []) {
      const file = path.join(folder, name);
      if (name === "node_modules" || name === ".git") continue;
      if (kind === "directory") folders.add(file);
      else if ((matches(file) || isNamed(file)) && passes(file) && (accept?.(file) ?? true)) files.push(file);
    }
  }
  return files.sort();
}
