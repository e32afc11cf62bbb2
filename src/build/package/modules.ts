// Maps the paths in package.json, which an earlier way of building may have chosen, to the modules of this build.
import path from "node:path";
import { isCode, isDeclaration, withExtension } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInside, posixRelative } from "../../core/paths";
import { starPattern } from "../../core/words";
import { FORMAT_FOLDER, OUTPUT_FOLDER } from "../../project/outputs";
import type { PathMap } from "../compile/compilation";
import type { Emitted } from "../emitted-tree";
import type { BuildSetup } from "../setup";

/** A module's stem is its path from the output folder, with `/` and no extension. In a pattern, it holds a `*`. */
export interface ModuleIndex {
  stems: string[];
  /** The module that a path stands for. A path to its source counts only with `takesSources`. */
  stemOf(file: string, takesSources?: boolean): string | undefined;
  /** The code and the declarations of a module. For a pattern, they are patterns too. */
  filesOf(stem: string): string[];
}

const isBuildFolder = (name: string): boolean => OUTPUT_FOLDER.test(name) || FORMAT_FOLDER.test(name);

export function matcherOfStem(stem: string): RegExp {
  return starPattern(stem);
}

export function createModuleIndex(setup: BuildSetup, files: Emitted, pathMap: PathMap): ModuleIndex {
  const { outDir, declarationDir = outDir, scope, config } = setup;
  const folderOf = (file: string): string => (isDeclaration(file) ? declarationDir : outDir);
  const modules = new Map<string, string[]>();
  for (const file of [...files.keys()].filter(isCode).sort())
    cached(modules, posixRelative(folderOf(file), withExtension(file, "")), () => []).push(file);
  const stems = [...modules.keys()];

  function filesOf(stem: string): string[] {
    if (!stem.includes("*")) return modules.get(stem) ?? [];
    const matcher = matcherOfStem(stem);
    const patterns = stems
      .filter((one) => matcher.test(one))
      .flatMap((one) =>
        modules
          .get(one)!
          .map((file) => path.join(folderOf(file), stem) + file.slice(path.join(folderOf(file), one).length)),
      );
    // What most of the modules have comes first.
    const countOf = (pattern: string): number => patterns.filter((other) => other === pattern).length;
    return [...new Set(patterns)].sort((a, b) => countOf(b) - countOf(a));
  }

  /** `cjs/a.min.js` may be the module `cjs/a.min`, `cjs/a`, `a.min` or `a`. */
  function search(relative: string): string | undefined {
    for (let stem = isCode(relative) ? withExtension(relative, "") : relative; ;) {
      for (let name = stem; ; name = name.replace(/\.[^./*]+$/, "")) {
        const found = [name, ...(isCode(relative) ? [] : [path.posix.join(name, "index")])].find(
          (one) => filesOf(one).length > 0,
        );
        if (found !== undefined) return found;
        if (!isCode(relative) || !/\.[^./*]+$/.test(name)) break;
      }
      const [first = "", ...rest] = stem.split("/");
      if (!isBuildFolder(first)) return undefined;
      stem = rest.join("/");
    }
  }

  function stemOf(file: string, takesSources = false): string | undefined {
    const own = [outDir, declarationDir]
      .filter((folder) => isInside(folder, file))
      .sort((a, b) => b.length - a.length)[0];
    if (own !== undefined) return search(posixRelative(own, file));
    const root = scope?.root ?? setup.folder;
    const asSource = pathMap.outputOf(file);
    const [top = ""] = posixRelative(root, file).split("/");
    // Where the sources lie at the package's root, so does all else.
    if (asSource !== undefined && !(isBuildFolder(top) && pathMap.outputOf(root)))
      return takesSources ? search(posixRelative(folderOf(file), asSource)) : undefined;
    const isOldOutput = config?.outDir !== undefined && isInside(config.outDir, file);
    if (isOldOutput) return search(posixRelative(config.outDir!, file));
    return isBuildFolder(top) ? search(posixRelative(path.join(root, top), file)) : undefined;
  }

  return { stems, stemOf, filesOf };
}
