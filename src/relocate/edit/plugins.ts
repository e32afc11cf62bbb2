import { RespecifyError } from "../../core/error";
import { escapeLiteral, type Quote } from "../../core/literals";
import { lineEndOf } from "../../core/positions";
import { escapeRegExp } from "../../core/words";
import type { Reference } from "../../formats/references";
import type { ModContext, MoveMod, MoveParser, ParsedRequest } from "../options";

/** A specifier that no finder of ours found, so that only its text is known. */
export function looseReference(value: string, start = 0, quote?: string): Reference {
  const isQuoted = quote === '"' || quote === "'" || quote === "`";
  const escape = (written: string): string => (isQuoted ? escapeLiteral(written, quote as Quote) : written);
  return { kind: "module", loader: "require", value, start, end: start + value.length, escape };
}

/** Each place where `request` stands alone between quotes. */
export function findQuoted(text: string, request: string): Reference[] {
  const pattern = new RegExp(`(["'\`])${escapeRegExp(request)}\\1`, "g");
  return [...text.matchAll(pattern)].map(({ 1: quote, index }) => looseReference(request, index + 1, quote));
}

export function findWithParser({ use }: MoveParser, text: string, file: string): Reference[] {
  const references: Reference[] = [];
  use.walk(use.parse(text, file), (found: Partial<ParsedRequest> | undefined) => {
    const { value, start = -1, end } = found ?? {};
    if (typeof value !== "string" || !(start >= 0) || text.slice(start, end) !== value) {
      const message =
        "A parser's `walk` must pass { value, start, end }, where the range holds the value without quotes.";
      throw new RespecifyError({ code: "invalid-option", file, message });
    }
    references.push(looseReference(value, start, text[start - 1]));
  });
  return references;
}

/** Runs one mod, and returns the text as it leaves it. */
export function applyMod(
  mod: MoveMod,
  parser: MoveParser | undefined,
  given: Omit<ModContext, "lines" | "walk">,
): string {
  const { file, text } = given;
  const lines = text.split(/\r\n|\r|\n/);
  const ends = text.match(/\r\n|\r|\n/g) ?? [];
  const walk = (visitor: unknown): unknown => {
    if (parser) return parser.use.walk(parser.use.parse(text, file), visitor);
    const message = "A mod called `walk`, but no entry of `parsers` takes this file.";
    throw new RespecifyError({ code: "invalid-option", file, message });
  };
  const result: unknown = mod.apply({ ...given, lines, walk });
  if (typeof result === "string") return result;
  if (result instanceof Promise) {
    throw new RespecifyError({ code: "invalid-option", file, message: "A mod's `apply` must not be asynchronous." });
  }
  const usual = lineEndOf(text);
  // A file with mixed line ends keeps each, unless lines were added or removed.
  const endOf = (index: number): string => (lines.length === ends.length + 1 ? ends[index]! : usual);
  return lines.map((line, index) => (index === 0 ? line : endOf(index - 1) + line)).join("");
}
