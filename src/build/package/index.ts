// Brings package.json in line with a build.
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Diagnostic } from "../../core/diagnostics";
import { encode } from "../../core/encoding";
import { isCode } from "../../core/extensions";
import { isInside } from "../../core/paths";
import { readSourceFile, type SourceFile } from "../../core/source-file";
import { isRecord } from "../../core/validate";
import { applyEdits } from "../../edit/splice";
import { setJsonFields } from "../../formats/json-fields";
import type { FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import type { Package } from "../../project/packages";
import type { Emitted } from "../emitted-tree";
import { formatByName } from "../formats";
import type { Build } from "../build";
import { formatOfFolder, outDirsOfSetup } from "../setup";
import { createEntries, type Entries } from "./entries";
import { findMainStem, hasEntryFields, proposeFields } from "./fields";
import { createModuleIndex, matcherOfStem } from "./modules";
import { proposeFiles } from "./published";
import { findMissingPaths, findReplacedPaths, findStaleWrappers, warnOfLostBundles } from "./stale";

export interface ManifestUpdate {
  /** All entry fields as they should be, and those of them that are not so yet. */
  fields: Record<string, unknown>;
  changed: Record<string, unknown>;
  /** With `writeExports`, if anything changes. */
  edit?: { before: SourceFile; after: Buffer };
  /** The built files that `bin` names. */
  commands: string[];
  diagnostics: Diagnostic[];
}

/** A monorepo's packages often name their sources, and keep the published paths in `publishConfig`. */
function entryHolder({ manifest }: Package): Record<string, unknown> {
  return isRecord(manifest.publishConfig) && hasEntryFields(manifest.publishConfig) ? manifest.publishConfig : manifest;
}

/** `treeAfter` shows the disk with these files written, and the old output removed. */
export function updateManifest(
  build: Build,
  scope: Package,
  files: Emitted,
  treeAfter: Build["treeOf"],
): ManifestUpdate {
  const { setup, settings, formats } = build;
  const { root, manifest } = scope;
  const built = formats.length > 0 ? formats : ([build.isEsm ? "esm" : "cjs"] as const);
  const index = createModuleIndex(setup, files, build.pathMap);
  const tree = treeAfter(files);
  const outDirs = outDirsOfSetup(setup);
  const isInOutput = (file: string): boolean => outDirs.some((outDir) => isInside(outDir, path.resolve(root, file)));
  // One package may be put together by several builds. One that is not dual speaks only of its own folder.
  const speaksForAll = formats.length > 1 || Boolean(settings.writeExports);
  const all = createEntries(root, index, built, formatOfFolder(root), tree.fileSystem);
  const entries = speaksForAll ? all : restrict(all, isInOutput);

  const holder = entryHolder(scope);
  const fields = speaksForAll || hasEntryFields(holder) ? proposeFields(entries, holder, index.stems) : {};
  const differing = Object.entries(fields).filter(([name, value]) => !isDeepStrictEqual(value, holder[name]));
  const entryPaths = stringsIn(["main", "module", "types", "bin", "exports"].map((name) => fields[name]));
  const published = speaksForAll
    ? proposeFiles(tree.fileSystem, scope, outDirs, [...files.keys()], entryPaths)
    : undefined;
  const isAtTop = holder === manifest || differing.length === 0;
  const changed = {
    ...(published && { files: published }),
    ...(isAtTop ? Object.fromEntries(differing) : { publishConfig: { ...holder, ...fields } }),
  };

  const before = readSourceFile(path.join(root, "package.json"));
  const edits = settings.writeExports ? setJsonFields(before.text, changed, "scripts") : [];
  const after = edits.length > 0 ? encode(applyEdits(before.text, edits), before.encoding, before.file) : undefined;
  const replaced = after ? new Map<string, Diagnostic[]>() : findReplacedPaths(before, changed, entries, files);
  const isConcerned = (file: string): boolean =>
    !replaced.has(file) &&
    (speaksForAll ||
      (isInOutput(file) &&
        isCode(file) &&
        built.includes(formatByName(file) ?? (formats.length > 0 ? all.own : built[0]!))));
  const commands = stringsIn(fields.bin)
    .map((entry) => path.resolve(root, entry))
    .filter((file) => files.has(file));
  return {
    fields,
    changed,
    edit: after && { before, after },
    commands,
    diagnostics: [
      ...[...replaced.values()].flat(),
      ...findMissingPaths(after ? treeAfter(files, new Map([[before.file, after]])) : tree, root, isConcerned),
      ...(formats.length > 1 ? findStaleWrappers(tree, root, entryPaths, all, files) : []),
      ...(settings.writeExports
        ? commands.filter((file) => !String(files.get(file)).startsWith("#!")).map(warnOfNoShebang)
        : []),
      ...(after ? warnOfLostBundles(before.file, holder, fields) : []),
    ],
  };
}

function warnOfNoShebang(file: string): Diagnostic {
  const message = "`bin` names this file, and it has no shebang, so a shell cannot start it.";
  const suggestion = "Make `#!/usr/bin/env node` the first line of its source.";
  return { code: "no-shebang", severity: "warning", file, message, suggestion };
}

/** All other paths then count as files of the user's own. */
function restrict(entries: Entries, isOurs: (written: string) => boolean): Entries {
  return {
    ...entries,
    stemOf: (written) => (isOurs(written) ? entries.stemOf(written) : undefined),
    exists: (written) => !isOurs(written) || entries.exists(written),
  };
}

/** Returns a test of whether an emitted file is an entry point for importers. */
export function createEntryTest(
  { setup, emitted, pathMap }: Pick<Build, "setup" | "emitted" | "pathMap">,
  fileSystem: FileSystem,
): (file: string) => boolean {
  const index = createModuleIndex(setup, emitted, pathMap);
  const holder = setup.scope ? entryHolder(setup.scope) : {};
  const entries = createEntries(setup.scope?.root ?? setup.folder, index, ["cjs"], "cjs", fileSystem);
  const stems = [
    findMainStem(entries, holder, index.stems),
    ...stringsIn(holder.exports).map((target) => entries.stemOf(target, true)),
  ];
  const matchers = stems.filter((stem) => stem !== undefined).map(matcherOfStem);
  return (file) => matchers.length === 0 || matchers.some((matcher) => matcher.test(index.stemOf(file) ?? ""));
}
