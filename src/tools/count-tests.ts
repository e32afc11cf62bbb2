import { stripVTControlCharacters } from "node:util";
import { TOOLS } from "./table";

/** What a task runner puts before each line: `[0] `, `web:test: `, `packages/a test: `. */
const LABEL = /^(?:\[[^\]]*\] |(?:\S+ )??\S+: )/;

/** How many tests ran, by all the summaries in a command's output; nothing if it has none. Skipped tests do not count. */
export function countTests(output: string): number | undefined {
  const summaries = TOOLS.flatMap(({ tests }) => tests?.summary ?? []);
  const lines = stripVTControlCharacters(output).split(/[\r\n]+/);
  const counts = lines.flatMap((whole) => {
    for (const text of whole.length < 400 ? [whole, whole.replace(LABEL, "")] : []) {
      const summary = summaries.find(({ line }) => line.test(text));
      if (summary) return sumOf(text, summary.ran) - sumOf(text, summary.skipped);
    }
    return [];
  });
  if (counts.length > 0) return counts.reduce((sum, count) => sum + count);
  // TAP asks for no summary, only for a plan and a line for each test.
  if (!lines.some((line) => /^1\.\.\d+/.test(line))) return undefined;
  return lines.filter((line) => /^\s*(?:not )?ok\b/.test(line) && !/(?<!\\)#\s*(?:skip|todo)/i.test(line)).length;
}

function sumOf(text: string, pattern: RegExp | undefined): number {
  return pattern ? [...text.matchAll(new RegExp(pattern, "g"))].reduce((sum, [, count]) => sum + Number(count), 0) : 0;
}
