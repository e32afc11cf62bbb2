import type * as Parse5 from "parse5";
import { lazyRequire } from "../core/lazy";
import { percentEncode, splitSuffix } from "../core/specifiers";
import type { Block, Markup } from "./components";
import type { Reference } from "./references";

const parse5 = lazyRequire<typeof Parse5>("parse5");

const URL_ATTRIBUTE = /^(?:src|href|xlink:href|poster|data|srcset|imagesrcset)$/;

export function isHtml(file: string): boolean {
  return /\.html?$/i.test(file);
}

/** The elements that hold text and no markup. */
const TEXT_ELEMENTS = new Map<string, keyof typeof Parse5.TokenizerMode>([
  ["script", "SCRIPT_DATA"],
  ...["style", "xmp", "iframe", "noembed", "noframes"].map((name) => [name, "RAWTEXT"] as const),
  ...["title", "textarea"].map((name) => [name, "RCDATA"] as const),
]);

/**
 * The URLs in a page or a part of one, and its scripts and styles. As in a browser, no input is an error. It reads
 * tokens only, because building the tree takes quadratic time for deep nesting.
 */
export function splitHtml(text: string): Markup {
  const { Tokenizer, TokenizerMode } = parse5();
  const markup: Markup = { blocks: [], references: [] };
  let open: Omit<Block, "end"> | undefined;

  function onStartTag({ tagName, attrs, location, selfClosing }: Parse5.Token.TagToken): void {
    const places = tagName === "base" ? [] : Object.entries(location!.attrs ?? {});
    for (const [name, { startOffset, endOffset }] of places) readAttribute(name, startOffset, endOffset);
    const mode = selfClosing ? undefined : TEXT_ELEMENTS.get(tagName);
    if (!mode) return;
    tokenizer.state = TokenizerMode[mode];
    const type = attrs.find(({ name }) => name === "type")?.value ?? "module";
    const start = location!.endOffset;
    if (tagName === "style") open = { type: "style", language: "css", start };
    if (tagName === "script" && /^module$|javascript$/.test(type)) open = { type: "script", language: "js", start };
  }

  function onEndTag({ location }: Parse5.Token.TagToken): void {
    if (open) markup.blocks.push({ ...open, end: location!.startOffset });
    open = undefined;
  }

  function readAttribute(name: string, from: number, to: number): void {
    const [opening, quote = ""] = /^[^=]+=\s*(["'])?/.exec(text.slice(from, to)) ?? [];
    if (opening === undefined) return;
    const [start, end] = [from + opening.length, to - quote.length];
    if (name === "style") markup.blocks.push({ type: "style", language: "css", start, end, escape: escapeInMarkup });
    if (!URL_ATTRIBUTE.test(name)) return;
    const urls = text
      .slice(start, end)
      .matchAll(name.endsWith("srcset") ? /(?<=(?:^|,)\s{0,80})[^\s,]+/g : /\S(?:.*\S)?/g);
    for (const { 0: url, index } of urls) markup.references.push(linkAt(url, start + index));
  }

  const skip = (): void => {};
  const skipped = { onComment: skip, onDoctype: skip, onEof: skip };
  const characters = { onCharacter: skip, onNullCharacter: skip, onWhitespaceCharacter: skip };
  const tokenizer = new Tokenizer(
    { sourceCodeLocationInfo: true },
    { onStartTag, onEndTag, ...skipped, ...characters },
  );
  tokenizer.write(text, true);
  return markup;
}

/** Percent escapes mean the same in every enclosing format, so they need no second escape. */
function escapeInMarkup(url: string): string {
  const hasBalancedParentheses = /^[^()]*(?:\([^()]*\)[^()]*)*$/.test(url);
  return percentEncode(url, hasBalancedParentheses ? /[ "'<>&,`|\\]/g : /[ "'<>&,`|\\()]/g);
}

/** The path of a URL in markup. Its query and fragment lie outside the range, and so keep their escapes. */
export function linkAt(url: string, start: number): Reference {
  const [value] = splitSuffix(url);
  return {
    kind: "link",
    loader: "import",
    value,
    start,
    end: start + value.length,
    optional: true,
    escape: escapeInMarkup,
  };
}
