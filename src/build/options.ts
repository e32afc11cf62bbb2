import { aBoolean, aString, either, listOf, oneOf, refuseOption } from "../core/validate";
import { WRITE_OPTIONS } from "../files/options";
import type { CommandResult, WriteOptions } from "../files/plan";
import { INPUT_OPTIONS, REWRITE_OPTIONS, toList, type InputOptions, type RewriteOptions } from "../output/options";
import { FORMAT_EXTENSIONS, type Format } from "./formats";

export interface BuildOptions extends WriteOptions, RewriteOptions, Pick<InputOptions, "config" | "calls"> {
  /** The tsconfig, or its folder. Default: the nearest one. */
  project?: string;
  /** `"esm"`, `"cjs"`, or both for a dual package. Default: what the tsconfig says; for Babel, the package's `type`. */
  format?: Format | "esm,cjs" | "cjs,esm" | readonly Format[];
  /** Default: `"babel"` where there is a Babel config and no tsconfig, and else `"tsc"`. */
  compiler?: "tsc" | "babel";
  /** Build this folder, less its tests. Default: what the tsconfig includes if it has an `outDir`, and else `src`. */
  src?: string;
  /** Default: the tsconfig's `outDir`, or the folder that package.json names, or `dist`. */
  outDir?: string;
  /** `false` builds in spite of type errors. Default: `true`. */
  typeCheck?: boolean;
  /** Write the entry points into package.json, and make each `bin` executable. */
  writeExports?: boolean;
  /** Remove output whose source is gone. */
  clean?: boolean;
  /** Make `require()` of an entry point give its default export, if it has no other. */
  cjsDefault?: boolean;
}

/** The `exports` of a dual package. Entries that do not lead to built code, such as `./package.json`, stay as they are. */
export type ExportsBlock = Record<string, Record<"import" | "require", { types: string; default: string }>>;

export interface BuildResult extends CommandResult {
  /** For a dual package: the `exports` to put in its package.json. */
  exports?: ExportsBlock;
  /** The fields of package.json that do not fit the output, with the values that would. `writeExports` writes them. */
  fields?: Record<string, unknown>;
}

export type BuildSettings = BuildOptions & { cwd: string };
export const BUILD_OPTIONS = {
  ...WRITE_OPTIONS,
  ...REWRITE_OPTIONS,
  config: INPUT_OPTIONS.config,
  calls: INPUT_OPTIONS.calls,
  project: aString,
  format: either(aString, listOf(aString)),
  compiler: oneOf("tsc", "babel"),
  src: either(aString, listOf(aString)),
  outDir: aString,
  typeCheck: aBoolean,
  writeExports: aBoolean,
  clean: aBoolean,
  cjsDefault: aBoolean,
};

export function readFormats(option: BuildOptions["format"]): Format[] {
  const names = toList(option).flatMap((list) => list.split(",").map((name) => name.trim()));
  const unknown = names.find((name) => !Object.hasOwn(FORMAT_EXTENSIONS, name));
  if (unknown !== undefined) refuseOption("format", `takes "esm", "cjs" or both, and not ${JSON.stringify(unknown)}.`);
  return [...new Set(names as Format[])];
}
