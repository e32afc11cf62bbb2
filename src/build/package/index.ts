// Brings package.json in line with a build, and says what that changes for the package's users.
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Diagnostic } from "../../core/diagnostics";
import { encode } from "../../core/encoding";
import { isCode } from "../../core/extensions";
import { once } from "../../core/lazy";
import { readSourceFile, type SourceFile } from "../../core/source-file";
import { isRecord } from "../../core/validate";
import { starPattern } from "../../core/words";
import { applyEdits } from "../../edit/splice";
import { setJsonFields } from "../../formats/json-fields";
import { createCachedFileSystem, type FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { withFiles } from "../../fs/planned-file-system";
import { offerOf } from "../../output/check/entries";
import { linkTree } from "../../output/check/linked-tree";
import { pathsIn } from "../../project/entries";
import type { Package } from "../../project/packages";
import type { Build } from "../build";
import type { Emitted } from "../emitted-tree";
import { compareOffers, comparePacked, IMPLIED_MAIN, type PackageState } from "./compare";
import { withDeclaredEntries } from "./declared";
import { createEntries } from "./entries";
import { findGuessedMain, findMainStem, hasEntryFields, proposeFields } from "./fields";
import { proposeFiles } from "./published";
import { checkLaunchFiles, findStaleWords, scriptsWith } from "./scripts";
import { findStalePaths, placeDifferences, warnOfStaleWords } from "./stale";
import { checkWrappers } from "./wrappers";

export interface ManifestUpdate {
  /** All entry fields as they should be, and the fields that are not so yet. */
  fields: Record<string, unknown>;
  changed: Record<string, unknown>;
  /** With `writeExports`, if anything changes. */
  edit?: { before: SourceFile; after: Buffer };
  /** The built files that `bin` names. */
  commands: string[];
  diagnostics: Diagnostic[];
}

type Manifest = Package["manifest"];

/** A monorepo's packages often name their sources, and keep the published paths in `publishConfig`. */
function entryHolder(manifest: Manifest): Manifest {
  return isRecord(manifest.publishConfig) && hasEntryFields(manifest.publishConfig) ? manifest.publishConfig : manifest;
}

/** `treeAfter` shows the disk with these files written, and the old output removed. */
export function updateManifest(
  build: Build,
  scope: Package,
  files: Emitted,
  treeAfter: Build["treeOf"],
): ManifestUpdate {
  const { settings } = build;
  const { root, manifest } = scope;
  const source = readSourceFile(path.join(root, "package.json"));
  const tree = treeAfter(files);
  const linked = linkTree(tree, {});
  const disks = { before: withFiles(createCachedFileSystem(), build.emitted.keys()), after: tree.fileSystem };
  const entries = createEntries(build, root, files, disks.after);

  const holder = entryHolder(manifest);
  const wanted = entries.speaksForAll ? withDeclaredEntries(entries, holder, settings, manifest) : holder;
  const hasFields = entries.speaksForAll || hasEntryFields(holder);
  const fields = hasFields ? proposeFields(entries, holder, wanted, disks.before) : {};
  // As private, so that files count which npm does not pack yet.
  const planned = { root, manifest: { ...holder, ...fields, name: manifest.name, private: true, publishConfig: {} } };
  const reached = once(() => [...offerOf(linked, planned).reached()]);
  const named = pathsIn({ manifest: fields }, Object.keys(fields)).map((entry) => path.resolve(root, entry));
  const needed = once(() => neededFiles(files, [...named.filter((file) => files.has(file)), ...reached()]));
  const list = entries.speaksForAll
    ? proposeFiles(build, entries, scope, { ...disks, files: [...files.keys()], needed })
    : undefined;
  const words = findStaleWords(entries, source.text, disks.before, disks.after);
  const changed = {
    ...(list && { files: list }),
    ...changedEntryFields(manifest, fields),
    ...scriptsWith(source.text, words),
  };

  const edits = settings.writeExports ? setJsonFields(source.text, changed, "scripts") : [];
  const result = { file: source.file, text: applyEdits(source.text, edits) };
  const bytes = edits.length > 0 ? encode(result.text, source.encoding, source.file) : undefined;
  const finalTree = bytes ? treeAfter(files, new Map([[source.file, bytes]])) : tree;
  const stateOf = (own: Manifest, fileSystem: FileSystem): PackageState => ({
    root,
    manifest: { ...own, ...entryHolder(own) },
    fileSystem,
  });
  const isMainImplied = (holder.main ?? holder.exports) == null && entries.exists(IMPLIED_MAIN);
  const before = stateOf({ ...manifest, ...(isMainImplied && { main: IMPLIED_MAIN }) }, disks.before);
  const comparison = { build, entries, before, after: stateOf({ ...manifest, ...(bytes && changed) }, disks.after) };
  const differences = [
    ...(bytes ? [...compareOffers(comparison, linked.linker), ...findGuessedMain(entries, wanted)] : []),
    ...comparePacked(comparison, needed),
  ];

  const commands = stringsIn(fields.bin)
    .map((entry) => path.resolve(root, entry))
    .filter((file) => files.has(file));
  const ownFiles = named.filter((file) => !files.has(file) && !file.endsWith(".json") && !entries.stemOf(file));
  const hasWrappers = ownFiles.length > 0 || (fields.main ?? fields.exports) === undefined;
  const wrappers = hasWrappers ? [...new Set([...reached(), ...ownFiles.filter(isCode)])] : [];
  const diagnostics = [
    ...findStalePaths(result, finalTree.fileSystem, entries, bytes ? {} : changed),
    ...warnOfStaleWords(result, bytes ? findStaleWords(entries, result.text, disks.before, disks.after) : words),
    ...checkLaunchFiles(entries, disks.before, disks.after),
    ...checkWrappers(entries, finalTree, disks.before, wrappers),
    ...placeDifferences(finalTree.fileSystem, root, differences),
  ];
  return { fields, changed, edit: bytes && { before: source, after: bytes }, commands, diagnostics };
}

function changedEntryFields(manifest: Manifest, fields: Manifest): Manifest {
  const holder = entryHolder(manifest);
  const differing = Object.entries(fields).filter(([name, value]) => !isDeepStrictEqual(value, holder[name]));
  return holder === manifest || differing.length === 0
    ? Object.fromEntries(differing)
    : { publishConfig: { ...holder, ...fields } };
}

/** A package with no entry points may load any of its code. Each folder of a format needs its package.json. */
function neededFiles(files: Emitted, reached: readonly string[]): string[] {
  const code = reached.length > 0 ? reached : [...files.keys()].filter(isCode);
  return [...code, ...[...files.keys()].filter((file) => path.basename(file) === "package.json")];
}

/** Returns a test of whether an emitted file is an entry point for importers. */
export function createEntryTest(build: Build, fileSystem: FileSystem): (file: string) => boolean {
  const { setup, emitted, settings } = build;
  const { root = setup.folder, manifest = {} } = setup.scope ?? {};
  const { outDir, declarationDir = outDir } = setup;
  const asEmitted = {
    ...build,
    formats: [],
    settings: { ...settings, writeExports: true },
    setup: { ...setup, halves: [{ outDir, declarationDir }] },
  };
  const entries = createEntries(asEmitted, root, emitted, fileSystem);
  const holder = withDeclaredEntries(entries, entryHolder(manifest), settings, manifest);
  const stems = [
    findMainStem(entries, holder),
    ...stringsIn(holder.exports).map((target) => entries.stemOf(target, true)),
  ];
  const matchers = stems.filter((stem) => stem !== undefined).map(starPattern);
  return (file) => matchers.length === 0 || matchers.some((matcher) => matcher.test(entries.stemOf(file) ?? ""));
}
