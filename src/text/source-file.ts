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
    return path.extname(file) === "" && hasNodeShebang(readBytes(file, 200).toString());
  } catch {
    return false;
  }
}

function readBytes(file: string, most = Infinity): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(file, "r");
    const size = Math.min(fs.fstatSync(descriptor).size, most);
    checkFileSize(file, size);
    const bytes = Buffer.allocUnsafe(size);
    let length = 0;
    for (let count = -1; length < size && count !== 0; length += count)
      count = fs.readSync(descriptor, bytes, length, size - length, null);
    return bytes.subarray(0, length);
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
