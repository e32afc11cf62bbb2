// The builds of a package, as its configs, its scripts and what lies on the disk show them.
import path from "node:path";
import { unlessRefused } from "../core/refusals";
import { isCode, isDeclaration } from "../core/extensions";
import { cached } from "../core/lazy";
import { childOf, commonFolder, isInside, posixRelative, rebase } from "../core/paths";
import { escapeRegExp } from "../core/words";
import { listBelow, type FileSystem } from "../fs/file-system";
import { stringsIn } from "../fs/json";
import { commandOf, listOf, toolsOfConfig } from "../tools/table";
import { PACKAGE_FIELDS, pathsIn } from "./entries";
import { FORMAT_FOLDER, inferRootDir, OUTPUT_FOLDER, SOURCE_FOLDER, stemOf, type OutputFolder } from "./outputs";
import type { Package } from "./packages";
import { isCompilable, isTsconfig, outDirsOf, readTsconfig, statedRootDir } from "./tsconfig";
import { isIncluded } from "./tsconfig-files";
import { runsIn } from "./used-tools";

export interface BuiltFolder extends OutputFolder {
  /** It stands for the declarations in that folder, and not for the rest. */
  holdsTypes: boolean;
  /** `rootDir` is the deepest folder that holds all sources, so it changes with them. */
  followsSources: boolean;
  sources: readonly string[];
  /** The files in it that are built already or that package.json names, by their stems. */
  outputs: ReadonlyMap<string, readonly string[]>;
}

/** By its name, or that of a folder in the package. */
export function isTestFile(root: string, file: string): boolean {
  return /[.\\/](?:tests?|spec|stories|__\w+__)[.\\/]/.test(file.slice(root.length));
}

export function usesBundler({ manifest }: Package): boolean {
  return runsIn(manifest).some(([program, first]) => {
    const { bundles } = commandOf(program!)!.tool;
    return typeof bundles === "string" ? bundles === first : bundles;
  });
}

/** Whether a bundler's config or script spells out the path of this output, which then does not follow its source. */
export function isNamedBundle(fileSystem: FileSystem, { root, manifest }: Package, output: string): boolean {
  const configs = [...(fileSystem.list(root)?.keys() ?? [])].filter((name) =>
    toolsOfConfig(name).some(({ bundles }) => bundles),
  );
  const texts = [...stringsIn(manifest.scripts), ...configs.map((name) => fileSystem.readText(childOf(root, name)))];
  const written = escapeRegExp(posixRelative(root, output));
  const setting = new RegExp(String.raw`(?:\bfile:|--(?:out)?file)[\s="']*(?:\./)?${written}(?![\w.])`);
  return texts.some((text) => setting.test(text ?? ""));
}

/** Whether a source may run as part of a bundle, in another folder than its own. */
export function mayBeBundled(scope: Package, file: string): boolean {
  const name = file.slice(scope.root.length);
  return SOURCE_FOLDER.test(name.split(path.sep)[1] ?? "") && !isTestFile(scope.root, file) && usesBundler(scope);
}

/** A build as a config or a script describes it. */
interface DescribedBuild {
  outDir: string;
  /** Where the sources may start, the likeliest first. */
  rootDirs: string[];
  sources: string[];
  /** What to believe of it before it has run. */
  emitsCode?: boolean;
  emitsTypes?: boolean;
  /** For a build that starts at the deepest folder that holds all sources. */
  infersRoot?: boolean;
}

export function isFormatFolder(name: string): boolean {
  return FORMAT_FOLDER.test(name) || name === "browser";
}

