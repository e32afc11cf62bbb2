import { encode } from "../../core/encoding";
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
