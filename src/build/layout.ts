// Where each format's files go, and what they are called.
import path from "node:path";
import { ancestors, isInside } from "../core/paths";
import { disk } from "../fs/file-system";
import { pathsIn, targetUnder } from "../project/entries";
import { subpathsOf, type Package } from "../project/packages";
import { FORMAT_EXTENSIONS, formatByName, formatOfFolder, otherFormat, type Format } from "./formats";

export const LAYOUTS = ["extensions", "js", "folders"] as const;
export type Layout = (typeof LAYOUTS)[number];

/** The output of one format. */
export interface Half {
  /** Unset if the files stay in the format that the tsconfig emits. */
  format?: Format;
  outDir: string;
  declarationDir: string;
  /** What `.js` becomes. Unset if it stays. */
  extension?: string;
}

/** What the layout depends on. */
export interface OutputPlace {
  /** The folder of the tsconfig; for Babel, of the package. */
  folder: string;
  scope?: Package;
  outDir: string;
  declarationDir?: string;
  /** The user passed `outDir`, so nothing goes outside it. */
  isGiven: boolean;
  /** Where the sources lie, as far as that is known before they are compiled. */
  sourceFolders: readonly string[];
}

const FOLDER_NAMES: Record<Format, RegExp> = { esm: /^_?(?:f?esm?(?:\d+|next)?|mjs)$/, cjs: /^_?(?:cjs|commonjs)$/ };

export function planHalves(place: OutputPlace, formats: readonly Format[], layout: Layout = "extensions"): Half[] {
  const { declarationDir } = place;
  if (formats.length === 0) return [{ outDir: place.outDir, declarationDir: declarationDir ?? place.outDir }];
  if (layout === "folders") {
    const folderOf = foldersFor(place, formats);
    return formats.map((format) => ({ format, outDir: folderOf(format), declarationDir: folderOf(format) }));
  }
  const outDir = formats.length > 1 ? sharedFolder(place) : place.outDir;
  const plain = layout === "js" || formats.length === 1 ? formatOfFolder(outDir) : undefined;
  return formats.map((format) => ({
    format,
    outDir,
    declarationDir: declarationDir ?? outDir,
    extension: format === plain ? undefined : FORMAT_EXTENSIONS[format],
  }));
}

function foldersFor(place: OutputPlace, formats: readonly Format[]): (format: Format) => string {
  if (place.isGiven && formats.length === 1) return () => place.outDir;
  const named = foldersInManifest(place);
  const top = named ? undefined : sharedFolder(place);
  return (format) => named?.[format] ?? path.join(top!, format);
}

/** An `outDir` such as `build/cjs` was chosen for one format, so both go beside it, unless they are in it already. */
function sharedFolder({ folder, scope, outDir, isGiven }: OutputPlace): string {
  const meant = (["esm", "cjs"] as const).find((format) => FOLDER_NAMES[format].test(path.basename(outDir)));
  if (isGiven || !meant) return outDir;
  const isInUse = (entry: string): boolean =>
    formatByName(entry) === otherFormat(meant) && isInside(outDir, path.resolve(scope!.root, entry));
  if (scope && pathsIn(scope, ["main", "module", "exports"]).some(isInUse)) return outDir;
  return isInside(path.dirname(outDir), folder) ? path.join(folder, "dist") : path.dirname(outDir);
}

/** The two folders, if package.json has one module in one folder for `import`, and in another for `require`. */
function foldersInManifest({ scope, outDir, isGiven, sourceFolders }: OutputPlace): Record<Format, string> | undefined {
  if (!scope) return undefined;
  const { root, manifest } = scope;
  const pairs = [
    ...[[], ["node"]].flatMap((platform) =>
      Object.values(subpathsOf(manifest.exports)).map((value) =>
        ["import", "require"].map((condition) => targetUnder(value, [...platform, condition])),
      ),
    ),
    [manifest.module, manifest.main],
  ];
  const isUsable = (folder: string): boolean =>
    isInside(isGiven ? outDir : root, folder) &&
    folder !== root &&
    !sourceFolders.some((sources) => isInside(folder, sources) || (sources !== root && isInside(sources, folder)));
  /** For `lib/esm/a/b.js`, that is `lib/esm` if the sources have a folder `a`. */
  const topOf = (entry: string): string | undefined => {
    const folder = path.dirname(path.resolve(root, `${entry.split("*")[0]}x`));
    const matchesSources = (top: string): boolean =>
      sourceFolders.some((sources) => disk.list(path.join(sources, path.relative(top, folder))));
    return [...ancestors(folder)].findLast((top) => isUsable(top) && matchesSources(top));
  };
  const nameOf = (entry: string): string => path.basename(entry).split(".")[0]!;
  for (const [imported, required] of pairs) {
    if (typeof imported !== "string" || typeof required !== "string" || nameOf(imported) !== nameOf(required)) continue;
    const [esm, cjs] = [topOf(imported), topOf(required)];
    if (esm && cjs && esm !== cjs) return { esm, cjs };
  }
  return undefined;
}
