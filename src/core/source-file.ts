import fs from "node:fs";
import path from "node:path";
import { decode, encode, type Encoding } from "../core/encoding";
import { messageOf, RespecifyError } from "../core/error";
import { hasNodeShebang } from "../core/extensions";
import { checkFileSize, EXCLUDE_HINT } from "./limits";
import { retryIfBusy } from "./retry";

/** A file as it was read. `encode(text, encoding)` gives `bytes` back. */
export interface SourceFile {
  file: string;
  bytes: Buffer;
  text: string;
  encoding: Encoding;
}

export function readSourceFile(file: string): SourceFile {
  const bytes = readBytes(file);
  const { text, encoding } = decode(bytes);
  latest = { source: new DecodedFile(file, text, encoding), bytes };
  return latest.source;
}

/** For content that is at hand already. */
export function toSourceFile(file: string, bytes: Buffer): SourceFile {
  return { file, bytes, ...decode(bytes) };
}

/** The file whose bytes are still in the buffer. */
let latest: { source: SourceFile; bytes: Buffer } | undefined;

/** Most files do not change, and then their bytes are never needed again. */
class DecodedFile implements SourceFile {
  private encoded?: Buffer;

  constructor(
    readonly file: string,
    readonly text: string,
    readonly encoding: Encoding,
  ) {}

  get bytes(): Buffer {
    return (this.encoded ??= latest?.source === this ? Buffer.from(latest.bytes) : encode(this.text, this.encoding));
  }
}

/** Whether a file with no extension is a script for Node. Only its start is read, since it may be a large binary. */
export function isNodeScript(file: string): boolean {
  try {
    return path.extname(file) === "" && hasNodeShebang(readBytes(file, true).toString("latin1", 0, 200));
  } catch {
    return false;
  }
}

/** Most files fit this, and then their size need not be asked for. */
const scratch = Buffer.allocUnsafe(256 * 1024);

/** The result is good only until the next call. */
function readBytes(file: string, startOnly = false): Buffer {
  let descriptor: number | undefined;
  latest = undefined;
  try {
    descriptor = retryIfBusy(() => fs.openSync(file, "r"));
    const length = fs.readSync(descriptor, scratch, 0, scratch.length, null);
    if (length < scratch.length || startOnly) return scratch.subarray(0, length);
    checkFileSize(file, fs.fstatSync(descriptor).size);
    return Buffer.concat([scratch, fs.readFileSync(descriptor)]);
  } catch (error) {
    if (error instanceof RespecifyError) throw error;
    const message = `The file cannot be read (${messageOf(error).split(",")[0]}).`;
    throw new RespecifyError(
      { code: "unreadable", file, message, suggestion: `Make it readable, or ${EXCLUDE_HINT}.` },
      { cause: error },
    );
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
