import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { extensionOf, isDeclaration, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { isInside } from "../../core/paths";
import type { Emitted } from "../emitted-tree";
import type { BuildSetup } from "../setup";

/** What a compiler made of the sources. */
export interface CompilerOutput {
  emitted: Emitted;
  /** Whether the `.js` files are ES modules, whichever formats are wanted. */
  isEsm: boolean;
  /** With an error among them, nothing is written. */
  diagnostics: Diagnostic[];
  /** The folder whose structure the output repeats. */
  rootDir: string;
  /** The project's own files that were read. */
  inputs: string[];
  /** The declarations that `tsc` read from installed packages, its own among them. */
  libraries?: string[];
  /** The project's own build makes `require()` give a lone default export. */
  unwrapsDefault?: boolean;
  /** What tells `tsc -b` that a composite project is up to date. */
  buildInfo?: { file: string; bytes: Buffer };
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
