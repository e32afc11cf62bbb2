// The files of a build, as package.json names them.
import path from "node:path";
import type { Problem } from "../../core/diagnostics";
import { isCode, isDeclaration } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInside, posixRelative } from "../../core/paths";
import type { NewPaths } from "../../formats/manifest-renames";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { CDN_FIELDS } from "../../project/entries";
import { stemOf } from "../../project/outputs";
import type { Build } from "../build";
import type { Emitted } from "../emitted-tree";
import { formatByName, formatOfFolder, type Format } from "../formats";
import { halfOf, outDirsOfSetup, type BuildSetup } from "../setup";
import { createModuleIndex } from "./modules";

/** A change that users will notice. `field` is where in package.json to show it. */
export type Difference = Problem & { field: string };

export interface Entries {
  root: string;
  /** What was built: both, or one. */
  formats: readonly Format[];
  /** The package's own format. */
  own: Format;
  /** A package may be put together by several builds. One that is not dual, and writes no package.json, speaks only of its own folder. */
  speaksForAll: boolean;
  /** Whether a path is this build's concern. Any other counts as a file of the user's own. */
  isOwn(written: string): boolean;
  stems: readonly string[];
  /** For each file as the compiler named it, what it has become. */
  renames: NewPaths;
  /** The module that a path stands for: `preferred`, if it can. */
  stemOf(written: string, takesSources?: boolean, preferred?: string): string | undefined;
  /** A module's code or declarations in a format, or in the other if it has only that. */
  pathOf(stem: string, format: Format, kind: "code" | "types"): string | undefined;
  formatOf(output: string): Format;
  /** Whether the file will be there after the build, whoever wrote it. */
  exists(written: string): boolean;
  /** Whether this build writes the file. */
  isBuilt(written: string): boolean;
}

/** `fileSystem` shows the disk after the build. */
export function createEntries(build: Build, root: string, files: Emitted, fileSystem: FileSystem): Entries {
  const { setup, pathMap } = build;
  const formats = build.formats.length > 0 ? build.formats : ([build.isEsm ? "esm" : "cjs"] as const);
  const folderOf = (file: string): string => outputFolderOf(setup, file);
  const index = createModuleIndex(setup, files, pathMap, folderOf);
  const formatOf = (file: string): Format => formatByName(file) ?? halfOf(setup, file).format ?? formats[0]!;
  const speaksForAll = formats.length > 1 || Boolean(build.settings.writeExports);
  const outDirs = outDirsOfSetup(setup);
  const isOwn = (written: string): boolean =>
    speaksForAll || outDirs.some((outDir) => isInside(outDir, path.resolve(root, written)));
  return {
    root,
    speaksForAll,
    isOwn,
    formats,
    own: formatOfFolder(root),
    stems: index.stems,
    renames: findRenames(build, files, folderOf),
    formatOf,
    stemOf(written, takesSources, preferred) {
      const file = path.resolve(root, written);
      const stems = isOwn(file) ? index.stemsOf(file, takesSources) : [];
      return preferred !== undefined && stems.includes(preferred) && !files.has(file) ? preferred : stems[0];
    },
    exists: (written) => !isOwn(written) || kindOf(fileSystem, path.resolve(root, written)) === "file",
    isBuilt: (written) => files.has(path.resolve(root, written)),
    pathOf(stem, format, kind) {
      const ofKind = index.filesOf(stem).filter((file) => isDeclaration(file) === (kind === "types"));
      const file = ofKind.find((one) => formatOf(one) === format) ?? ofKind[0];
      return file && `./${posixRelative(root, file)}`;
    },
  };
}

/** The folder of its half that a written file's stem starts from. */
export function outputFolderOf(setup: BuildSetup, file: string): string {
  return halfOf(setup, file)[isTypes(file) ? "declarationDir" : "outDir"];
}

function isTypes(file: string): boolean {
  return isDeclaration(file.replace(/\.map$/, ""));
}

function findRenames({ setup, emitted }: Build, files: Emitted, folderOf: (file: string) => string): NewPaths {
  const keyOf = (folder: string, file: string): string =>
    `${stemOf(posixRelative(folder, file))},${isCode(file)},${isTypes(file)}`;
  const outputs = new Map<string, string[]>();
  for (const file of files.keys()) {
    const folder = folderOf(file);
    if (isInside(folder, file)) cached(outputs, keyOf(folder, file), () => []).push(file);
  }
  const pairs = [...emitted.keys()].flatMap((file): [string, string[]][] => {
    const paths = outputs.get(keyOf((isTypes(file) && setup.declarationDir) || setup.outDir, file));
    return paths?.some((to) => to !== file)
      ? [[file, [...new Set([...(files.has(file) ? [file] : []), ...paths])]]]
      : [];
  });
  return new Map(pairs);
}

/** A bundle for a `<script>` tag, which only a bundler makes. `key` is its field or condition. */
export function isBundle(key: string, written: string): boolean {
  return [...CDN_FIELDS, "umd", "script"].includes(key) || /\.(?:min|umd|iife|global)\.[cm]?js$/.test(written);
}

/** With or without `./`, as the old path was. */
export function spellLike(written: unknown, target: string): string {
  return typeof written === "string" && !written.startsWith("./") ? target.replace(/^\.\//, "") : target;
}
