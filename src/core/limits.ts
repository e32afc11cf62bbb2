import { RespecifyError } from "../core/error";

/** The largest file that is read. */
const MAX_FILE_BYTES = 64 * 1024 * 1024;

/** Heap bytes that the parser takes for each word or sign of dense code. */
const HEAP_PER_TOKEN = 240;

export const EXCLUDE_HINT = "leave the file out with --exclude";

export function checkFileSize(file: string, size: number): void {
  if (size <= MAX_FILE_BYTES) return;
  const message = `The file has ${megabytes(size)} MB, and the limit is ${megabytes(MAX_FILE_BYTES)} MB.`;
  throw new RespecifyError({ code: "too-large", file, message, suggestion: `Split it, or ${EXCLUDE_HINT}.` });
}

/** Running out of heap ends the process with no chance to report, so it is ruled out beforehand. */
export function checkRoomToParse(text: string, file: string | undefined): void {
  if (text.length < 100_000) return;
  // Garbage counts as used, so the limit is the better guide. It includes the young generation, which holds no AST.
  const heap = process.getBuiltinModule("node:v8").getHeapStatistics().heap_size_limit - 48 * 1024 * 1024;
  const room = Math.min(heap, process.constrainedMemory() || Infinity) * 0.75;
  if (text.length * HEAP_PER_TOKEN <= room) return;
  let needed = 0;
  for (const token = /[\w$]+|\S/g; token.test(text);) needed += HEAP_PER_TOKEN;
  if (needed <= room) return;
  throw new RespecifyError({
    code: "too-large",
    file,
    message: `Parsing this file may take ${megabytes(needed)} MB of memory, and there is room for ${megabytes(room)} MB.`,
    suggestion: `Set NODE_OPTIONS=--max-old-space-size=${megabytes(needed * 1.5)}, or ${EXCLUDE_HINT}.`,
  });
}

function megabytes(bytes: number): number {
  return Math.ceil(bytes / 1024 / 1024);
}
