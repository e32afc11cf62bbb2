import path from "node:path";
import { RespecifyError } from "../core/error";
import { isDeclaration } from "../core/extensions";
import { isInside } from "../core/paths";
import { listFiles } from "../files/list-files";
import { isGlob, parseGlob } from "../files/matcher";
import { outDirsOf, type Tsconfig } from "../project/tsconfig";
import { isNodeScript } from "../core/source-file";
import { toList, type FixOptions } from "./options";
import type { OutputTree } from "./tree";

type Options = Pick<FixOptions, "target" | "src" | "out" | "include" | "exclude">;

/** What a run is to work on. */
export interface Inputs {
  /** Folders, files and globs. */
  patterns: string[];
  /** The output of referenced projects elsewhere. Others may import it by its present names, so it is not renamed. */
  foreign: string[];
}

/** What the user named, or else the output folders of the tsconfig and its references. */
export function findInputs(tree: OutputTree, options: Options): Inputs {
  const named = toList(options.src ?? options.target);
  if (named.length > 0) return { patterns: named, foreign: [] };

  const { cwd, tsconfigs, fileSystem } = tree;
  const [nearest] = tree.configs.length > 0 ? [] : tsconfigs.above(cwd);
  const outputOf = (list: Tsconfig[]): string[] => [
    ...new Set(list.flatMap(tsconfigs.withReferences).flatMap(outDirsOf)),
  ];
  const isBuilt = (config: Tsconfig): boolean => outputOf([config]).some((folder) => fileSystem.list(folder));
  // As after `tsc -p tsconfig.build.json`.
  const siblings = nearest && !isBuilt(nearest) ? tsconfigs.beside(nearest).filter(isBuilt) : [];
  const configs = siblings.length > 0 ? siblings : nearest ? [nearest] : tree.configs;
  const all = outputOf(configs);
  if (all.length === 0) {
    const message = configs[0]
      ? "There is nothing to work on: the tsconfig has no outDir."
      : "There is nothing to work on: no tsconfig.json was found.";
    throw new RespecifyError({
      code: "no-input",
      file: configs[0]?.file,
      message,
      suggestion: "Name the folder that holds the output.",
    });
  }
  const existing = all.filter((folder) => fileSystem.list(folder));
  if (existing.length === 0) {
    throw new RespecifyError({
      code: "no-input",
      file: all[0],
      message: "The output folder does not exist.",
      suggestion: "Run tsc first.",
    });
  }
  const isOwn = (folder: string): boolean =>
    configs.flatMap(outDirsOf).includes(folder) || configs.some(({ file }) => isInside(path.dirname(file), folder));
  const foreign = existing.filter((folder) => !isOwn(folder));
  return { patterns: options.out === undefined ? existing : existing.filter(isOwn), foreign };
}

/** The folders that a run on these inputs may write in. */
export function rootsOf({ patterns }: Inputs, { cwd, fileSystem }: OutputTree): string[] {
  return patterns.map((pattern) => {
    const named = isGlob(pattern, cwd) ? parseGlob(pattern, cwd).base : path.resolve(cwd, pattern);
    return fileSystem.list(named) ? named : path.dirname(named);
  });
}

/** The files to scan, all others among the inputs, and the symbolic links, which are not followed. */
export function listInputs(
  tree: OutputTree,
  { patterns }: Inputs,
  options: Options,
  fallsBackToSources = false,
): Record<"code" | "others" | "links", string[]> {
  const { cwd } = tree;
  const out = options.out === undefined ? undefined : path.resolve(cwd, options.out);
  const accept = (file: string): boolean => out === undefined || isInside(out, cwd) || !isInside(out, file);
  const links: string[] = [];
  const files = listFiles({
    onLink: (link) => links.push(link),
    cwd,
    inputs: patterns,
    include: options.include,
    exclude: options.exclude,
    accept,
    snapshot: tree.fileSystem,
  });
  // Sources that lie among the output are left, unless they are asked for by their extension.
  const takesSources =
    options.src !== undefined ||
    (fallsBackToSources && !files.some(tree.isJavaScript)) ||
    patterns.some((pattern) => /[.,{][cm]?tsx?[,}]*$/.test(pattern.replace(/\.d\.[cm]?ts/g, "")));
  const isScanned = (file: string): boolean =>
    tree.isJavaScript(file) || isDeclaration(file) || (takesSources && tree.isSource(file)) || isNodeScript(file);
  const [code, others]: [string[], string[]] = [[], []];
  for (const file of files) (isScanned(file) ? code : others).push(file);
  if (code.length > 0) return { code, links, others };

  const suggestion = files.some(tree.isSource)
    ? "For TypeScript sources, use `fix --src`."
    : "Check the path, and build first.";
  throw new RespecifyError({
    code: "no-input",
    message: `There is no file to work on in ${patterns.join(", ")}.`,
    suggestion,
  });
}
