import { aString, either, listOf, refuseOption } from "../../core/validate";
import { WRITE_OPTIONS } from "../../files/options";
import type { CommandResult, WriteOptions } from "../../files/plan";
import { INPUT_OPTIONS, REWRITE_OPTIONS, toList, type InputOptions, type RewriteOptions } from "../../output/options";
import type { ExportsBlock } from "./exports-block";
import { FORMAT_EXTENSIONS, type Format } from "./formats";

export interface BuildOptions extends WriteOptions, RewriteOptions, Pick<InputOptions, "config" | "calls"> {
  /** The tsconfig, or its folder. Default: the nearest one. */
  project?: string;
  /** `"esm"`, `"cjs"`, or both for a dual package. Default: what the tsconfig says. */
  format?: Format | "esm,cjs" | "cjs,esm" | readonly Format[];
}

export interface BuildResult extends CommandResult {
  /** For a dual package: what to put in its package.json. */
  exports?: ExportsBlock;
}

export type Settings = BuildOptions & { cwd: string };
export const BUILD_OPTIONS = {
  ...WRITE_OPTIONS,
  ...REWRITE_OPTIONS,
  config: INPUT_OPTIONS.config,
  calls: INPUT_OPTIONS.calls,
  project: aString,
  format: either(aString, listOf(aString)),
};

export function readFormats(option: BuildOptions["format"]): Format[] {
  const names = toList(option).flatMap((list) => list.split(",").map((name) => name.trim()));
  const unknown = names.find((name) => !Object.hasOwn(FORMAT_EXTENSIONS, name));
  if (unknown !== undefined) refuseOption("format", `takes "esm", "cjs" or both, and not ${JSON.stringify(unknown)}.`);
  return [...new Set(names as Format[])];
}
