// Which output a source gives, in a build that writes one file for each source.
import { declarationExtensionOf, runtimeExtensionOf } from "../core/extensions";
import { isInside, rebase } from "../core/paths";

/** A folder of output that is laid out like a folder of sources. */
export interface OutputFolder {
  outDir: string;
  rootDir: string;
}

/** The usual names of folders. Alone, a name is no evidence. */
export const OUTPUT_FOLDER = /^(?:dist|distribution|build|out|output|lib|es|esm|cjs|types|typings)(?:[-_.]\w+)?$/;
export const SOURCE_FOLDER = /^(?:src|source|sources|lib)$/;
export const FORMAT_FOLDER =
  /^_?(?:f?esm?(?:\d+|next)?|cjs|mjs|commonjs|umd|module|node|types|typings|typescript|dts)$/;

/** What a source and its outputs have in common. An asset is copied under its whole name. */
export function stemOf(file: string): string {
  return file.replace(/(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)(?:\.map)?$/, "");
}

export function outputStemOf({ rootDir, outDir }: OutputFolder, source: string): string {
  return stemOf(rebase(source, rootDir, outDir));
}

/** The code or the declaration that `tsc` writes for a source. */
export function outputOf(folder: OutputFolder, source: string, types = false): string {
  return outputStemOf(folder, source) + (types ? declarationExtensionOf : runtimeExtensionOf)(source);
}

/**
 * The default `rootDir` depends on the compiler's version and on every file that the program reaches, so we read it
 * off the output: it is the first of `candidates` from which the most sources have an output. `count` says how many do.
 */
export function inferRootDir(
  sources: readonly string[],
  outDir: string,
  hasOutput: (stem: string) => boolean,
  candidates: Iterable<string>,
): { rootDir: string; count: number } | undefined {
  const countFrom = (rootDir: string): number =>
    sources.filter((file) => isInside(rootDir, file) && hasOutput(outputStemOf({ rootDir, outDir }, file))).length;
  return [...candidates]
    .map((rootDir) => ({ rootDir, count: countFrom(rootDir) }))
    .sort((a, b) => b.count - a.count)[0];
}
