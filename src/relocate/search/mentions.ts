import { firstIndexWhere } from "../../core/bisect";
import { escapeRegExp } from "../../core/words";
import { FILE_PROGRAMS } from "../../tools/table";

/** Text that may be a path. */
export interface Mention {
  /** With `/` between its parts. */
  value: string;
  start: number;
  end: number;
  /** The text of its line before it, in part. */
  lead: string;
  /** What stands around it says that even a bare word is a path. */
  isPath: boolean;
}

export interface Range {
  start: number;
  end: number;
}

/** Finds the places where any of some names stands. */
export interface NameSearch {
  occursIn(text: string): boolean;
  /** The paths that hold one of the names, and with `relatives` each that starts with `./` or `../`. */
  mentionsIn(text: string, skipped: readonly Range[], relatives: boolean): Iterable<Mention>;
}

const WORD = String.raw`[\w\u00c0-\u1fff\u3040-\ud7ff-]`;
const PATH_CHARACTER = String.raw`[\p{L}\p{N}\p{M}_./\\@~$%+*-]`;
const ALTERNATIVES = String.raw`\{[\w./*-]+(?:,[\w./*-]+)+\}`;
/** Up to here one pattern for all names is quickest. Beyond it, looking up each word keeps the work linear. */
const MOST_ALTERNATIVES = 200;
const REACH = 400;

const BEFORE_PATH = new RegExp(
  String.raw`(?:${[
    String.raw`\b(?:cd|pushd|COPY|ADD|WORKDIR)(?:\s+--\S+)*\s|--(?:prefix|cwd|dir)[\s=]|\s-[Cf]\s`,
    // Where a command starts, since prose has these words too.
    String.raw`(?:^|[:&;|$"'\x60]|\bnpx|\bRUN|//|#)\s*(?:${FILE_PROGRAMS.join("|")}|rm|cp|mv|ls)(?:\s+-\S+)*(?:\s|",)`,
    String.raw`(?:directory|dir|Dir|folder|path|Uri|context|\broot|\bbase|\bpublish|^\s*build)["']?\s*[:=]`,
    String.raw`(?:[dD]irs|[dD]irectories|[fF]olders|Paths(?="))["']?\s*[:=]\s*\[(?:\s*["'][^"']*["'],)*`,
    String.raw`\b(?:static|chdir|(?:readdir|readFile|exists|stat|glob|cp|rm|mkdir)(?:Sync)?)\((?=["'])`,
  ].join("|")})\s*["']?$`,
);

/** `oddParts` are parts of paths that have characters which would otherwise end one, as `my app` and `[id]` have. */
export function createNameSearch(names: Iterable<string>, oddParts: Iterable<string>): NameSearch {
  const wordsIn = (name: string): string[] => name.match(new RegExp(`${WORD}+`, "g")) ?? [];
  const longestWord = (name: string): string | [] => wordsIn(name).sort((a, b) => b.length - a.length)[0] ?? [];
  const words = new Set(
    [...names].flatMap((name) => [name, encodeURI(Buffer.from(name).toString())].flatMap(longestWord)),
  );
  const anyWord = words.size > MOST_ALTERNATIVES ? `${WORD}+` : [...words].join("|") || "(?!)";
  const [plain, withRelatives] = ["", String.raw`|\.\.?/`].map(
    (more) => new RegExp(`(?:${anyWord})(?!${WORD})${more}`, "g"),
  ) as [RegExp, RegExp];
  const isWordCharacter = new RegExp(WORD);
  const odd = [...oddParts].sort((a, b) => b.length - a.length).map(escapeRegExp);
  const token = new RegExp(`(?:${[...odd, ALTERNATIVES, PATH_CHARACTER].join("|")})+`, "gu");

  function nextHit(pattern: RegExp, text: string, from: number): number {
    pattern.lastIndex = from;
    for (let match; (match = pattern.exec(text));) {
      const { 0: found, index } = match;
      const startsWord = !isWordCharacter.test(text.charAt(index - 1));
      if (startsWord && (found.endsWith("/") || words.has(found))) return index;
    }
    return -1;
  }

  function mentionAt(text: string, hit: number): Mention {
    const from = Math.max(0, hit - REACH);
    const lineStart = from + text.slice(from, hit).lastIndexOf("\n") + 1;
    const line = text.slice(lineStart, hit + REACH);
    const match = [...line.matchAll(token)].find(({ 0: found, index }) => lineStart + index + found.length > hit);
    let [start, end] = match ? [lineStart + match.index, lineStart + match.index + match[0].length] : [hit, hit + 1];
    // Emphasis, the end of a sentence, and the line breaks in a string are no part of it.
    const hasEscapes = match?.[0].includes("/") === true;
    const lengthOf = (pattern: RegExp, part: string): number => pattern.exec(part)?.[0].length ?? 0;
    if (hasEscapes) start += lengthOf(/^.*\\[nrt]/, text.slice(start, hit));
    if (hasEscapes) end -= lengthOf(/\\[nrt].*$/, text.slice(hit, end));
    start += lengthOf(/^(?:\*+(?![*/])|\.{3,}|[+-](?=\.*\/))/, text.slice(start, hit));
    end -= lengthOf(/(?:(?<![./])\.+|\$(?:\/\w*)?|(?<![*/.-])\*\*\.?|\\)$/, text.slice(hit, end));

    const lead = text.slice(lineStart, start);
    const written = text
      .slice(start, end)
      .replace(/\\+(?=\/|\.\w+$)/g, "")
      .replace(/\\+/g, "/");
    return { value: written, start, end, lead, isPath: BEFORE_PATH.test(lead) };
  }

  return {
    occursIn: (text) => nextHit(plain, text, 0) !== -1,
    *mentionsIn(text, skipped, relatives) {
      let sorted: Range[] | undefined;
      for (let at = 0; (at = nextHit(relatives ? withRelatives : plain, text, at)) !== -1;) {
        const hit = at;
        sorted ??= skipped.toSorted((a, b) => a.start - b.start);
        const range = sorted[firstIndexWhere(sorted, ({ start }) => start > hit) - 1];
        const mention = range && hit < range.end ? undefined : mentionAt(text, hit);
        at = Math.max(hit + 1, (mention ?? range)!.end);
        if (mention) yield mention;
      }
    },
  };
}

export function isOddPart(name: string): boolean {
  return !PLAIN_PART.test(name);
}

const PLAIN_PART = new RegExp(`^${PATH_CHARACTER}*$`, "u");
