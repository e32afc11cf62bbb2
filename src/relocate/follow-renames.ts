import type { Problem } from "../core/diagnostics";
import { unlessRefused } from "../core/refusals";
import type { Edit } from "../edit/splice";
import { isPackageManifest, isTsconfig } from "../formats/manifests";
import { createCachedFileSystem, type FileSystem } from "../fs/file-system";
import { PACKAGE_FIELDS } from "../project/entries";
import type { Followed } from "./context";
import { createContext, withManifests } from "./create-context";
import { indexProject } from "./layout/project-index";
import { isSearchable, isText } from "./search/old-paths";
import { NO_OUTPUTS } from "./layout/outputs";
import { createReader } from "./edit/reader";
import { createRelocation } from "./moves/relocation";
import { actingDecisions } from "./edit/update-file";
import { followManifest } from "./edit/update-manifests";

export interface Renames {
  fileSystem: FileSystem;
  read(file: string): { text: string };
  root: string;
  /** The files to look in, of any type. */
  files: readonly string[];
  /** Old path to new. */
  renames: ReadonlyMap<string, string>;
}

/** By each file's old path, with offsets in its text as it was read. */
export interface FollowedRenames {
  edits: Map<string, Edit[]>;
  problems: Map<string, { offset: number; problem: Problem }[]>;
}

/**
 * For a command that renames files and sees to their specifiers and to the `PACKAGE_FIELDS` itself: follows all other
 * paths as `move` does, and reports each mention that is left. A file that does not parse is only searched.
 */
export function followRenames({ fileSystem, read, root, files, renames }: Renames): FollowedRenames {
  const followed: FollowedRenames = { edits: new Map(), problems: new Map() };
  if (renames.size === 0) return followed;
  const moves = { entries: new Map(renames), files: [], folders: new Map() };
  const relocation = createRelocation(moves, false, createCachedFileSystem(fileSystem));
  const project = indexProject(relocation.before, root, files);
  const bare = createContext({ relocation, project, outputs: NO_OUTPUTS, options: {}, aliases: [] });
  const context = withManifests(bare, new Map(), [], () => true);
  const reader = createReader(context, true);

  for (const before of files) {
    const text = isSearchable(before) ? unlessRefused(() => read(before).text) : undefined;
    if (text === undefined || !isText(text)) continue;
    const file = { before, after: relocation.fileAt(before) };
    const decide = (): Followed[] => {
      if (!isPackageManifest(before) && !isTsconfig(before)) return reader.decideIn(text, file);
      const isCallers = (field = ""): boolean =>
        isPackageManifest(before) && (PACKAGE_FIELDS.has(field) || field === "publishConfig");
      return followManifest(context, text, file).map(([found, revision]) => [
        found,
        isCallers(found.field) ? {} : revision,
      ]);
    };
    const decisions = unlessRefused(decide) ?? [];
    const acting = actingDecisions(decisions.concat(reader.search.findIn(text, file, decisions)));
    const edits = acting.flatMap(([{ start, end, escape }, { value }]) =>
      value === undefined ? [] : { start, end, text: escape(value) },
    );
    const problems = acting.flatMap(([{ start }, { problem }]) => (problem ? { offset: start, problem } : []));
    if (edits.length > 0) followed.edits.set(before, edits);
    if (problems.length > 0) followed.problems.set(before, problems);
  }
  return followed;
}
