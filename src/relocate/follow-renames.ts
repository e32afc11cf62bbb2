import { unlessRefused } from "../core/refusals";
import { isPackageManifest, isTsconfig } from "../formats/manifests";
import { createCachedFileSystem, type FileSystem } from "../fs/file-system";
import { PACKAGE_FIELDS } from "../project/entries";
import type { Followed } from "./context";
import { createContext, withManifests } from "./create-context";
import { indexProject } from "./layout/project-index";
import { NO_OUTPUTS } from "./layout/outputs";
import { createReader } from "./edit/reader";
import { createRelocation } from "./moves/relocation";
import { planEdits, type PlannedEdits } from "./edit/update-file";
import { followManifest } from "./edit/update-manifests";

export interface Renames {
  fileSystem: FileSystem;
  root: string;
  /** The files that the search for old paths may take a name for. */
  files: readonly string[];
  /** Old path to new. */
  renames: ReadonlyMap<string, string>;
}

/** Takes a file by its old path. */
export type RenameFollower = (file: string, text: string) => PlannedEdits;

/**
 * For a command that renames files and sees to their specifiers and to the `PACKAGE_FIELDS` itself: follows all other
 * paths as `move` does, and reports each mention that is left. A file that does not parse is only searched.
 */
export function createRenameFollower({ fileSystem, root, files, renames }: Renames): RenameFollower {
  const moves = { entries: new Map(renames), files: [], folders: new Map() };
  const relocation = createRelocation(moves, false, createCachedFileSystem(fileSystem));
  const project = indexProject(relocation.before, root, files);
  const bare = createContext({ relocation, project, outputs: NO_OUTPUTS, options: {}, aliases: [] });
  const context = withManifests(bare, new Map(), [], () => true);
  const reader = createReader(context, true);

  return (before, text) => {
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
    return planEdits(decisions.concat(reader.search.findIn(text, file, decisions)));
  };
}