/** The output folders that are certain: by what a build has left on the disk, or else by its configs. */
export function findBuiltFolders(fileSystem: FileSystem, scope: Package, files: readonly string[]): BuiltFolder[] {
  const { root } = scope;
  const bundles = usesBundler(scope);
  const named = pathsIn(scope, [...PACKAGE_FIELDS.keys(), "publishConfig"])
    .filter((entry) => !entry.includes("*"))
    .map((entry) => path.resolve(root, entry));
  const stated = [...buildsOfTsconfigs(fileSystem, root, files, bundles), ...buildsOfScripts(scope, files)];
  const found = new Map<string, BuiltFolder>();

  for (const build of [...stated, ...usualBuilds(fileSystem, root, files)]) {
    const below = [...(fileSystem.list(build.outDir)?.keys() ?? [])].map((name) => childOf(build.outDir, name));
    const namedBelow = named.filter((file) => isInside(build.outDir, file) && file !== build.outDir);
    const tops = namedBelow.map((file) => childOf(build.outDir, path.relative(build.outDir, file).split(path.sep)[0]!));
    // A dual package has a folder for each format.
    const halves = [...new Set([...below, ...tops])].filter(
      (folder) =>
        isFormatFolder(path.basename(folder)) && !fileSystem.list(rebase(folder, build.outDir, build.rootDirs[0]!)),
    );
    const code = build.sources.filter((file) => isCode(file) && !isDeclaration(file) && !isTestFile(root, file));
    for (const outDir of [build.outDir, ...halves]) {
      if (build.rootDirs.some((one) => isInside(outDir, one))) continue;
      const built = listBelow(fileSystem, outDir, Infinity, halves) ?? [];
      const listed = namedBelow.filter((file) => isInside(outDir, file) && path.extname(file) !== "");
      // Declarations are often laid out like the sources beside code that is bundled.
      for (const holdsTypes of [false, true]) {
        const isOwn = (file: string): boolean => isDeclaration(file.replace(/\.map$/, "")) === holdsTypes;
        const outputs = new Map<string, string[]>();
        for (const file of new Set([...built, ...listed].filter(isOwn)))
          cached(outputs, stemOf(file), () => []).push(file);
        const { rootDir, count } = inferRootDir(code, outDir, (stem) => outputs.has(stem), build.rootDirs)!;
        const isProven = built.some(isOwn) && count * 2 > code.length && (!bundles || count >= 5);
        const isStated = (holdsTypes ? build.emitsTypes : build.emitsCode) && (outDir === build.outDir || count > 0);
        const followsSources = build.infersRoot === true && rootDir === build.rootDirs[0];
        const folder = { outDir, rootDir, holdsTypes, followsSources, sources: build.sources, outputs };
        if (isProven || isStated) cached(found, `${outDir}\0${holdsTypes}`, () => folder);
      }
    }
  }
  return [...found.values()];
}

function buildsOfTsconfigs(
  fileSystem: FileSystem,
  root: string,
  files: readonly string[],
  bundles: boolean,
): DescribedBuild[] {
  return files.flatMap((file): DescribedBuild[] => {
    if (!isTsconfig(file) || path.dirname(file) !== root) return [];
    const found = unlessRefused(() => {
      const config = readTsconfig(fileSystem, file);
      const { noEmit, outFile, emitDeclarationOnly } = config.compilerOptions;
      const isSource = (one: string): boolean => isCompilable(config, one) && isIncluded(config, one);
      const sources = noEmit || outFile ? [] : files.filter(isSource);
      const stated = statedRootDir(config);
      const common = commonFolder(sources.map((source) => path.dirname(source)));
      if (common === undefined) return [];
      // Since TypeScript 6, the default is the config's folder.
      const rootDirs = stated ? [stated] : [common, root];
      const [emitsCode, emitsTypes] = [!bundles && !emitDeclarationOnly, !bundles || emitDeclarationOnly === true];
      return outDirsOf(config).map((outDir) => ({
        outDir,
        rootDirs,
        sources,
        emitsCode,
        emitsTypes,
        infersRoot: !stated,
      }));
    });
    return found ?? [];
  });
}

/** As in `babel src --out-dir lib`. */
function buildsOfScripts({ root, manifest }: Package, files: readonly string[]): DescribedBuild[] {
  return runsIn(manifest).flatMap(([program, ...rest]): DescribedBuild | [] => {
    const { outDirFlags, needs } = commandOf(program!)!.compiles ?? {};
    const args = rest.flatMap((word) => word.split("="));
    const out = args.find((_, at) => listOf(outDirFlags).includes(args[at - 1]!));
    if (!out || (needs && !args.includes(needs))) return [];
    const outDir = path.resolve(root, out);
    for (const word of args.filter(Boolean)) {
      const rootDir = path.resolve(root, word);
      const sources = rootDir === outDir ? [] : files.filter((file) => file !== rootDir && isInside(rootDir, file));
      if (sources.length > 0) return { outDir, rootDirs: [rootDir], sources, emitsCode: true };
    }
    return [];
  });
}

/** What any other tool may have left. Files that are under version control in `lib` may be written by hand. */
function usualBuilds(fileSystem: FileSystem, root: string, files: readonly string[]): DescribedBuild[] {
  const folders = [...(fileSystem.list(root)?.keys() ?? [])].map((name) => childOf(root, name)).filter(fileSystem.list);
  const filesIn = (folder: string): string[] => files.filter((file) => isInside(folder, file));
  const outDirs = folders.filter(
    (folder) => OUTPUT_FOLDER.test(path.basename(folder)) && (/dist$/.test(folder) || filesIn(folder).length === 0),
  );
  return folders
    .filter((folder) => SOURCE_FOLDER.test(path.basename(folder)) && !outDirs.includes(folder))
    .flatMap((rootDir) => outDirs.map((outDir) => ({ outDir, rootDirs: [rootDir], sources: filesIn(rootDir) })));
}
