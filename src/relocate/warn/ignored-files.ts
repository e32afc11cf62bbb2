import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { cached } from "../../core/lazy";
import { isInside, posixRelative } from "../../core/paths";
import { count } from "../../core/words";
import { createGitignore, createIgnorePatterns, type IgnoreTest } from "../../files/gitignore";
import { kindOf } from "../../fs/file-system";
import type { Relocation } from "../moves/relocation";

/** A file that git ignored may hold secrets, and one that it starts to ignore is missing from the next commit. */
export function warnOfIgnoreChanges(relocation: Relocation, root: string): Diagnostic[] {
  const { before, after, entries, alreadyMoved } = relocation;
  /** The outermost entry that is ignored, on the way to a file. */
  function throughFolders(test: IgnoreTest): (file: string, isFolder: boolean) => string | undefined {
    const folders = new Map<string, string | undefined>();
    const find = (file: string, isFolder: boolean): string | undefined => {
      if (file === root || !isInside(root, file)) return undefined;
      return (
        cached(folders, path.dirname(file), (folder) => find(folder, true)) ?? (test(file, isFolder) ? file : undefined)
      );
    };
    return find;
  }
  const [matchedBefore, matchedAfter] = [before, after].map((tree) => throughFolders(createIgnorePatterns(root, tree)));
  // Only git knows what it tracks in spite of a pattern.
  const wasIgnored = alreadyMoved ? matchedBefore! : throughFolders(createGitignore(root));

  const groups = new Map<string, { isExposed: boolean; moves: [string, string][] }>();
  for (const [from, to] of entries) {
    const isFolder = kindOf(before, from) === "directory";
    const [was, is] = [matchedBefore!(from, isFolder), matchedAfter!(to, isFolder)];
    if (!was && !is) continue;
    const isExposed = !is;
    if (isExposed === (wasIgnored(from, isFolder) === undefined)) continue;
    cached(groups, is ?? was!, () => ({ isExposed, moves: [] })).moves.push([from, to]);
  }
  return [...groups.values()].map(({ isExposed, moves }): Diagnostic => {
    const [from, file] = moves[0]!;
    const others = moves.length > 1 ? ` The same goes for ${count(moves.length - 1, "other file")}.` : "";
    const old = posixRelative(root, from);
    const [message, suggestion] = isExposed
      ? [`Git ignored this file as ${old}, and no longer does.`, "Change .gitignore before you commit."]
      : [`Git ignores this file, and did not as ${old}.`, "Change .gitignore, or add the file with `git add --force`."];
    return { code: "ignore-changed", severity: "warning", file, message: message + others, suggestion };
  });
}
