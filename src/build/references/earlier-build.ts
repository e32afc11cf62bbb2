// What the output of a referenced project shows of how it was built.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { withExtension } from "../../core/extensions";
import { posixRelative } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { disk, statOf } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { outputStemOf } from "../../project/outputs";
import { readManifest } from "../../project/packages";
import type { Tsconfig } from "../../project/tsconfig";
import { listCompiled } from "../../project/tsconfig-files";
import { UNWRAP_DEFAULT } from "../commonjs/convert";
import { FORMAT_EXTENSIONS, formatByName, type Format } from "../formats";
import { type BuildSettings } from "../options";
import { readSetup, type BuildSetup } from "../setup";

/** How to build it again, if `build` wrote its `.mjs` or `.cjs` files, or its package.json names them. */
export function findEarlierBuild(
  config: Tsconfig,
  settingsIn: (folder: string) => BuildSettings,
): { setup: BuildSetup; formats: Format[]; settings: BuildSettings } | undefined {
  const folder = path.dirname(config.file);
  const stored = { ...settingsIn(folder), src: undefined, writeExports: false, clean: false };
  const setup = unlessRefused(() => readSetup({ compiler: "tsc", folder, config }, stored, ["esm", "cjs"]));
  if (!setup) return undefined;
  const rootDir = setup.src ?? config.rootDir ?? folder;
  const stems = listCompiled(disk, config)
    .filter((file) => !formatByName(file))
    .map((file) => outputStemOf({ rootDir, outDir: setup.outDir }, file));
  const entries = entriesOf(folder);
  const outputsIn = (format: Format): string[] => stems.map((stem) => stem + FORMAT_EXTENSIONS[format]);
  const [modules, scripts] = (["esm", "cjs"] as const).map((format) =>
    outputsIn(format).flatMap((file) => disk.readText(file) ?? []),
  ) as [string[], string[]];

  // A bundler writes few files, and marks its exports in another way. Its output is not ours to replace.
  const isBundled =
    [modules, scripts].some(({ length }) => length > 0 && length * 2 < stems.length) ||
    scripts.some((text) => text.includes("__toCommonJS(") || text.includes("Symbol.toStringTag, { value: 'Module' }"));
  const formats = (["esm", "cjs"] as const).filter(
    (format) =>
      (format === "esm" ? modules : scripts).length > 0 || outputsIn(format).some((file) => entries.includes(file)),
  );
  if (isBundled || formats.length === 0) return undefined;
  const cjsDefault = stored.cjsDefault ?? scripts.some((text) => text.includes(`\n${UNWRAP_DEFAULT}`));
  return { setup, formats, settings: { ...stored, cjsDefault } };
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
