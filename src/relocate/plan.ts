import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { findProjectRoot } from "../files/disk";
import type { Operation, Plan } from "../files/plan";
import { isPackageManifest, isTsconfig } from "../formats/manifests";
import { aliasesFromOption } from "../project/aliases";
import type { Followed } from "./context";
import { warnOfConventions } from "./warn/conventions";
import { createContext, withManifests } from "./create-context";
import { createProjectEditor, type Edits } from "./edit/project-editor";
import { warnOfMovedAliases } from "./follow/foreign-aliases";
import { collectHints } from "./moves/hints";
import { warnOfIgnoreChanges } from "./warn/ignored-files";
import { indexProject } from "./layout/project-index";
import {
  warnOfBrokenLinks,
  warnOfLostEntries,
  warnOfMovedWorkspaces,
  warnOfPartedDeclarations,
  warnOfPartedVariants,
} from "./warn/left-behind";
import { warnOfLeftTsconfigs, warnOfUnpublished } from "./warn/lists";
import { createOldPathSearch, isSearchable } from "./search/old-paths";
import type { MoveSettings, Rename } from "./options";
import { findOutputs, NO_OUTPUTS, noteRebuild } from "./layout/outputs";
import { isHintUsable, listProject } from "./layout/project-files";
import { createRelocation, type Relocation } from "./moves/relocation";
import { expandRenames } from "./moves/sources";
import { applyRevisions, createUpdater } from "./edit/update-file";
import { followManifest, linkedConfigs } from "./edit/update-manifests";

/** Files go by their old paths here, also when they have been moved already. `cwd` is a real path. */
export function planMove(renames: readonly Rename[], options: MoveSettings, cwd: string): Plan {
  const root = findProjectRoot(cwd);
  const moves = expandRenames(renames, options, cwd, root);
  const relocation = createRelocation(moves, options.alreadyMoved ?? false);
  if (relocation.entries.size === 0 && !options.additionalRequests) return { operations: [], diagnostics: [] };
  const { files, links } = listProject(moves, relocation, root, cwd);
  const hints = collectHints(options, cwd, relocation);
  const project = indexProject(relocation.before, root, files);
  const outputs = findOutputs(relocation, project);
  const givenAliases = aliasesFromOption(options.alias ?? {}, [cwd]);
  const aliases = [...givenAliases, ...(options.storedAliases ?? [])].filter(({ targets }) =>
    path.isAbsolute(targets[0]!),
  );
  const notes = new Map<string, Diagnostic>();
  const onWarning = (warning: Diagnostic): void => {
    // What an unrelated tsconfig lacks is no concern of this move.
    if (relocation.entriesBelow(path.dirname(warning.file ?? root)).length > 0)
      notes.set(`${warning.file} ${warning.message}`, warning);
  };
  const bare = createContext({ relocation, project, outputs, options, aliases, onWarning });
  const editor = createProjectEditor(relocation, options, cwd);

  // Manifests come first, because what they say afterwards decides which specifiers are still right.
  const search = createOldPathSearch(bare);
  const manifests = new Set(files.filter((file) => isPackageManifest(file) || isTsconfig(file)));
  const texts = new Map<string, string>();
  for (const manifest of manifests) {
    const updated = editor.rewrite(manifest, bare, (text, file) => {
      for (const config of linkedConfigs(bare, text, manifest)) if (project.files.has(config)) manifests.add(config);
      const replacements = hints.get(manifest)?.replacements;
      const decisions = followManifest(bare, text, file).map(([reference, revision]): Followed => {
        const value = reference.frozen ? undefined : replacements?.get(reference.value);
        return [reference, value === undefined ? revision : { value }];
      });
      return applyRevisions(text, file.after, decisions.concat(search.findIn(text, file, decisions)));
    });
    if (updated !== undefined) texts.set(relocation.fileAt(manifest), updated);
  }

  const context = withManifests(bare, texts, aliases, editor.mayEdit);
  const update = createUpdater(context);
  // The next build rewrites the output, so within it we follow only the files that move now.
  const sources = { relocation, project, outputs: NO_OUTPUTS, options, aliases };
  let inOutput: typeof update | undefined;
  const plugins = [...(options.parsers ?? []), ...(options.mods ?? [])];
  const hinted = [...hints.keys()].filter((file) => isHintUsable(file, relocation, root));
  const readable = [...new Set([...files, ...hinted])].filter(
    (file) =>
      !manifests.has(file) &&
      file !== options.map?.file &&
      (isSearchable(file) || hints.has(file) || plugins.some((plugin) => plugin.when(relocation.fileAt(file)))),
  );
  readable.forEach((file, done) => {
    options.onProgress?.({ phase: "Reading", done, total: readable.length });
    const updater = outputs.isOutput(file)
      ? (inOutput ??= createUpdater(withManifests(createContext(sources), texts, aliases, editor.mayEdit), false))
      : update;
    editor.rewrite(file, context, (text, importer) => updater(text, importer, hints.get(file)));
  });

  const { edits, diagnostics } = editor.finish();
  const warnings = [
    warnOfBrokenLinks(links, relocation),
    warnOfPartedDeclarations(files, relocation),
    warnOfPartedVariants(files, relocation),
    moves.warnings,
    warnOfLostEntries(relocation, context.after.fileSystem),
    warnOfLeftTsconfigs(
      context,
      files.filter((file) => isTsconfig(file) && editor.mayEdit(file)),
    ),
    warnOfUnpublished(
      context,
      files.filter((file) => isPackageManifest(file) && editor.mayEdit(file)),
    ),
    warnOfIgnoreChanges(relocation, root),
    warnOfMovedAliases(context, givenAliases),
    warnOfConventions(context, edits),
    warnOfMovedWorkspaces(context),
    noteRebuild(outputs),
  ];
  // A base that is not installed or generated yet matters only if an import was left for want of its aliases.
  const lacksAliases = diagnostics.some(({ code }) => code === "unknown-alias");
  const said = [...notes.values()].filter(({ code }) => code !== "missing-tsconfig" || lacksAliases);
  return { operations: toOperations(relocation, edits), diagnostics: said.concat(diagnostics, ...warnings) };
}

function toOperations({ entries, alreadyMoved, presentOf }: Relocation, edits: Edits): Operation[] {
  const moves = alreadyMoved ? [] : [...entries];
  const inPlace = [...edits].filter(([file]) => alreadyMoved || !entries.has(file));
  return [
    ...moves.map(([from, file]): Operation => ({ type: "move", from, file, ...edits.get(from) })),
    ...inPlace.map(([file, edit]): Operation => ({ type: "edit", file: presentOf(file), ...edit })),
  ];
}
