import path from "node:path";
import type { FileList, Reference } from "./references";

export const STYLE_EXTENSIONS = [".scss", ".sass", ".less", ".css"];
const IMPORTING_RULES = new Set(["@import", "@use", "@forward", "@reference", "@config", "@plugin", "@require"]);

export function isStyleSheet(file: string): boolean {
  return /\.(?:css|pcss|postcss|scss|sass|less)$/.test(file);
}

/** The names that an `@import` or `@use` may mean, in order: with an extension, as a partial, as an index file. */
export function styleVariants(specifier: string, importer: string): string[] {
  const partial = specifier.replace(/[^/]*$/, "_$&");
  const extensions = new Set(
    [path.extname(importer), ...STYLE_EXTENSIONS].filter((one) => STYLE_EXTENSIONS.includes(one)),
  );
  const stems = [specifier, partial, `${specifier}/_index`, `${specifier}/index`];
  return [specifier, partial, ...stems.flatMap((stem) => [...extensions].map((extension) => stem + extension))];
}

/**
 * Finds `url()`, `@import` and its kin, `image-set()`, Tailwind's `@source`, and the `from` of CSS modules.
 * `language` is an extension without its dot. As in CSS itself, no input is an error.
 */
export function findStyleReferences(text: string, language: string): Reference[] {
  const hasLineComments = !/css$/.test(language) || language === "scss";
  const references: Reference[] = [];
  const token = /\/[*/]|["';{}()\n]|\\[^]|@?[\w-]+/g;
  /** The at-rule or property whose strings may be paths. */
  let statement = "";
  let previous = "";
  let depth = 0;
  let imageSetDepth = -1;

  const skipTo = (ending: string, from: number): number => {
    const at = text.indexOf(ending, from);
    return at === -1 ? text.length : at;
  };
  const add = (start: number, end: number, quote: string, isImport: boolean): void => {
    const reference = toReference(text, start, end, quote);
    if (reference) references.push({ ...reference, kind: isImport ? "style" : "url" });
  };
  const list: FileList = { name: "`@source`", holds: "files" };
  const addSource = (start: number, end: number, quote: string, negated: boolean): void => {
    const reference = toReference(text, start, end, quote);
    if (reference) references.push({ ...reference, kind: "place", list, negated });
  };

  for (let match; (match = token.exec(text));) {
    const [found] = match;
    const after = token.lastIndex;
    const word = found.toLowerCase();
    if (found === "/*") token.lastIndex = skipTo("*/", after) + 2;
    else if (found === "//") token.lastIndex = hasLineComments ? skipTo("\n", after) : after;
    else if (found === "\n") statement = language === "sass" ? "" : statement;
    else if (found === '"' || found === "'") {
      const end = endOfString(text, after, found);
      const isListed = statement === "@import" || previous === statement;
      const isImport = IMPORTING_RULES.has(statement)
        ? depth === 0 && isListed
        : statement !== "" && previous === "from";
      const isUrl = previous === "url(" || depth === imageSetDepth;
      const isSource = statement === "@source" ? depth === 0 : previous === "source(";
      if (text[end] === found && isSource) addSource(after, end, found, previous === "not");
      else if (text[end] === found && (isImport || isUrl)) add(after, end, found, isImport || statement === "@import");
      token.lastIndex = end + 1;
      previous = found;
    } else if (word === "url" && text[after] === "(") {
      const bare = /(\s*)((?:[^\s"'()\\]|\\[^])*)/y;
      bare.lastIndex = after + 1;
      const start = after + 1 + bare.exec(text.slice(0, after + MAX_URL_LENGTH))![1]!.length;
      const end = bare.lastIndex;
      if (/^\s*\)/.test(text.slice(end, end + 80))) add(start, end, "", statement === "@import");
      [token.lastIndex, previous] = [end, start === end ? "url(" : ""];
      depth++;
    } else {
      if (found === "(" && previous.endsWith("image-set")) imageSetDepth = depth + 1;
      if (found === ")" && depth === imageSetDepth) imageSetDepth = -1;
      if (found === "(" || found === ")") depth = Math.max(0, depth + (found === "(" ? 1 : -1));
      else if (";{}".includes(found)) [statement, depth, imageSetDepth] = ["", 0, -1];
      else if (IMPORTING_RULES.has(word) || ["composes", "@value", "@source"].includes(word)) statement = word;
      previous = found === "(" && previous === "source" ? "source(" : word;
    }
  }
  return references;
}

/** Longer ones are `data:` URLs. */
const MAX_URL_LENGTH = 4096;

/** The offset of the closing quote, or of the line end that cuts the string short. */
function endOfString(text: string, start: number, quote: string): number {
  let at = start;
  while (at < text.length && text[at] !== quote && text[at] !== "\n") at += text[at] === "\\" ? 2 : 1;
  return at;
}

function toReference(text: string, start: number, end: number, quote: string): Omit<Reference, "kind"> | undefined {
  const raw = text.slice(start, end);
  // `url($name)` and `url(@name)` hold a variable of Sass or Less.
  if (raw === "" || raw.length > MAX_URL_LENGTH || (quote === "" && /^(?:\$|@[\w-]+$)/.test(raw))) return undefined;
  const [fixed = "", ...pieces] = raw.split(/[#@]\{/);
  const special = quote === "" ? /[\s"'()\\]/g : new RegExp(`[${quote}\\\\]`, "g");
  return {
    loader: "import",
    value: fixed.replace(/\\(?:([\da-f]{1,6})\s?|([^]))/gi, (_, hex: string | undefined, plain: string) =>
      hex === undefined ? plain : String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)),
    ),
    start,
    end: start + fixed.length,
    escape: (value) => value.replace(special, "\\$&"),
    ...(pieces.length > 0 && { rest: pieces.map((piece) => piece.slice(piece.indexOf("}") + 1)) }),
  };
}
