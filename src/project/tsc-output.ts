import path from "node:path";
import { isDeclaration, isTypeScript, runtimeExtensionOf, withExtension } from "../core/extensions";
import { cached } from "../core/lazy";
import { ancestors, commonFolder, isInNodeModules, isInside, nameOf, parentOf, rebase } from "../core/paths";
import { listBelow, type FileSystem } from "../fs/file-system";
import type { Tsconfigs } from "./tsconfigs";
import { isCompilable, outDirsOf, statedRootDir, type Tsconfig } from "./tsconfig";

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

/** A folder of output, and the folder of sources that it mirrors. */
interface Mirror extends Emitter {
  rootDir: string;
}

interface Emitter {
  config: Tsconfig;
  outDir: string;
}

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
  const mirrorsByFolder = new Map<string, Mirror[]>();
  const mirrorsByFile = new Map<string, Mirror | undefined>();
  const [reachableByCode, reachableByTypes] = [new Map<Mirror, Mirror[]>(), new Map<Mirror, Mirror[]>()];
  const mirrors = new Map<string, Mirror | undefined>();

  /** The projects that may have emitted into a folder, in groups from the nearest config outward. */
  function* candidatesFor(folder: string): Generator<Emitter[]> {
    const emittersOf = (root: Tsconfig, family: () => Tsconfig[]): Emitter[] =>
      cached(families, root, () =>
        family()
          .flatMap((config) => outDirsOf(config).map((outDir) => ({ config, outDir })))
          .sort((a, b) => b.outDir.length - a.outDir.length),
      );
    if (named[0]) return yield emittersOf(named[0], () => named.flatMap(tsconfigs.withReferences));
    for (const start of [folder, cwd]) {
      for (const config of tsconfigs.above(start))
        yield emittersOf(config, () => [...tsconfigs.withReferences(config), ...tsconfigs.beside(config)]);
    }
  }

  function tsconfigOf(file: string): Tsconfig | undefined {
    return cached(tsconfigsByFolder, parentOf(file), findEmitter) ?? tsconfigs.governing(file, named[0]);
  }

  /** The project with the deepest output folder that holds this one. */
  function findEmitter(folder: string): Tsconfig | undefined {
    for (const emitters of candidatesFor(folder)) {
      const deepest = emitters.find(({ outDir }) => isInside(outDir, folder));
      if (deepest) return deepest.config;
    }
    return undefined;
  }

  function sourcesOf(config: Tsconfig): string[] {
    return cached(sourcesByTsconfig, config, () => {
      const tops = new Set(
        config.include.map((pattern) => [...ancestors(pattern)].find((folder) => fileSystem.list(folder))!),
      );
      const files = [...tops].flatMap(
        (top) => listBelow(fileSystem, top, Infinity, [...config.exclude, ...outDirsOf(config)]) ?? [],
      );
      return [...config.files, ...files].filter(
        (file) => isCompilable(config, file) && tsconfigs.includes(config, file),
      );
    });
  }

  /**
   * An inferred `rootDir` depends on TypeScript's version and on every file that the program reaches, so it is
   * read off the output: it is the folder from which most sources have their like there.
   */
  function mirrorOf(config: Tsconfig, outDir: string): Mirror | undefined {
    return cached(mirrors, `${config.file}\0${outDir}`, () => {
      const isConfigured = outDirsOf(config).includes(outDir);
      const stated = statedRootDir(config);
      if (isConfigured && stated) return { config, outDir, rootDir: stated };
      if (!isConfigured && sourcesOf(config).length === 0) return undefined;
      const sources = sourcesOf(config).filter((file) => !isInside(outDir, file));
      const common = commonFolder(sources.map((file) => parentOf(file)));
      const step = Math.ceil(sources.length / SAMPLE_SIZE);
      const sample = sources.filter((_, index) => index % step === 0);
      const scoreOf = (rootDir: string): number =>
        sample.filter((file) => isInside(rootDir, file) && existsAs(rebase(file, rootDir, outDir), EMITTED)).length;

      const scored = (stated ? [stated] : common ? [...ancestors(common)] : []).map((rootDir) => ({
        rootDir,
        score: scoreOf(rootDir),
      }));
      const [best] = scored.sort((a, b) => b.score - a.score);
      if (best && best.score * 2 > sample.length) return { config, outDir, rootDir: best.rootDir };
      return isConfigured ? { config, outDir, rootDir: best?.rootDir ?? guessRootDir(config) } : undefined;
    });
  }

  function existsAs(file: string, extensions: readonly string[]): boolean {
    const [entries, stem] = [fileSystem.list(parentOf(file)), withExtension(nameOf(file), "")];
    return entries !== undefined && extensions.some((extension) => entries.has(stem + extension));
  }

  function hasSource(file: string, { outDir, rootDir }: Mirror): boolean {
    return existsAs(rebase(file, outDir, rootDir), SOURCES);
  }

  function becameFolder(file: string): boolean {
    const mirror = fileSystem.list(withExtension(file, "")) && mirrorAround(file);
    return (
      mirror !== undefined &&
      !hasSource(file, mirror) &&
      hasSource(path.join(withExtension(file, ""), "index.js"), mirror)
    );
  }

  function mirrorsAbove(config: Tsconfig, folder: string): Mirror[] {
    if (isInside(folder, config.file) || parentOf(folder) === folder) return [];
    return cached(mirrorsByFolder, `${config.file}\0${folder}`, () => {
      const here = mirrorOf(config, folder);
      const above = mirrorsAbove(config, parentOf(folder));
      return here ? [here, ...above] : above;
    });
  }

  /** The output may not be where the config says, since `--outDir` overrides it. */
  function mirrorAround(file: string): Mirror | undefined {
    const config = tsconfigOf(file);
    if (!config || (isTypeScript(file) && !isDeclaration(file))) return undefined;
    const outDir = outDirsOf(config).find((folder) => isInside(folder, file));
    const expected = outDir === undefined ? undefined : mirrorOf(config, outDir);
    if (expected && hasSource(file, expected)) return expected;
    const fitting = mirrorsAbove(config, parentOf(file));
    const configured = fitting.find(({ outDir }) => outDir === config.outDir || outDir === config.declarationDir);
    if (fitting.length === 1 && configured) return configured;
    return fitting.findLast((mirror) => hasSource(file, mirror)) ?? configured;
  }

  function relocate(source: string, importer: string): string[] {
    const own = cached(mirrorsByFile, importer, mirrorAround);
    if (!own || isInNodeModules(source) || isInside(own.outDir, source)) return [source];
    const emitted =
      isTypeScript(source) && !isDeclaration(source) ? withExtension(source, runtimeExtensionOf(source)) : source;
    const places = reachableMirrors(own, isDeclaration(importer))
      .filter(({ rootDir }) => isInside(rootDir, source))
      .map(({ outDir, rootDir }) => rebase(emitted, rootDir, outDir));
    // What the project does not take in was not emitted, and is used where it lies.
    return places.length > 0 && tsconfigs.includes(own.config, source) ? places : [...places, source];
  }

  /** A file's own mirror and those of the referenced projects, the deepest folder of sources first. */
  function reachableMirrors(own: Mirror, forTypes: boolean): Mirror[] {
    const mirrorsOf = (emitter: Tsconfig): Mirror[] => {
      const outDirs = forTypes ? outDirsOf(emitter) : [emitter.outDir ?? []].flat();
      return outDirs.flatMap((outDir) => mirrorOf(emitter, outDir) ?? []);
    };
    return cached(forTypes ? reachableByTypes : reachableByCode, own, () =>
      [...new Set([own, ...tsconfigs.withReferences(own.config).flatMap(mirrorsOf)])].sort(
        (a, b) => b.rootDir.length - a.rootDir.length,
      ),
    );
  }

  const outDirOf = (file: string): string | undefined => cached(mirrorsByFile, file, mirrorAround)?.outDir;

  function sourcePathOf(file: string): string | undefined {
    const mirror = cached(mirrorsByFile, file, mirrorAround);
    return mirror && rebase(file, mirror.outDir, mirror.rootDir);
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
