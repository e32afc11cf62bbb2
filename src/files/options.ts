import path from "node:path";
import { RespecifyError } from "../core/error";
import { option, type OptionsOf } from "../core/options";
import { aBoolean, aFunction, aRegExp, aString, either, listOf, oneOrMany, typed } from "../core/validate";
import { statOf } from "../fs/file-system";
import { withDiskCase } from "./letter-case";

/** A path, a glob or a RegExp, for paths from the working directory. */
export type PathPattern = string | RegExp;

/** How far a command has come. */
export interface Progress {
  phase: string;
  done: number;
  total: number;
  /** The command of `verify` that starts now. */
  command?: string;
}

export const PATH_PATTERNS = either(aString, aRegExp, listOf(either(aString, aRegExp)));
const GLOBS = { value: "glob", multiple: true };

export const COMMON_OPTIONS = {
  cwd: option(aString, "Work in this folder. Other paths start from it", { value: "folder" }),
  include: option(PATH_PATTERNS, "Work only on files that match", GLOBS),
  exclude: option(PATH_PATTERNS, "Leave files that match", GLOBS),
  onProgress: option(typed<(progress: Progress) => void>(aFunction), "Called as the work goes on"),
};

export const WRITE_OPTIONS = {
  ...COMMON_OPTIONS,
  dry: option(aBoolean, "Work out the changes and show them, but write nothing", { alias: "dryRun" }),
};

export const VERIFY_OPTION = {
  verify: option(
    oneOrMany,
    "Run this command before and after. If it then fails, or fewer tests run, take the change back",
    { value: "command", multiple: true },
  ),
};

export const CONFIG_OPTION = {
  config: option(
    typed<string | false>(either(aString, aBoolean)),
    "The config file (default: respecify.config.*). In the API, `false` reads none",
    { value: "file" },
  ),
};

export type CommonOptions = OptionsOf<typeof COMMON_OPTIONS>;
export type WriteOptions = OptionsOf<typeof WRITE_OPTIONS>;

/** The absolute working directory, spelt as on disk. It must exist. */
export function workingDirectory({ cwd }: CommonOptions): string {
  const folder = path.resolve(cwd ?? ".");
  if (statOf(folder)?.isDirectory()) return withDiskCase(folder, folder);
  throw new RespecifyError({ code: "missing-input", message: `The working directory ${folder} is not a folder.` });
}
