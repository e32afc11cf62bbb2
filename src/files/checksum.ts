import fs from "node:fs";
import { entryAt } from "./disk";

/** Nothing for what is not a regular file. */
export function checksumOf(file: string): number | undefined {
  return entryAt(file)?.isFile() ? digest(fs.readFileSync(file)) : undefined;
}

/** Like FNV-1a, four bytes at a time. Loading `node:zlib` or `node:crypto` would cost a small run more than all its writes. */
export function digest(bytes: Buffer): number {
  let hash = 0x811c9dc5 | 0;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { length } = bytes;
  for (let index = 0; index < length; index += length - index < 4 ? 1 : 4) {
    hash = Math.imul(hash ^ (length - index < 4 ? bytes[index]! : view.getInt32(index, true)), 0x01000193);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}
