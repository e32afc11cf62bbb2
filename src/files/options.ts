import path from "node:path";
import { RespecifyError } from "../core/error";
import { aBoolean, aFunction, aRegExp, aString, either, listOf, type Shape } from "../core/validate";
import { statOf } from "../fs/file-system";
import { withDiskCase } from "./letter-case";
import type { CommonOptions } from "./plan";

export const PATH_PATTERNS: Shape = either(aString, aRegExp, listOf(either(aString, aRegExp)));

/** The shapes of `CommonOptions`, to spread into a command's own. */
export const COMMON_OPTIONS: Record<string, Shape> = {
  cwd: aString,
  include: PATH_PATTERNS,
  exclude: PATH_PATTERNS,
  onProgress: aFunction,
};

/** The shapes of `WriteOptions`, the common ones included. */
export const WRITE_OPTIONS: Record<string, Shape> = { ...COMMON_OPTIONS, dry: aBoolean };

/** The absolute working directory, spelt as on disk. It must exist. */
export function workingDirectory({ cwd }: CommonOptions): string {
  const folder = path.resolve(cwd ?? ".");
  if (statOf(folder)?.isDirectory()) return withDiskCase(folder, folder);
  throw new RespecifyError({ code: "missing-input", message: `The working directory ${folder} is not a folder.` });
}
