import { encode } from "../../core/encoding";
import type { Operation } from "../../project/plan";
import type { SourceFile } from "../../text/source-file";

/** What becomes of one file. */
export interface Output {
  from: string;
  to: string;
  /** Absent for a file that was not read. */
  before?: Buffer;
  /** Absent where the content stays. */
  after?: Buffer;
  /** The file is made anew; `from` only lends its mode. */
  isNew?: boolean;
}

export function outputOf({ file, bytes, text, encoding }: SourceFile, to: string, newText: string): Output {
  return { from: file, to, before: bytes, after: newText === text ? undefined : encode(newText, encoding, file) };
}

export function toOperation({ from, to, before, after, isNew }: Output, unlinks: boolean): Operation {
  if (isNew) return { type: "create", file: to, after: after!, overwrite: true };
  if (from === to) return { type: "edit", file: to, before: before!, after: after! };
  return { type: unlinks ? "move" : "copy", from, file: to, before, after, overwrite: true };
}
