import path from "node:path";
import { unlessRefused } from "../../core/refusals";
import { isCode, isDeclaration } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { childOf, commonFolder, isInside, posixRelative, rebase } from "../../core/paths";
import { isRecord } from "../../core/validate";
import { escapeRegExp } from "../../core/words";
import { isTsconfig } from "../../formats/manifests";
import { listBelow, type FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { PACKAGE_FIELDS } from "../../project/entries";
import type { Package } from "../../project/packages";
import { isCompilable, outDirsOf, statedRootDir } from "../../project/tsconfig";
import { createTsconfigs } from "../../project/tsconfigs";
import type { Relocation } from "../moves/relocation";

/** A folder of output that has one file for each source, laid out alike. */
export interface Mirror {
  outDir: string;
  /** It stands for the declarations in that folder, and not for the rest. */
  holdsTypes: boolean;
  /** The folder of the sources, before and after the move. */
  rootDir: string;
  newRootDir: string;
  sources: readonly string[];
  /** The files in it that are built already or that package.json names, by their paths without extensions. */
  outputs: ReadonlyMap<string, readonly string[]>;
}

export const OUTPUT_FOLDER = /^(?:dist|build|out|output|lib|es|esm|cjs|types|typings)(?:[-.]\w+)?$/;
export const SOURCE_FOLDER = /^(?:src|source|sources|lib)$/;
export const FORMAT_FOLDER = /^(?:es\w*|cjs|mjs|commonjs|module|types|dts|node|browser)$/;
const BUNDLER =
  /\b(?:tsup|tsdown|rollup|rolldown|esbuild|webpack|unbuild|microbundle|bunchee|pkgroll|parcel|ncc|api-extractor|(?:vite|bun|rslib) build)\b/;
const IS_TEST = /[.\\/](?:test|spec|stories|__\w+__)[.\\/]/;

export function usesBundler({ manifest }: Package): boolean {
  return BUNDLER.test(stringsIn(manifest.scripts).join("\n"));
}

/** Whether a bundler's config or script spells out the path of this output, which then does not follow its source. */
export function isNamedBundle(fileSystem: FileSystem, { root, manifest }: Package, output: string): boolean {
  const configs = [...(fileSystem.list(root)?.keys() ?? [])].filter((name) => /^roll(?:up|down)\.config\./.test(name));
  const texts = [...stringsIn(manifest.scripts), ...configs.map((name) => fileSystem.readText(childOf(root, name)))];
  const written = escapeRegExp(posixRelative(root, output));
  const setting = new RegExp(String.raw`(?:\bfile:|--(?:out)?file)[\s="']*(?:\./)?${written}(?![\w.])`);
  return texts.some((text) => setting.test(text ?? ""));
}

/** Whether a source may run as part of a bundle, in another folder than its own. */
export function mayBeBundled(scope: Package, file: string): boolean {
  const name = file.slice(scope.root.length);
  return SOURCE_FOLDER.test(name.split(path.sep)[1] ?? "") && !IS_TEST.test(name) && usesBundler(scope);
}

/** What a source and its outputs have in common. An asset is copied under its whole name. */
export function stemOf(file: string): string {
  return file.replace(/(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)(?:\.map)?$/, "");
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

/** The mirrors of a package that are certain: by what a build has left on the disk, or else by its configs. */
export function findMirrors(relocation: Relocation, scope: Package, files: readonly string[]): Mirror[] {
  const { before, placeAt, fileAt } = relocation;
  const { root, manifest } = scope;
  const bundles = usesBundler(scope);
  const named = [...PACKAGE_FIELDS.keys(), "publishConfig"]
    .flatMap((field) => stringsIn(manifest[field]))
    .filter((entry) => !entry.includes("*"))
    .map((entry) => path.resolve(root, entry));
  const stated = [...buildsOfTsconfigs(relocation, root, files, bundles), ...buildsOfScripts(scope, files)];
  const mirrors = new Map<string, Mirror>();

  for (const build of [...stated, ...usualBuilds(relocation, root, files)]) {
    const below = [...(before.list(build.outDir)?.keys() ?? [])].map((name) => childOf(build.outDir, name));
    const namedBelow = named.filter((file) => isInside(build.outDir, file) && file !== build.outDir);
    const tops = namedBelow.map((file) => childOf(build.outDir, path.relative(build.outDir, file).split(path.sep)[0]!));
    // A dual package has a folder for each format.
    const halves = [...new Set([...below, ...tops])].filter(
      (folder) =>
        FORMAT_FOLDER.test(path.basename(folder)) && !before.list(rebase(folder, build.outDir, build.rootDirs[0]!)),
    );
    for (const outDir of [build.outDir, ...halves]) {
      if (placeAt(outDir) !== outDir || build.rootDirs.some((one) => isInside(outDir, one))) continue;
      const built = listBelow(before, outDir, Infinity, halves) ?? [];
      const listed = namedBelow.filter((file) => isInside(outDir, file) && path.extname(file) !== "");
      // Declarations are often laid out like the sources beside code that is bundled.
      const found = [false, true].flatMap((holdsTypes): Mirror | [] => {
        const isOwn = (file: string): boolean => isDeclaration(file.replace(/\.map$/, "")) === holdsTypes;
        const known = [...new Set([...built, ...listed])].filter(isOwn);
        const [rootDir, score, total] = chooseRoot(build, outDir, known, root);
        const isProven = built.some(isOwn) && score * 2 > total && (!bundles || score >= 5);
        const isStated = holdsTypes ? build.emitsTypes : build.emitsCode;
        if (!isProven && !(isStated && (outDir === build.outDir || score > 0))) return [];
        const outputs = new Map<string, string[]>();
        for (const file of known) cached(outputs, stemOf(file), () => []).push(file);
        const isInferred = build.infersRoot && rootDir === build.rootDirs[0];
        const common = isInferred ? commonFolder(build.sources.map((file) => path.dirname(fileAt(file)))) : undefined;
        return { outDir, holdsTypes, rootDir, newRootDir: common ?? placeAt(rootDir), sources: build.sources, outputs };
      });
      for (const mirror of found) cached(mirrors, `${outDir}\0${mirror.holdsTypes}`, () => mirror);
    }
  }
  return [...mirrors.values()];
}

/** The folder from which most sources have their like among `outputs`, how many do, and of how many. */
function chooseRoot(
  build: DescribedBuild,
  outDir: string,
  outputs: readonly string[],
  root: string,
): [string, number, number] {
  const stems = new Set(outputs.map(stemOf));
  const code = build.sources.filter(
    (file) => isCode(file) && !isDeclaration(file) && !IS_TEST.test(file.slice(root.length)),
  );
  return build.rootDirs
    .map((rootDir): [string, number, number] => [
      rootDir,
      code.filter((file) => stems.has(stemOf(rebase(file, rootDir, outDir)))).length,
      code.length,
    ])
    .sort((a, b) => b[1] - a[1])[0]!;
}

function buildsOfTsconfigs(
  { before }: Relocation,
  root: string,
  files: readonly string[],
  bundles: boolean,
): DescribedBuild[] {
  const tsconfigs = createTsconfigs(before);
  return files.flatMap((file): DescribedBuild[] => {
    if (!isTsconfig(file) || path.dirname(file) !== root) return [];
    const found = unlessRefused(() => {
      const config = tsconfigs.read(file);
      const { noEmit, outFile, emitDeclarationOnly } = config.compilerOptions;
      const isSource = (one: string): boolean => isCompilable(config, one) && tsconfigs.includes(config, one);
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
  const commands = stringsIn(isRecord(manifest.scripts) ? manifest.scripts : {}).flatMap((script) =>
    script.split(/[&|;]+/),
  );
  return commands.flatMap((command): DescribedBuild | [] => {
    const [, program, rest = ""] = /(?:^|\s)(babel|swc)\s(.*)/.exec(command) ?? [];
    const out = /(?:^|\s)(?:-d|--out-dir)[\s=]+["']?([^\s"']+)/.exec(rest)?.[1];
    if (!out || (program === "swc" && !rest.includes("--strip-leading-paths"))) return [];
    const outDir = path.resolve(root, out);
    for (const word of rest.split(/[\s"']+/).filter(Boolean)) {
      const rootDir = path.resolve(root, word);
      const sources = rootDir === outDir ? [] : files.filter((file) => file !== rootDir && isInside(rootDir, file));
      if (sources.length > 0) return { outDir, rootDirs: [rootDir], sources, emitsCode: true };
    }
    return [];
  });
}

/** What any other tool may have left. Files that are under version control in `lib` may be written by hand. */
function usualBuilds({ before }: Relocation, root: string, files: readonly string[]): DescribedBuild[] {
  const folders = [...(before.list(root)?.keys() ?? [])].map((name) => childOf(root, name)).filter(before.list);
  const filesIn = (folder: string): string[] => files.filter((file) => isInside(folder, file));
  const outDirs = folders.filter(
    (folder) => OUTPUT_FOLDER.test(path.basename(folder)) && (/dist$/.test(folder) || filesIn(folder).length === 0),
  );
  return folders
    .filter((folder) => SOURCE_FOLDER.test(path.basename(folder)) && !outDirs.includes(folder))
    .flatMap((rootDir) => outDirs.map((outDir) => ({ outDir, rootDirs: [rootDir], sources: filesIn(rootDir) })));
}
