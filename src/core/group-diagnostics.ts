import { describeProblem, formatPlace, type Diagnostic } from "./diagnostics";
import { cached } from "./lazy";
import { count } from "./words";

/** Up to this many findings of one code are printed as they are. */
const FEW = 5;
/** Up to this many are shortened, but every place is named. */
const SOME = 20;
/** Of more, this many different messages are shown, each with this many further places. */
const MOST_MESSAGES = 10;
const MOST_PLACES = 3;

/** One finding to print, and the lines that follow it. */
export interface DiagnosticGroup {
  diagnostic: Diagnostic;
  notes: string[];
}

/** Folds the findings of each frequent code into a few entries, at the place of the first. `hint` says how to see all. */
export function groupByCode(
  diagnostics: readonly Diagnostic[],
  show: (file: string) => string,
  hint = " --verbose lists all.",
): DiagnosticGroup[] {
  const keyOf = ({ severity, code }: Diagnostic): string => `${severity} ${code}`;
  const groups = groupBy(diagnostics, keyOf);
  return diagnostics.flatMap((diagnostic) => {
    const group = groups.get(keyOf(diagnostic));
    if (group && group.length <= FEW) return { diagnostic, notes: [] };
    groups.delete(keyOf(diagnostic));
    return group ? fold(group, show, hint) : [];
  });
}

function fold(group: readonly Diagnostic[], show: (file: string) => string, hint: string): DiagnosticGroup[] {
  const [mostMessages, mostPlaces] = group.length <= SOME ? [SOME, SOME] : [MOST_MESSAGES, MOST_PLACES];
  const byText = [...groupBy(group, describeProblem)];
  const shorten = createShortener();
  const entries = byText.slice(0, mostMessages).map(([text, [first, ...others]]): DiagnosticGroup => {
    const named = spreadOverFiles(first!, others, mostPlaces);
    const notes = named.map((other) => `  also at ${formatPlace(other, show)}`);
    if (others.length > named.length) notes.push(`  and ${count(others.length - named.length, "more time")}`);
    return { diagnostic: { ...first!, message: shorten(text), suggestion: undefined }, notes };
  });
  if (group.length > SOME) {
    const [{ severity, code }] = group as [Diagnostic];
    const files = new Set(group.flatMap(({ file }) => file ?? [])).size;
    const total = count(group.length, severity === "info" ? "note" : severity);
    const hidden = byText.length - entries.length;
    const where = files > 0 ? ` in ${count(files, "file")}` : "";
    const rest = hidden > 0 ? `, with ${count(hidden, "more message")}` : "";
    entries.at(-1)!.notes.push(`  [${code}]: ${total}${where}${rest}.${hint}`);
  }
  return entries;
}

/** One place in each file tells more than several in the first. */
function spreadOverFiles(first: Diagnostic, others: readonly Diagnostic[], most: number): Diagnostic[] {
  const placed = others.filter(({ file }) => file !== undefined);
  if (placed.length <= most) return placed;
  const leading = [...groupBy([first, ...placed], ({ file }) => file!).values()].slice(1).map(([found]) => found!);
  return [...new Set([...leading, ...placed])].slice(0, most);
}

/** Returns a function that leaves out of each text the sentences that earlier texts had. */
function createShortener(): (text: string) => string {
  const said = new Set<string>();
  let lastOpening: string | undefined;
  return (text) => {
    const sentences = text.split(/(?<=[.?]\)?) (?=[A-Z(`"])/);
    // A line with no cause reads as having that of the line above. A sentence with a path in it is no explanation.
    const isRepeat = (sentence: string, index: number): boolean =>
      index === 0 ? sentence === lastOpening : said.has(sentence) && !sentence.includes('"./');
    const fresh = sentences.filter((sentence, index) => !isRepeat(sentence, index));
    for (const sentence of sentences) said.add(sentence);
    lastOpening = sentences[0]!;
    return fresh.join(" ") || lastOpening;
  };
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) cached(groups, keyOf(item), () => []).push(item);
  return groups;
}
