import type * as Lezer from "@lezer/markdown";
import { lazyRequire } from "../core/lazy";
import type { Markup } from "./components";
import { linkAt, splitHtml } from "./html";
import { shift } from "./references";

const lezer = lazyRequire<typeof Lezer>("@lezer/markdown");

export function isMarkdown(file: string): boolean {
  return /\.(?:mdx?|markdown)$/i.test(file);
}

/** Links, images and HTML; in MDX, also the blocks of imports and exports. Code samples are left out. */
export function splitMarkdown(text: string, file: string): Markup {
  const markup: Markup = { blocks: [], references: [] };
  // The parser knows only `\n` as a line end. A blank keeps the offsets.
  const tree = lezer().parser.parse(text.replace(/\r\n/g, " \n").replace(/\r/g, "\n"));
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

function startsModuleBlock(text: string, at: number): boolean {
  return (at === 0 || /[\r\n]/.test(text[at - 1]!)) && /^(?:import|export)\s/.test(text.slice(at, at + 7));
}
