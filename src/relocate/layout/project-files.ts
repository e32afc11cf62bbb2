import { foldersAbove, isInNodeModules, isInside } from "../../core/paths";
import { listFiles } from "../../files/list-files";
import { statOf } from "../../fs/file-system";
import type { Relocation } from "../moves/relocation";
import type { Moves } from "../moves/sources";

/** The project's files by their old paths, and its links by their present ones. What was named counts even if git ignores it. */
export function listProject(
  moves: Moves,
  relocation: Relocation,
  root: string,
  cwd: string,
): { files: string[]; links: string[] } {
  const links = new Set<string>();
  const list = (inputs: string[]): string[] =>
    listFiles({ cwd: root, inputs, gitignore: true, snapshot: relocation.disk, onLink: (link) => links.add(link) });
  const found = list([root]);
  const walked = foldersAbove(found);
  const named = [...moves.folders].map(([from, to]) => (relocation.alreadyMoved ? to : from));
  const files = found.concat(list([cwd, ...named].filter((folder) => !walked.has(folder)))).map(relocation.originOf);
  return { files: [...new Set(files.concat(moves.files))], links: [...links] };
}

/** A bundler's graph also holds installed and virtual modules. */
export function isHintUsable(file: string, relocation: Relocation, root: string): boolean {
  return (
    isInside(root, file) &&
    !isInNodeModules(file.slice(root.length)) &&
    statOf(relocation.presentOf(file))?.isFile() === true
  );
}
