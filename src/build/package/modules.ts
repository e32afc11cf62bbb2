// Maps the paths in package.json, which an earlier way of building may have chosen, to the modules of this build.
import path from "node:path";
import { isCode, isDeclaration, isTypeScript, withExtension } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { ancestors, isInside, posixRelative } from "../../core/paths";
import { starPattern } from "../../core/words";
import { createIgnorePatterns } from "../../files/gitignore";
import { disk, kindOf } from "../../fs/file-system";
import { filesOfPattern, MAIN_FIELDS, pathsIn } from "../../project/entries";
import { FORMAT_FOLDER, OUTPUT_FOLDER } from "../../project/outputs";
import type { PathMap } from "../compile/compilation";
import type { Emitted } from "../emitted-tree";
import { foldersOf, type BuildSetup } from "../setup";

/** A module's stem is its path from the output folder, with `/` and no extension. In a pattern, it holds a `*`. */
export interface ModuleIndex {
  stems: string[];
  /** The modules that a path may stand for, the likeliest first. A path to a source counts only with `takesSources`. */
  stemsOf(file: string, takesSources?: boolean): string[];
  stemOf(file: string, takesSources?: boolean): string | undefined;
  /** The code and the declarations of a module. For a pattern, they are patterns too. */
  filesOf(stem: string): string[];
}

/** A part of a name that tells how a module was built, and not which module it is: `a.esm.min.js`. */
const FORMAT_SUFFIX = /\.(?:f?esm?\d*|esnext|[cm]js|common(?:js)?|module|modern|umd|iife|min|production|development)$/;

const isBuildFolder = (name: string): boolean => OUTPUT_FOLDER.test(name) || FORMAT_FOLDER.test(name);

/** `folderOf` gives the output folder that one of `files` lies in. Default: the compiler's. */
export function createModuleIndex(
  setup: BuildSetup,
  files: Emitted,
  pathMap: PathMap,
  folderOf = (file: string): string => (isDeclaration(file) && setup.declarationDir) || setup.outDir,
): ModuleIndex {
  const { root = setup.folder, manifest = {} } = setup.scope ?? {};
  const modules = new Map<string, string[]>();
  for (const file of [...files.keys()].filter(isCode).sort())
    cached(modules, posixRelative(folderOf(file), withExtension(file, "")), () => []).push(file);
  const stems = [...modules.keys()];
  const patterns = new Map<string, string[]>();

  function filesOf(stem: string): string[] {
    return stem.includes("*") ? cached(patterns, stem, patternsOf) : (modules.get(stem) ?? []);
  }

  /** What most of the modules have comes first. */
  function patternsOf(stem: string): string[] {
    const matcher = starPattern(stem);
    const counts = new Map<string, number>();
    for (const one of stems.filter((candidate) => matcher.test(candidate))) {
      for (const file of modules.get(one)!) {
        const pattern = path.join(folderOf(file), stem) + file.slice(path.join(folderOf(file), one).length);
        counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
      }
    }
    return [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
  }

  /** `cjs/a.min.js` may be the module `cjs/a.min`, `cjs/a`, `a.min` or `a`. */
  function search(folder: string, file: string): string[] {
    const names = [posixRelative(folder, isCode(file) ? withExtension(file, "") : file)];
    for (const name of names) {
      const [first = "", ...rest] = name.split("/");
      if (isCode(file) && FORMAT_SUFFIX.test(name)) names.push(name.replace(FORMAT_SUFFIX, ""));
      if (isBuildFolder(first)) names.push(rest.join("/"));
    }
    return names
      .flatMap((name) => (isCode(file) ? name : [name, path.posix.join(name, "index")]))
      .filter((name) => filesOf(name).length > 0);
  }

  const isIgnored = createIgnorePatterns(root);
  const isHandWritten = (file: string): boolean =>
    kindOf(disk, file) !== undefined &&
    ![...ancestors(file)].some((entry) => entry !== root && isInside(root, entry) && isIgnored(entry, entry !== file));

  /** Some packages are built into their root, or published from their output folder. Their paths name no file of the user's. */
  function searchFromRoot(file: string): string[] {
    const found = isTypeScript(file) && !isDeclaration(file) ? [] : search(root, file);
    if (found.length === 0) return [];
    const written = posixRelative(root, file);
    if (!written.includes("*")) return isHandWritten(file) ? [] : found;
    // A pattern such as `./*.js` may match a stray file, so the other entries count first.
    const isTracedFromRoot = (entry: string): boolean =>
      !entry.includes("*") &&
      !isBuildFolder(path.posix.normalize(entry).split("/")[0]!) &&
      isCode(entry) &&
      searchFromRoot(path.resolve(root, entry)).length > 0;
    const isOutput = pathsIn({ manifest }, [...MAIN_FIELDS, "exports"]).some(isTracedFromRoot);
    return isOutput || !filesOfPattern(disk, root, written).some(isHandWritten) ? found : [];
  }

  function stemsOf(file: string, takesSources = false): string[] {
    const own = foldersOf(setup).filter((folder) => isInside(folder, file));
    if (own.length > 0) return own.flatMap((folder) => search(folder, file));
    if (!isInside(root, file) && !pathMap.outputOf(file)) return [];
    const asSource = pathMap.outputOf(file);
    const [top = ""] = posixRelative(root, file).split("/");
    // Where the sources lie at the package's root, so does all else.
    const isAmongOthers = pathMap.outputOf(root) !== undefined;
    if (asSource !== undefined && !(isAmongOthers && (isBuildFolder(top) || !kindOf(disk, file)))) {
      const folder = (isDeclaration(file) && setup.declarationDir) || setup.outDir;
      return takesSources ? search(folder, asSource) : [];
    }
    const oldOutDir = setup.config?.outDir;
    if (oldOutDir !== undefined && isInside(oldOutDir, file)) return search(oldOutDir, file);
    return isBuildFolder(top) ? search(path.join(root, top), file) : searchFromRoot(file);
  }

  return { stems, stemsOf, stemOf: (file, takesSources) => stemsOf(file, takesSources)[0], filesOf };
}
