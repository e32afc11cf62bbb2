import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { extensionOf, isCode, isDeclaration, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { isInside } from "../../core/paths";
import { listFiles } from "../../files/list-files";
import type { Emitted } from "../emitted-tree";
import type { BuildSettings } from "../options";
import { outDirsOfSetup, type BuildSetup } from "../setup";

/** What a compiler made of the sources. */
export interface CompilerOutput {
  emitted: Emitted;
  /** With an error among them, nothing is written. */
  diagnostics: Diagnostic[];
  /** The folder of sources that the output mirrors. */
  rootDir: string;
  /** The project's own files that were read. */
  inputs: string[];
  /** The project's own build makes `require()` give a lone default export. */
  unwrapsDefault?: boolean;
  /** What tells `tsc -b` that a composite project is up to date. */
  buildInfo?: { file: string; bytes: Buffer };
}

const TESTS = ["**/__{tests,mocks,fixtures,snapshots}__", "*.{test,test-d,spec,stories,bench}.*"];

/** The code in `src` that is for the package's users. */
export function listSources(setup: BuildSetup, { cwd, exclude = [] }: BuildSettings): string[] {
  const src = setup.src!;
  const outDirs = outDirsOfSetup(setup);
  const accept = (file: string): boolean => isCode(file) && !outDirs.some((outDir) => isInside(outDir, file));
  const wanted = new Set(listFiles({ cwd, inputs: [src], exclude, accept }));
  // From `src`, so that the names of the folders above it do not count.
  return listFiles({ cwd: src, inputs: [src], exclude: TESTS, accept: (file) => wanted.has(file) });
}

/** Relates paths in the output to paths among the sources. */
export interface PathMap {
  /** Where a file among the sources goes, with its name as it is. Nothing if it lies outside them. */
  outputOf(source: string): string | undefined;
  /** Where a file of the output would lie among the sources, with its name as it is. */
  placeOf(output: string): string;
  /** The source that a file was compiled from. */
  sourceOf(output: string): string | undefined;
}

export function createPathMap(setup: BuildSetup, { rootDir, inputs }: CompilerOutput): PathMap {
  const { outDir, declarationDir = outDir } = setup;
  const keyOf = (file: string): string =>
    withExtension(file, extensionOf(file) === ".jsx" ? ".js" : runtimeExtensionOf(file));
  const sources = new Map(inputs.filter((file) => !isDeclaration(file)).map((file) => [keyOf(file), file]));
  const folderOf = (file: string): string => (isDeclaration(file) ? declarationDir : outDir);
  const placeOf = (output: string): string => path.join(rootDir, path.relative(folderOf(output), output));
  return {
    placeOf,
    sourceOf: (output) => sources.get(keyOf(placeOf(output))),
    outputOf: (source) =>
      isInside(rootDir, source) ? path.join(folderOf(source), path.relative(rootDir, source)) : undefined,
  };
}

export function refuseTwoSources(file: string): never {
  const message = "Two sources would both become this file.";
  throw new RespecifyError({ code: "collision", file, message, suggestion: "Rename one of them." });
}
