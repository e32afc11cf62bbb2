import path from "node:path";
import { isDeclaration, isTypeScript, runtimeExtensionOf, withExtension } from "../core/extensions";
import { cached } from "../core/lazy";
import { ancestors, commonFolder, isInNodeModules, isInside, nameOf, parentOf, rebase } from "../core/paths";
import type { FileSystem } from "../fs/file-system";
import { inferRootDir, type OutputFolder } from "./outputs";
import type { Tsconfigs } from "./tsconfigs";
import { outDirsOf, statedRootDir, type Tsconfig } from "./tsconfig";
import { isIncluded, listCompiled } from "./tsconfig-files";

/** Relates the output of `tsc` to its sources, which are what aliases name. */
export interface TscOutput {
  /** The project that a file was emitted by, or is a source of. */
  tsconfigOf(file: string): Tsconfig | undefined;
  /** Where a path among the sources is to be found, for an importer in the output. */
  relocate(source: string, importer: string): string[];
  /** The folder of output that a file lies in. Files with the same one, and the same tsconfig, share their aliases. */
  outDirOf(file: string): string | undefined;
  /** Where a file of the output would lie among the sources, with its extension unchanged. */
  sourcePathOf(file: string): string | undefined;
  /** Whether a file lies in its project's output. */
  isEmitted(file: string): boolean;
  /** Whether a file is left from an earlier build, and its source is now the index of a folder of its name. */
  becameFolder(file: string): boolean;
}

interface Emitter {
  config: Tsconfig;
  outDir: string;
}

type TscFolder = Emitter & OutputFolder;

const SAMPLE_SIZE = 50;
const SOURCES = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx"];
const EMITTED = [".js", ".mjs", ".cjs", ".jsx", ".d.ts", ".d.mts", ".d.cts"];

