import { lazyRequire } from "../core/lazy";
import type { Change } from "../files/plan";
import type { Output } from "./output";

const loadDiff = lazyRequire<typeof import("diff")>("diff");

/** Past this many changed lines, finding the shortest diff takes long and helps nobody. */
const MAX_EDIT_LENGTH = 2000;

/** One change as a unified diff, with git's headers for renames and copies. */
export function formatChange(change: Change, show: (file: string) => string, paint: Output["paint"]): string {
  const { type, before = "", after } = change;
  const [from, to] = [show(change.from ?? change.file), show(change.file)];
  const header = [`diff --git ${quote(`a/${from}`)} ${quote(`b/${to}`)}`];
  const verb = type === "move" ? "rename" : "copy";
  if (from !== to) header.push(`${verb} from ${quote(from)}`, `${verb} to ${quote(to)}`);
  const isNew = type === "create" && change.before === undefined;
  if (isNew) header.push("new file mode 100644");
  if (type === "remove") header.push("deleted file mode 100644");
  if (after !== undefined) header.push(`--- ${isNew ? "/dev/null" : quote(`a/${from}`)}`, `+++ ${quote(`b/${to}`)}`);
  const body = (after === undefined ? [] : hunksOf(before, after)).map((line) => {
    const colour = ({ "+": "green", "-": "red", "@": "cyan" } as const)[line[0]!];
    return colour ? paint(colour, line) : line;
  });
  return `${[...header.map((line) => paint("bold", line)), ...body].join("\n")}\n`;
}

function quote(name: string): string {
  return /["\\\t\n]/.test(name) ? JSON.stringify(name) : name;
}

function hunksOf(before: string, after: string): string[] {
  const options = { context: 3, maxEditLength: MAX_EDIT_LENGTH };
  const hunks = loadDiff().structuredPatch("", "", before, after, "", "", options)?.hunks ?? [wholeFile(before, after)];
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  return hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines,
  ]);
}

function wholeFile(before: string, after: string): import("diff").StructuredPatchHunk {
  const linesOf = (text: string): string[] => (text === "" ? [] : text.replace(/\n$/, "").split("\n"));
  const side = (sign: string, text: string): string[] =>
    linesOf(text)
      .map((line) => sign + line)
      .concat(text === "" || text.endsWith("\n") ? [] : "\\ No newline at end of file");
  const lines = side("-", before).concat(side("+", after));
  return { oldStart: 1, oldLines: linesOf(before).length, newStart: 1, newLines: linesOf(after).length, lines };
}
