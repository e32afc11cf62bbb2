// How a referenced project was built.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { withExtension } from "../../core/extensions";
import { posixRelative } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { disk, statOf } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { outputStemOf } from "../../project/outputs";
import { findScope, readManifest } from "../../project/packages";
import type { Tsconfig } from "../../project/tsconfig";
import { listCompiled } from "../../project/tsconfig-files";
import { keepsPaths } from "../build";
import { formatByName, type Format } from "../formats";
import { readFormats, type BuildSettings } from "../options";
import { readSetup, type BuildSetup } from "../setup";
import { isAsRecorded, readRecord } from "../write/record";

/** How to build it again: as our record says; or, before its first build, in the formats that its package.json names. */
export function findEarlierBuild(
  config: Tsconfig,
  settingsIn: (folder: string) => BuildSettings,
): { setup: BuildSetup; settings: BuildSettings } | undefined {
  const folder = path.dirname(config.file);
  const { files, recipes } = readRecord(findScope(disk, folder)?.root ?? folder);
  const entries = entriesOf(folder).filter((file) => /\.[cm]?js$/.test(file));
  // Another tool, such as a bundler, may have replaced our output since.
  const isForeign = (file: string): boolean => statOf(file) !== undefined && !isAsRecorded(files, file);
  const recipe = entries.some(isForeign) ? undefined : recipes.get(config.file);
  const settings = { ...recipe, ...settingsIn(folder), src: undefined, writeExports: false, clean: false };
  const setupFor = (formats: Format[]): BuildSetup | undefined =>
    unlessRefused(() => readSetup({ compiler: "tsc", folder, config }, settings, formats));

  const formats = recipe ? readFormats(recipe.format) : missingFormats(config, setupFor(["esm", "cjs"]), entries);
  const setup = formats.length > 0 ? setupFor(formats) : undefined;
  return setup && !keepsPaths({ setup }) ? { setup, settings } : undefined;
}

/** The formats of the entry points that `tsc -b` would not write, if none of those is there yet. */
function missingFormats(config: Tsconfig, setup: BuildSetup | undefined, entries: readonly string[]): Format[] {
  if (!setup) return [];
  const folders = { rootDir: setup.src ?? config.rootDir ?? setup.folder, outDir: setup.outDir };
  const sources = listCompiled(disk, config).filter((file) => !formatByName(file));
  const stems = new Set(sources.map((file) => outputStemOf(folders, file)));
  const renamed = entries.filter((file) => formatByName(file) && stems.has(withExtension(file, "")));
  return renamed.some((file) => statOf(file)) ? [] : [...new Set(renamed.map((file) => formatByName(file)!))];
}

/** A warning if importers get a `.mjs` or `.cjs` file that is made in some other way, and is older than a source. */
export function findOutdatedEntry(config: Tsconfig): Diagnostic[] {
  const folder = path.dirname(config.file);
  const sources = listCompiled(disk, config);
  const timeOf = (file: string): number => statOf(file)?.mtimeMs ?? Infinity;
  const newest = sources.reduce((time, file) => Math.max(time, timeOf(file)), 0);
  const ownNames = new Set(sources.filter(formatByName).map((file) => withExtension(path.basename(file), "")));
  const isOutdated = (file: string): boolean =>
    /\.[cm]js$/.test(file) &&
    path.dirname(file) !== folder &&
    !ownNames.has(withExtension(path.basename(file), "")) &&
    timeOf(file) < newest;
  const file = entriesOf(folder).find(isOutdated);
  if (file === undefined) return [];
  const message = `The referenced package exports ${posixRelative(folder, file)}, which is older than its sources.`;
  const suggestion = "`tsc -b` does not write that file. Run the package's own build.";
  return [{ code: "stale-reference", severity: "warning", file, message, suggestion }];
}

function entriesOf(folder: string): string[] {
  const { exports, main } = readManifest(disk, folder) ?? {};
  return stringsIn([exports, main]).map((entry) => path.resolve(folder, entry));
}
