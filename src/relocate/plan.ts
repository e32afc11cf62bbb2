import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { encode } from "../core/encoding";
import { RespecifyError } from "../core/error";
import { foldersAbove, isInNodeModules, isInside } from "../core/paths";
import { findProjectRoot } from "../files/disk";
import { listFiles } from "../files/list-files";
import { createFilter, createMatcher } from "../files/matcher";
import type { Operation, Plan } from "../files/plan";
import { createCachedFileSystem, statOf } from "../resolve/file-system";
import { createSourceTree } from "../resolve/source-tree";
import { createPlannedFileSystem } from "../resolve/planned-file-system";
import { holdsReferences } from "../formats/find-references";
import { isPackageManifest, isTsconfig } from "../formats/manifests";
import { readSourceFile } from "../core/source-file";
import type { Importer, MoveContext } from "./context";
import { collectHints } from "./hints";
import { warnOfBrokenLinks, warnOfLostEntries, warnOfPartedDeclarations, warnOfPartedVariants } from "./left-behind";
import type { MoveOptions, Rename } from "./options";
import { createRelocation, type Relocation } from "./relocation";
import { expandRenames, type Moves } from "./sources";
import { applyVerdicts, createUpdater, type Update } from "./update-file";
import { followManifest, linkedConfigs } from "./update-manifests";

type Edits = Map<string, { before: Buffer; after: Buffer }>;

/** Files go by their old paths here, also when they have been moved already. `cwd` is a real path. */
export function planMove(renames: readonly Rename[], options: MoveOptions, cwd: string): Plan {
  const root = findProjectRoot(cwd);
  const moves = expandRenames(renames, options, cwd, root);
  const relocation = createRelocation(moves, options.alreadyMoved ?? false);
  if (relocation.entries.size === 0 && !options.additionalRequests) return { operations: [], diagnostics: [] };
  const { files, links } = listProject(moves, relocation, root, cwd);
  const hints = collectHints(options, cwd, relocation);
  const diagnostics: Diagnostic[] = [];
  const refusals = new Map<string | undefined, Diagnostic>();
  const edits: Edits = new Map();

  const passes = createFilter(options, cwd);
  const isIgnored = createMatcher(options.ignore, cwd);
  function rewrite(file: string, update: (text: string, importer: Importer) => Update): string | undefined {
    const importer = { before: file, after: relocation.fileAt(file) };
    const isMoved = importer.after !== file;
    if (isMoved && (isIgnored(file) || isIgnored(importer.after))) return undefined;
    const present = relocation.presentOf(file);
    if (!passes(present)) {
      const message = "The file is moved, but --include or --exclude keeps its own references from being updated.";
      if (isMoved) diagnostics.push({ code: "not-updated", severity: "warning", file: importer.after, message });
      return undefined;
    }
    try {
      const source = readSourceFile(present);
      const { text, diagnostics: found } = update(source.text, importer);
      for (const diagnostic of found) diagnostics.push(diagnostic);
      if (text !== source.text)
        edits.set(file, { before: source.bytes, after: encode(text, source.encoding, present) });
      return text;
    } catch (error) {
      if (!(error instanceof RespecifyError)) throw error;
      // All are named at once, so that one --exclude can cover them.
      for (const reason of error.diagnostics) refusals.set(reason.file, reason);
      return undefined;
    }
  }

  const packageRoots = files.filter(isPackageManifest).map((manifest) => path.dirname(manifest));
  const movedRoots = packageRoots.map((folder) => path.dirname(relocation.fileAt(path.join(folder, "package.json"))));
  const before = createSourceTree(relocation.before, packageRoots, (warning) => diagnostics.push(warning));

  // Manifests come first, because what they say afterwards decides which specifiers are still right.
  const bare: MoveContext = { relocation, before, after: createSourceTree(relocation.after, []), options };
  const known = new Set(files);
  const manifests = new Set(files.filter((file) => isPackageManifest(file) || isTsconfig(file)));
  const texts = new Map<string, string>();
  for (const manifest of manifests) {
    const updated = rewrite(manifest, (text, file) => {
      for (const config of linkedConfigs(bare, text, manifest)) if (known.has(config)) manifests.add(config);
      const replacements = hints.get(manifest)?.replacements;
      const verdicts = followManifest(bare, text, file).map(([reference, verdict]) => {
        const value = reference.frozen ? undefined : replacements?.get(reference.value);
        return [reference, value === undefined ? verdict : { value }] as const;
      });
      return applyVerdicts(text, file.after, verdicts);
    });
    if (updated !== undefined) texts.set(relocation.fileAt(manifest), updated);
  }

  const after = createSourceTree(
    createCachedFileSystem(createPlannedFileSystem(relocation.after, new Map(), texts)),
    movedRoots,
  );
  const update = createUpdater({ relocation, before, after, options });
  const plugins = [...(options.parsers ?? []), ...(options.mods ?? [])];
  const hinted = [...hints.keys()].filter((file) => isHintUsable(file, relocation, root));
  const readable = [...new Set([...files, ...hinted])].filter(
    (file) =>
      !manifests.has(file) &&
      (holdsReferences(relocation.presentOf(file)) ||
        hints.has(file) ||
        plugins.some((plugin) => plugin.when(relocation.fileAt(file)))),
  );
  readable.forEach((file, done) => {
    options.onProgress?.({ phase: "Reading", done, total: readable.length });
    rewrite(file, (text, importer) => update(text, importer, hints.get(file)));
  });

  if (refusals.size > 0) throw new RespecifyError([...refusals.values()]);

  const leftovers = [
    warnOfBrokenLinks(links, relocation),
    warnOfPartedDeclarations(files, relocation),
    warnOfPartedVariants(files, relocation),
    warnOfLostEntries(relocation, after.fileSystem),
  ];
  return { operations: toOperations(relocation, edits), diagnostics: diagnostics.concat(...leftovers) };
}

function toOperations({ entries, alreadyMoved, presentOf }: Relocation, edits: Edits): Operation[] {
  const moves = alreadyMoved ? [] : [...entries];
  const inPlace = [...edits].filter(([file]) => alreadyMoved || !entries.has(file));
  return [
    ...moves.map(([from, file]): Operation => ({ type: "move", from, file, ...edits.get(from) })),
    ...inPlace.map(([file, edit]): Operation => ({ type: "edit", file: presentOf(file), ...edit })),
  ];
}

/** The project's files by their old paths, and its links by their present ones. What was named counts even if git ignores it. */
function listProject(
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
function isHintUsable(file: string, relocation: Relocation, root: string): boolean {
  return (
    isInside(root, file) &&
    !isInNodeModules(file.slice(root.length)) &&
    statOf(relocation.presentOf(file))?.isFile() === true
  );
}
