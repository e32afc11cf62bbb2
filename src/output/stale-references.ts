import path from "node:path";
import type { Diagnostic, Problem } from "../core/diagnostics";
import type { FileSystem } from "../fs/file-system";
import { findFolderPaths } from "../formats/folder-paths";
import type { SourceFile } from "../core/source-file";
import type { OutputNames } from "./names";

/** Warns of each symbolic link to a file which is renamed away. */
export function findBrokenLinks(
  fileSystem: FileSystem,
  links: readonly string[],
  renames: ReadonlyMap<string, string>,
): Diagnostic[] {
  const gone = new Set(links.length > 0 ? [...renames.keys()].map(fileSystem.realPath) : []);
  const problem = {
    code: "broken-link",
    message: "This link leads to a file that is renamed.",
    suggestion: "Make it again.",
  };
  return links
    .filter((link) => gone.has(fileSystem.realPath(link)))
    .map((file) => ({ ...problem, severity: "warning", file }));
}

/** The paths that a file builds from `__dirname`, by offset, where they lead to a file that is renamed. */
export function findPathsToRenamed({ file, text }: SourceFile, names: OutputNames): [number, Problem][] {
  return findFolderPaths(text).flatMap(({ value, start }): [number, Problem][] => {
    const named = path.resolve(path.dirname(file), value);
    const nameAfter = (target: string): string => path.basename(names.destinationOf(target));
    const target = [named, `${named}.js`].find((candidate) => nameAfter(candidate) !== path.basename(candidate));
    if (target === undefined) return [];
    const message = `This path is computed from the file's folder, and what it names becomes ${nameAfter(target)}.`;
    return [
      [
        start,
        { code: "not-followed", message, suggestion: "Use `require.resolve`, or `new URL(…, import.meta.url)`." },
      ],
    ];
  });
}
