import type * as FromMarkdown from "mdast-util-from-markdown";
import { lazyRequire } from "../core/lazy";
import type { Markup } from "./components";
import { linkAt, splitHtml } from "./html";
import { shift } from "./references";

const markdown = lazyRequire<typeof FromMarkdown>("mdast-util-from-markdown");

export function isMarkdown(file: string): boolean {
  return /\.(?:mdx?|markdown)$/i.test(file);
}

/** Links, images and HTML; in MDX, also the blocks of imports and exports. Code samples are left out. */
export function splitMarkdown(text: string, file: string): Markup {
  const markup: Markup = { blocks: [], references: [] };
  // The tree has no place for a URL, but the parser's tokens have.
  const onDestination: FromMarkdown.Handle = function ({ start, end }) {
    this.buffer();
    markup.references.push(linkAt(text.slice(start.offset, end.offset), start.offset));
  };
  const enter = { resourceDestinationString: onDestination, definitionDestinationString: onDestination };
  const tree = markdown().fromMarkdown(text, { mdastExtensions: [{ enter }] });

  const pending: (typeof tree.children)[number][] = [...tree.children];
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const child of "children" in node ? node.children : []) pending.push(child);
    const [start = 0, end = 0] = [node.position?.start.offset, node.position?.end.offset];
    const content = node.type === "html" || node.type === "paragraph" ? text.slice(start, end) : "";
    if (node.type === "html") {
      const { blocks, references } = splitHtml(content);
      markup.references.push(...shift(references, start));
      markup.blocks.push(...blocks.map((block) => ({ ...block, start: block.start + start, end: block.end + start })));
    } else if (file.endsWith(".mdx") && node.position?.start.column === 1 && /^(?:import|export)\s/.test(content)) {
      markup.blocks.push({ type: "script", language: "jsx", start, end });
    }
  }
  return markup;
}
