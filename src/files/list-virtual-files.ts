import path from "node:path";
import { kindOf, type FileSystem } from "../fs/file-system";
import type { ListOptions } from "./list-files";
import { createFilter, createMatcher, isGlob, parseGlob } from "./matcher";

/** The folder that an input starts from, and whether the input is a single file. */
export function rootOfInput(fileSystem: FileSystem, input: string, cwd: string): { root: string; isFile: boolean } {
  const named = path.resolve(cwd, input);
  const kind = kindOf(fileSystem, named);
  if (!kind && isGlob(input, cwd)) return { root: parseGlob(input, cwd).base, isFile: false };
  return kind === "file" ? { root: path.dirname(named), isFile: true } : { root: named, isFile: false };
}

/** `listFiles`, for files that are not on disk. */
export function listVirtualFiles(fileSystem: FileSystem, options: ListOptions): string[] {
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
