import type { Diagnostic } from "../core/diagnostics";
import type { FileSystem } from "../fs/file-system";
import { isDeclaration } from "../core/extensions";
import type { SourceFile } from "../core/source-file";
import { MAY_BUILD } from "../formats/built-paths";
import { findScope } from "../project/packages";
import type { PlannedEdits } from "../relocate/edit/update-file";
import { createRenameFollower, type RenameFollower } from "../relocate/follow-renames";
import { dialectOf, parseCode } from "../scan/parse";
import type { TextSite } from "../scan/text-site";
import type { OutputNames } from "./names";
import type { OutputTree } from "./tree";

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

/** `tsc` leaves a `/// <reference path>` in its output, where it means nothing. */
const QUOTED_CODE_NAME = /\.[cm]?[jt]sx?(?=["'`](?! ?\/>))/g;

/** Returns a function that follows a file's paths to renamed files, apart from its specifiers, as `move` does. */
export function createPathFollower(
  { fileSystem, cwd }: OutputTree,
  names: OutputNames,
): (source: SourceFile, sites: readonly TextSite[]) => PlannedEdits {
  let follow: RenameFollower | undefined;
  return ({ file, text }, sites) => {
    // Most files name code only in their specifiers, and need no parse.
    const ends = new Set(sites.map(({ first, last }) => (last ?? first)?.end));
    const hasName = [...text.matchAll(QUOTED_CODE_NAME)].some(
      ({ 0: found, index }) => !ends.has(index + found.length) && !isInProse(text, index),
    );
    if (isDeclaration(file) || !(hasName || MAY_BUILD.test(text))) return { edits: [], problems: [] };
    const root = findScope(fileSystem, cwd)?.root ?? cwd;
    follow ??= createRenameFollower({ fileSystem, root, files: [], renames: names.renames() });
    const { edits, problems } = follow(file, text);
    // In output, only a whole string can break. A comment or a sentence cannot.
    const comments = problems.length > 0 ? parseCode(text, { dialect: dialectOf(file), file }).comments! : [];
    const isString = (at: number): boolean =>
      /["'`}]/.test(text[at - 1]!) && !comments.some(({ start, end }) => start! <= at && at < end!);
    return { edits, problems: problems.filter(([at]) => isString(at)) };
  };
}

/** Whether the line starts as a comment does, and holds no type's `import`. */
function isInProse(text: string, at: number): boolean {
  const lead = text.slice(Math.max(0, at - 300), at);
  return /(?:^|\n)[ \t]*(?:\/\/|\/?\*)(?:(?!\*\/|import\(|@import).)*$/.test(lead);
}
