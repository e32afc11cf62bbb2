import { encode } from "../core/encoding";
import type { Operation } from "../files/plan";
import type { SourceFile } from "../core/source-file";

/** What becomes of one file. */
export interface FileResult {
  from: string;
  to: string;
  /** Absent for a file that was not read. */
  before?: Buffer;
  /** Absent where the content stays. */
  after?: Buffer;
  /** The file is made anew; `from` only lends its mode. */
  isNew?: boolean;
}

export function resultOf({ file, bytes, text, encoding }: SourceFile, to: string, newText: string): FileResult {
  return { from: file, to, before: bytes, after: newText === text ? undefined : encode(newText, encoding, file) };
}

export function toOperation({ from, to, before, after, isNew }: FileResult, unlinks: boolean): Operation {
  if (isNew) return { type: "create", file: to, after: after!, overwrite: true };
  if (from === to) return { type: "edit", file: to, before: before!, after: after! };
  return { type: unlinks ? "move" : "copy", from, file: to, before, after, overwrite: true };
}
