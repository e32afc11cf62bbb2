import type * as Lezer from "@lezer/markdown";
import { lazyRequire } from "../core/lazy";
import type { Markup } from "./components";
import { linkAt, splitHtml } from "./html";
import { shift, type Reference } from "./references";

const lezer = lazyRequire<typeof Lezer>("@lezer/markdown");

export function isMarkdown(file: string): boolean {
  return /\.(?:mdx?|markdown)$/i.test(file);
}

/** Links, images, HTML and the relative paths of front matter; in MDX, also the blocks of imports and exports. Code samples are left out. */
export function splitMarkdown(text: string, file: string): Markup {
  const markup: Markup = { blocks: [], references: inFrontMatter(text) };
  const tree = lezer().parser.parse(forParser(text));
  tree.iterate({
    enter({ name, from, to }) {
      if (name === "URL") {
        const bracket = Number(text[from] === "<");
        markup.references.push(linkAt(text.slice(from + bracket, to - bracket), from + bracket));
      } else if (name === "HTMLBlock" || name === "HTMLTag") {
        const { blocks, references } = splitHtml(text.slice(from, to));
        for (const reference of shift(references, from)) markup.references.push(reference);
        for (const block of blocks) markup.blocks.push({ ...block, start: block.start + from, end: block.end + from });
      } else if (name === "Paragraph" && file.endsWith(".mdx") && startsModuleBlock(text, from)) {
        markup.blocks.push({ type: "script", language: "jsx", start: from, end: to });
        return false;
      }
      return name !== "Autolink";
    },
  });
  return markup;
}

function inFrontMatter(text: string): Reference[] {
  const [head = ""] = /^\uFEFF?---\r?\n[^]*?\n---/.exec(text) ?? [];
  return [...head.matchAll(/^([ \t-]*(?:[\w-]+: +)?["']?)(\.\.?\/[\w./@-]+\.\w+)["']? *$/gm)].map(
    ({ 1: lead = "", 2: value = "", index }) => ({
      ...linkAt(value, index + lead.length),
      canHold: (written) => /^[\w./@-]+$/.test(written),
    }),
  );
}

/** Keeps the offsets. The parser knows only `\n` as a line end, and takes quadratic time for a huge word of brackets. */
function forParser(text: string): string {
  return text
    .replace(/\r\n?/g, (end) => "\n".padStart(end.length))
    .replace(/(?<!\S)\S{4000,}/g, (word) => word.slice(0, 2000).padEnd(word.length - 2000, "x") + word.slice(-2000));
}

function startsModuleBlock(text: string, at: number): boolean {
  return (at === 0 || /[\r\n]/.test(text[at - 1]!)) && /^(?:import|export)\s/.test(text.slice(at, at + 7));
}
