import type { Diagnostic } from "../core/diagnostics";
import { lazyRequire } from "../core/lazy";
import { disk } from "../fs/file-system";

const loadCodeFrame = lazyRequire<typeof import("@babel/code-frame")>("@babel/code-frame");

/** A longer line is minified code, and would fill the screen. */
const LONGEST_LINE = 300;

/** The line that a finding is about, with the one before and after; nothing if there is none worth showing. */
export function codeFrameOf({ file, line, column }: Diagnostic, hasColour: boolean): string | undefined {
  if (file === undefined || line === undefined) return undefined;
  const lines = disk.readText(file)?.split(/\r\n|[\n\r\u2028\u2029]/, line + 1) ?? [];
  const first = Math.max(line - 2, 0);
  const shown = lines.slice(first);
  if (lines.length < line || shown.some((text) => text.length > LONGEST_LINE)) return undefined;
  // Only these lines are highlighted, and no control character in them reaches the terminal.
  const code = "\n".repeat(first) + shown.join("\n").replace(/(?![\t\n])\p{Cc}/gu, "\ufffd");
  const options = { linesAbove: 1, linesBelow: 1, highlightCode: hasColour, forceColor: hasColour };
  return loadCodeFrame().codeFrameColumns(code, { start: { line, column } }, options);
}
