import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { unlessRefused } from "../core/refusals";
import { isPackageManifest } from "../formats/manifests";
import type { Alias } from "../project/aliases";
import { createCachedFileSystem } from "../fs/file-system";
import { findScope } from "../project/packages";
import { createPlannedFileSystem } from "../fs/planned-file-system";
import { createSourceTree } from "../resolve/find/source-tree";
import type { MoveContext } from "./context";
import type { ProjectIndex } from "./layout/project-index";
import type { MoveSettings } from "./options";
import type { Outputs } from "./layout/outputs";
import { withToolAliases } from "./layout/project-tree";
import { createReader, type Reader } from "./edit/reader";
import { withOutputs, type Relocation } from "./moves/relocation";
import { applyRevisions } from "./edit/update-file";

export interface ContextSources {
  relocation: Relocation;
  project: ProjectIndex;
  outputs: Outputs;
  options: MoveSettings;
  /** The aliases that the user gave. */
  aliases: readonly Alias[];
  onWarning?: (warning: Diagnostic) => void;
}

/** A context for manifests, which need only the files' places. */
export function createContext({
  relocation: moves,
  project,
  outputs,
  options,
  aliases,
  onWarning,
}: ContextSources): MoveContext {
  const relocation = withOutputs(moves, outputs.paths);
  const before = withToolAliases(createSourceTree(relocation.before, project.packageRoots, onWarning), {
    given: aliases,
    files: () => project.files,
    packageRootOf: project.packageRootOf,
    textOf: relocation.before.readText,
    isDependency: project.isDependency,
  });
  const after = { ...createSourceTree(relocation.after, []), toolAliasesOf: () => [] };
  return { ...project, relocation, before, after, outputs, options };
}

/**
 * A context for every other file. What manifests and configs say after the move decides which specifiers are still
 * right: `texts` holds the new text of the manifests by their new paths, and `isEdited` tells the configs that follow.
 */
export function withManifests(
  context: MoveContext,
  texts: ReadonlyMap<string, string>,
  aliases: readonly Alias[],
  isEdited: (file: string) => boolean,
): MoveContext {
  const { relocation, files, packageRoots, isDependency } = context;
  const fileSystem = createCachedFileSystem(createPlannedFileSystem(relocation.after, new Map(), texts));
  const roots = packageRoots.map((folder) => path.dirname(relocation.fileAt(path.join(folder, "package.json"))));
  const origins = new Map<string, string>();
  let reader: Reader | undefined;

  function textOf(config: string): string | undefined {
    const [text, origin] = [fileSystem.readText(config), origins.get(config)!];
    if (text === undefined || isPackageManifest(config) || !isEdited(origin)) return text;
    const decisions = unlessRefused(() =>
      (reader ??= createReader(context)).decideIn(text, { before: origin, after: config }),
    );
    return applyRevisions(text, config, decisions ?? []).text;
  }

  const after = withToolAliases(createSourceTree(fileSystem, roots), {
    given: aliases.map((alias) => ({ ...alias, targets: alias.targets.map(relocation.placeAt) })),
    files() {
      for (const file of files) origins.set(relocation.fileAt(file), file);
      return origins.keys();
    },
    packageRootOf: (file) => findScope(fileSystem, path.dirname(file))?.root ?? context.root,
    textOf,
    isDependency,
  });
  return { ...context, after };
}
