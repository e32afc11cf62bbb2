import fs from "node:fs";
import path from "node:path";
import { decode, type Encoding } from "../core/encoding";
import { messageOf, RespecifyError } from "../core/error";
import { hasNodeShebang } from "../core/extensions";
import { checkFileSize, EXCLUDE_HINT } from "./limits";

/** A file as it was read. `encode(text, encoding)` gives `bytes` back. */
export interface SourceFile {
  file: string;
  bytes: Buffer;
  text: string;
  encoding: Encoding;
}

export function readSourceFile(file: string): SourceFile {
  const bytes = readBytes(file);
  return { file, bytes, ...decode(bytes) };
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
const FIRST_READ = 64 * 1024;
let slab = Buffer.alloc(0);

function readBytes(file: string, startOnly = false): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(file, "r");
    if (slab.length < FIRST_READ) slab = Buffer.allocUnsafe(4 * FIRST_READ);
    let length = 0;
    for (let count = -1; length < FIRST_READ && count !== 0; length += count)
      count = fs.readSync(descriptor, slab, length, FIRST_READ - length, null);
    const start = slab.subarray(0, length);
    slab = slab.subarray(length);
    if (length < FIRST_READ || startOnly) return start;
    checkFileSize(file, fs.fstatSync(descriptor).size);
    return Buffer.concat([start, fs.readFileSync(descriptor)]);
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
