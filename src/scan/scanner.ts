import { findSites } from "./ast/find-sites";
import { createCallTable } from "../core/sites";
import { dialectOf, parseCode, type Dialect } from "./parse";
import { createQuickScanner } from "./quick-scan";
import { toTextSite, type TextSite } from "./text-site";

/** Finds the sites of a file's text, in order. Throws a `RespecifyError` for text that cannot be scanned. */
export type Scanner = (text: string, file: string, dialect?: Dialect) => TextSite[];

/** Takes the cheapest reader that is certain for each file. `moreCalls` are the user's own `calls`. */
export function createScanner(moreCalls?: readonly string[]): Scanner {
  const scanQuickly = createQuickScanner(createCallTable(moreCalls));
  const scanFully = createParsingScanner(moreCalls);
  return (text, file, dialect = dialectOf(file)) => scanQuickly(text, dialect) ?? scanFully(text, file, dialect);
}

/** Always parses. */
export function createParsingScanner(moreCalls?: readonly string[]): Scanner {
  const calls = createCallTable(moreCalls);
  return (text, file, dialect = dialectOf(file)) => {
    const { sites } = findSites(parseCode(text, { dialect, file }).program, { calls });
    return sites.map((site) => toTextSite(site, text)).sort((a, b) => a.offset - b.offset);
  };
}
