import { RespecifyError } from "../core/error";

/** The largest file that is read. */
export const MAX_FILE_BYTES = 64 * 1024 * 1024;

/** Heap bytes that the parser takes for each character of minified code, with a margin. */
const HEAP_PER_CHARACTER = 130;

export const EXCLUDE_HINT = "leave the file out with --exclude";

export function checkFileSize(file: string, size: number): void {
  if (size <= MAX_FILE_BYTES) return;
  const message = `The file has ${megabytes(size)} MB, and the limit is ${megabytes(MAX_FILE_BYTES)} MB.`;
  throw new RespecifyError({ code: "too-large", file, message, suggestion: `Split it, or ${EXCLUDE_HINT}.` });
}

/** Running out of heap ends the process with no chance to report, so it is ruled out beforehand. */
export function checkRoomToParse(text: string, file: string | undefined): void {
  if (text.length < 100_000) return;
  const needed = text.length * HEAP_PER_CHARACTER;
  // Garbage counts as used, so the limit is the better guide; a quarter of it is left for all else.
  const room =
    Math.min(
      process.getBuiltinModule("node:v8").getHeapStatistics().heap_size_limit,
      process.constrainedMemory() || Infinity,
    ) * 0.75;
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