/** `named` are the configs that the user gave; without any, those around each file and `cwd` count. */
export function createTscOutput(
  fileSystem: FileSystem,
  tsconfigs: Tsconfigs,
  named: readonly Tsconfig[],
  cwd: string,
): TscOutput {
  const tsconfigsByFolder = new Map<string, Tsconfig | undefined>();
  const sourcesByTsconfig = new Map<Tsconfig, string[]>();
  const families = new Map<Tsconfig, Emitter[]>();
  const foldersAbove = new Map<string, TscFolder[]>();
  const foldersByFile = new Map<string, TscFolder | undefined>();
  const [reachableByCode, reachableByTypes] = [new Map<TscFolder, TscFolder[]>(), new Map<TscFolder, TscFolder[]>()];
  const fits = new Map<Emitter, number>();
  const folders = new Map<string, TscFolder | undefined>();

  /** The projects that may have emitted into a folder, in groups from the nearest config outward. */
  function* candidatesFor(folder: string): Generator<Emitter[]> {
    const emittersOf = (root: Tsconfig, family: () => Tsconfig[]): Emitter[] =>
      cached(families, root, () =>
        family()
          .flatMap((config) => outDirsOf(config).map((outDir) => ({ config, outDir })))
          .sort((a, b) => b.outDir.length - a.outDir.length),
      );
    if (named[0]) return yield emittersOf(named[0], () => named.flatMap(tsconfigs.withReferences));
    for (const start of [() => folder, () => cwd, () => mappedFolder(fileSystem, folder)]) {
      for (const config of tsconfigs.above(start() ?? folder))
        yield emittersOf(config, () => [...tsconfigs.withReferences(config), ...tsconfigs.beside(config)]);
    }
  }

  function tsconfigOf(file: string): Tsconfig | undefined {
    return cached(tsconfigsByFolder, parentOf(file), findEmitter) ?? tsconfigs.governing(file, named[0]);
  }

  /** The project with the deepest output folder that holds this one. Of several, the one that explains it best. */
  function findEmitter(folder: string): Tsconfig | undefined {
    for (const emitters of candidatesFor(folder)) {
      const deepest = emitters.find(({ outDir }) => isInside(outDir, folder));
      if (!deepest) continue;
      const rivals = emitters.filter(({ outDir }) => outDir === deepest.outDir);
      const fit = (emitter: Emitter): number => cached(fits, emitter, fitOf);
      return rivals.reduce((best, rival) => (fit(rival) > fit(best) ? rival : best)).config;
    }
    return undefined;
  }

  /** Each source that has its output counts for a project. Sources that have none, and `noEmit`, settle a tie. */
  function fitOf({ config, outDir }: Emitter): number {
    const [output, sources] = [folderAt(config, outDir)!, sourcesOf(config, outDir)];
    const { count } = inferRootDir(sources, outDir, isEmittedStem, [output.rootDir])!;
    return count + 1 / (2 + sources.length - count + (config.compilerOptions.noEmit ? 1 : 0));
  }

  const isEmittedStem = (stem: string): boolean => existsAs(stem, EMITTED);
  const sourcesOf = (config: Tsconfig, outDir: string): string[] =>
    cached(sourcesByTsconfig, config, () => listCompiled(fileSystem, config)).filter((file) => !isInside(outDir, file));

  /** A folder that the config does not name counts only if most sources have an output there. */
  function folderAt(config: Tsconfig, outDir: string): TscFolder | undefined {
    return cached(folders, `${config.file}\0${outDir}`, () => {
      const isConfigured = outDirsOf(config).includes(outDir);
      const stated = statedRootDir(config);
      if (isConfigured && stated) return { config, outDir, rootDir: stated };
      const sources = sourcesOf(config, outDir);
      if (sources.length === 0) return isConfigured ? { config, outDir, rootDir: guessRootDir(config) } : undefined;
      const step = Math.ceil(sources.length / SAMPLE_SIZE);
      const sample = sources.filter((_, index) => index % step === 0);
      const candidates = stated ? [stated] : ancestors(commonFolder(sources.map(parentOf)) ?? outDir);
      const { rootDir, count } = inferRootDir(sample, outDir, isEmittedStem, candidates)!;
      if (count * 2 > sample.length) return { config, outDir, rootDir };
      if (!isConfigured) return undefined;
      // The build may have left sources out, such as the tests, and so started from a deeper folder.
      const deeper = new Set(sample.flatMap((file) => [...ancestors(parentOf(file))]));
      const best = inferRootDir(sample, outDir, isEmittedStem, deeper)!;
      return { config, outDir, rootDir: best.count > Math.max(count, 1) ? best.rootDir : rootDir };
    });
  }

  function existsAs(stem: string, extensions: readonly string[]): boolean {
    const [entries, name] = [fileSystem.list(parentOf(stem)), nameOf(stem)];
    return entries !== undefined && extensions.some((extension) => entries.has(name + extension));
  }

  function hasSource(file: string, { outDir, rootDir }: TscFolder): boolean {
    return existsAs(withExtension(rebase(file, outDir, rootDir), ""), SOURCES);
  }

  function becameFolder(file: string): boolean {
    const output = fileSystem.list(withExtension(file, "")) && folderAround(file);
    return (
      output !== undefined &&
      !hasSource(file, output) &&
      hasSource(path.join(withExtension(file, ""), "index.js"), output)
    );
  }

  function findFoldersAbove(config: Tsconfig, folder: string): TscFolder[] {
    if (isInside(folder, config.file) || parentOf(folder) === folder) return [];
    return cached(foldersAbove, `${config.file}\0${folder}`, () => {
      const here = folderAt(config, folder);
      const above = findFoldersAbove(config, parentOf(folder));
      return here ? [here, ...above] : above;
    });
  }

  /** The output may not be where the config says, since `--outDir` overrides it. */
  function folderAround(file: string): TscFolder | undefined {
    const config = tsconfigOf(file);
    if (!config || (isTypeScript(file) && !isDeclaration(file))) return undefined;
    const outDir = outDirsOf(config).find((folder) => isInside(folder, file));
    const expected = outDir === undefined ? undefined : folderAt(config, outDir);
    if (expected && hasSource(file, expected)) return expected;
    const fitting = findFoldersAbove(config, parentOf(file));
    const configured = fitting.find(({ outDir }) => outDir === config.outDir || outDir === config.declarationDir);
    if (fitting.length === 1 && configured) return configured;
    return fitting.findLast((output) => hasSource(file, output)) ?? configured;
  }

  function relocate(source: string, importer: string): string[] {
    const own = cached(foldersByFile, importer, folderAround);
    if (!own || isInNodeModules(source) || isInside(own.outDir, source)) return [source];
    const emitted =
      isTypeScript(source) && !isDeclaration(source) ? withExtension(source, runtimeExtensionOf(source)) : source;
    const places = reachableFolders(own, isDeclaration(importer))
      .filter(({ rootDir }) => isInside(rootDir, source))
      .map(({ outDir, rootDir }) => rebase(emitted, rootDir, outDir));
    // What the project does not take in was not emitted, and is used where it lies.
    return places.length > 0 && isIncluded(own.config, source) ? places : [...places, source];
  }

  /** A file's own output folder and those of the referenced projects, the deepest folder of sources first. */
  function reachableFolders(own: TscFolder, forTypes: boolean): TscFolder[] {
    const foldersOf = (emitter: Tsconfig): TscFolder[] => {
      const outDirs = forTypes ? outDirsOf(emitter) : [emitter.outDir ?? []].flat();
      return outDirs.flatMap((outDir) => folderAt(emitter, outDir) ?? []);
    };
    return cached(forTypes ? reachableByTypes : reachableByCode, own, () =>
      [...new Set([own, ...tsconfigs.withReferences(own.config).flatMap(foldersOf)])].sort(
        (a, b) => b.rootDir.length - a.rootDir.length,
      ),
    );
  }

  const outDirOf = (file: string): string | undefined => cached(foldersByFile, file, folderAround)?.outDir;

  function sourcePathOf(file: string): string | undefined {
    const output = cached(foldersByFile, file, folderAround);
    return output && rebase(file, output.outDir, output.rootDir);
  }

  return {
    tsconfigOf,
    outDirOf,
    sourcePathOf,
    relocate,
    becameFolder,
    isEmitted: (file) => outDirOf(file) !== undefined,
  };
}

/** Where the sources of a folder of output lie, as one of its source maps says. */
function mappedFolder(fileSystem: FileSystem, folder: string): string | undefined {
  const name = [...(fileSystem.list(folder)?.keys() ?? [])].find((one) => /js\.map$/.test(one));
  const source =
    name && /"sources":\s*\[\s*"(\.[^"]*\.[cm]?tsx?)"/.exec(fileSystem.readText(path.join(folder, name)) ?? "")?.[1];
  return source && parentOf(path.resolve(folder, source));
}

/** With the sources gone, `include` or the aliases still show where they were. */
function guessRootDir({ file, include, paths, baseUrl }: Tsconfig): string {
  const folder = parentOf(file);
  const fixedPart = (pattern: string): string =>
    [...ancestors(pattern)].find((part) => !/[*?]/.test(part.slice(folder.length)))!;
  const included = commonFolder(include.map(fixedPart)) ?? folder;
  const src = path.join(folder, "src");
  return included === folder && [...paths.values(), baseUrl ?? []].flat().some((target) => isInside(src, target))
    ? src
    : included;
}
