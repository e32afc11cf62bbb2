import path from "node:path";
import { isDeclaration } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInside, rebase } from "../../core/paths";
import { createCachedFileSystem, statOf } from "../../fs/file-system";
import { expandGlob } from "../../fs/glob";
import { parseCliArguments } from "./arguments";
import type { BabelApi } from "../transformer";

/** What the running `@babel/cli` will write. */
export interface CliBuild {
  /** Whether it goes on to compile files as they change. */
  watches: boolean;
  /** The extensions that it compiles. */
  extensions: readonly string[];
  /** Whether it compiles a file, as against copying or skipping it. */
  compiles(file: string): boolean;
  /** The extension that it gives a compiled file. */
  extensionFor(file: string): string;
  /** Where a file among its inputs goes, with the extension unchanged. */
  destinationOf(file: string): string | undefined;
  /** The file that it writes for one that it compiles. */
  outputFileOf(file: string): string | undefined;
  /** Whether a later input takes its place: files that are given one by one lose their folders. */
  isOverwritten(file: string): boolean;
  /** The folder that takes the output of a file's input. */
  outDirOf(file: string): string | undefined;
  /** Whether this run should write `output`, to which the output of `importer` leads. */
  shouldWrite(output: string, importer: string): boolean;
  /** Whether the files around this one's input are likely built the same way by other runs. */
  isPartOfLargerBuild(file: string): boolean;
}

/** Babel passes none of these flags to plugins, so they are read from the process. */
export function readCliBuild(api: BabelApi): CliBuild {
  const flags = parseCliArguments(process.argv.slice(2));
  const extensions = flags.extensions ?? api.DEFAULT_EXTENSIONS;
  const fileSystem = createCachedFileSystem();
  const inputs = flags.inputs.flatMap((input) => expandGlob(fileSystem, input, process.cwd()));
  const folders = inputs.filter((input) => statOf(input)?.isDirectory());
  const files = new Set(inputs);
  const folderOf = (file: string): string | undefined => folders.find((folder) => isInside(folder, file));
  const ignoredFiles = new Map<string, boolean>();
  const destinations = new Map<string, string | undefined>();

  const baseOf = (file: string): string | undefined => (files.has(file) ? path.dirname(file) : folderOf(file));
  const outDirs = new Map<string, string>();

  function outDirOf(file: string): string | undefined {
    const [base, { outDir, relative }] = [baseOf(file), flags];
    if (base === undefined || outDir === undefined) return undefined;
    return cached(outDirs, base, () => path.resolve(relative ? path.join(base, outDir) : outDir));
  }

  function findDestination(file: string): string | undefined {
    const outDir = outDirOf(file);
    return outDir && rebase(file, baseOf(file)!, outDir);
  }

  /** `--copy-files` copies what `ignore` and `only` leave out. Babel itself is asked which files those are. */
  function isIgnored(filename: string): boolean {
    const options = { ...flags.configOptions, filename, caller: { name: "@babel/cli" } };
    const { loadPartialConfigSync } = api as unknown as { loadPartialConfigSync(options: object): unknown };
    try {
      return loadPartialConfigSync(options) === null;
    } catch {
      // The config loads only asynchronously; the flags can still be checked.
      return loadPartialConfigSync({ ...options, configFile: false, babelrc: false }) === null;
    }
  }

  function extensionFor(file: string): string {
    if (flags.keepFileExtension && !isDeclaration(file)) return path.extname(file);
    return flags.outFileExtension ?? (path.extname(flags.outFile ?? "") || ".js");
  }

  const destinationOf = (file: string): string | undefined => cached(destinations, file, findDestination);
  const mayIgnore = flags.copyFiles || "ignore" in flags.configOptions || "only" in flags.configOptions;

  const compiles = (file: string): boolean =>
    extensions.includes(path.extname(file)) && !(mayIgnore && cached(ignoredFiles, file, isIgnored));
  let lastInputs: Map<string | undefined, string> | undefined;

  const outputFiles = new Map<string, string | undefined>();
  const outputFileOf = (file: string): string | undefined => cached(outputFiles, file, findOutputFile);

  function findOutputFile(file: string): string | undefined {
    const destination = destinationOf(file);
    if (destination === undefined) return flags.outFile && path.resolve(flags.outFile);
    return destination.slice(0, destination.length - path.extname(destination).length) + extensionFor(file);
  }

  return {
    watches: flags.watch,
    extensions,
    compiles,
    extensionFor,
    destinationOf,
    outputFileOf,
    isOverwritten(file) {
      if (!files.has(file) || flags.outDir === undefined) return false;
      lastInputs ??= new Map(inputs.filter(compiles).map((input) => [outputFileOf(input), input]));
      return compiles(file) && lastInputs.get(outputFileOf(file)) !== file;
    },
    outDirOf,
    shouldWrite(output, importer) {
      const outDir = outDirOf(importer);
      // Several files, given one by one, are likely all of the build.
      return outDir !== undefined && (files.has(importer) ? inputs.length > 1 : isInside(outDir, output));
    },
    isPartOfLargerBuild(file) {
      const folder = folderOf(file);
      return (
        folder === undefined || flags.outDir === undefined || path.basename(folder) === path.basename(flags.outDir)
      );
    },
  };
}
