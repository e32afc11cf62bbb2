import type { AstSite } from "./ast/find-sites";
import type { Piece } from "./ast/specifier-parts";
import type { Quote } from "../core/literals";
import type { OwnExport, Site } from "../core/sites";

/** Fixed text in the source: the offsets between its quotes. */
export interface Span {
  start: number;
  end: number;
  quote: Quote;
}

/** A site in source text. */
export interface TextSite extends Site {
  /** Where the expression that gives the specifier starts, which is what diagnostics point at. */
  offset: number;
  /** For an `import` or `export` statement: where it starts. */
  start?: number;
  /** Where that expression ends, which is where attributes go. */
  endOffset: number;
  /** The text of `value`; absent when the specifier starts with something computed. */
  first?: Span;
  /** The text of the last of `rest`; absent for a literal, and when the specifier ends with something computed. */
  last?: Span;
}

/** What reading a file's text tells. */
export interface Outline {
  sites: TextSite[];
  /** What it exports without `from`. The fast reader sees only the first name of each `const`, `let` or `var`. */
  exports: OwnExport[];
  /** The offset of the first `import` or `export` statement. */
  moduleSyntax?: number;
  /** The offset of the first `import.meta`. */
  importMeta?: number;
  /** The offset of the first JSX. */
  jsx?: number;
  /** If false, the code does not use `require`, `module`, `exports`, `__dirname` or `__filename`. */
  mayUseCommonJs: boolean;
}

const ASSERT = /[ \t]*(?=assert\s*\{\s*["']?type\b)|\s*,\s*\{\s*["']?(?=assert["']?\s*:\s*\{\s*["']?type\b)/y;

/** The offset of the withdrawn keyword in `assert { type: … }`, which Node 22 and later refuse. */
export function findAssertKeyword(
  text: string,
  { kind, start, endOffset, takesAttributes }: TextSite,
): number | undefined {
  if (takesAttributes || (start === undefined && kind !== "dynamic-import")) return undefined;
  ASSERT.lastIndex = endOffset;
  return ASSERT.test(text) &&
    !/^[^)]*\bwith["']?\s*:/.test(kind === "dynamic-import" ? text.slice(endOffset, endOffset + 200) : "")
    ? ASSERT.lastIndex
    : undefined;
}

export function toTextSite(site: AstSite, text: string): TextSite {
  const { kind, value, rest, ignored, optional, isPattern, names, source } = site;
  const endOffset = source.end!;
  // After parentheses, a cast or an empty `with {}`, this is not the place for attributes.
  const isPlain =
    !source.extra?.parenthesized &&
    !/^\s*(?:(?:with|assert)\s*\{|as\b|satisfies\b|!)/.test(text.slice(endOffset, endOffset + 40));
  const spanOf = (piece: Piece | undefined): Span | undefined => {
    if (piece?.type === "TemplateElement") return { start: piece.start!, end: piece.end!, quote: "`" };
    return piece && { start: piece.start! + 1, end: piece.end! - 1, quote: text[piece.start!] as Quote };
  };
  return {
    kind,
    value,
    rest,
    ignored,
    optional,
    isPattern,
    names,
    takesAttributes: site.takesAttributes && isPlain,
    start: /^(?:import|export-named|export-all)$/.test(kind) ? site.owner.node.start! : undefined,
    offset: source.start!,
    endOffset,
    first: spanOf(site.first),
    last: spanOf(site.last),
  };
}
