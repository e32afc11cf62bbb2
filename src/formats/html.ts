import type * as Parse5 from "parse5";
import { lazyRequire } from "../core/lazy";
import { splitSuffix } from "../core/specifiers";
import type { Block, Markup } from "./components";
import type { Reference } from "./references";

const parse5 = lazyRequire<typeof Parse5>("parse5");

type Node = Parse5.DefaultTreeAdapterMap["node"];

const URL_ATTRIBUTE = /^(?:src|href|xlink:href|poster|data|srcset|imagesrcset)$/;

export function isHtml(file: string): boolean {
  return /\.html?$/i.test(file);
}

/** The URLs in a page or a part of one, and its scripts and styles. As in a browser, no input is an error. */
export function splitHtml(text: string): Markup {
  const blocks: Block[] = [];
  const references: Reference[] = [];
  const pending: Node[] = [parse5().parse(text, { sourceCodeLocationInfo: true, scriptingEnabled: false })];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if ("content" in node) pending.push(node.content);
    for (const child of "childNodes" in node ? node.childNodes : []) pending.push(child);
    if (!("tagName" in node) || node.tagName === "base") continue;
    const { attrs = {}, startTag, endTag } = node.sourceCodeLocation ?? {};
    for (const [name, { startOffset, endOffset }] of Object.entries(attrs)) {
      const [opening, quote = ""] = /^[^=]+=\s*(["'])?/.exec(text.slice(startOffset, endOffset)) ?? [];
      if (opening === undefined) continue;
      const [start, end] = [startOffset + opening.length, endOffset - quote.length];
      if (name === "style") blocks.push({ type: "style", language: "css", start, end });
      if (!URL_ATTRIBUTE.test(name)) continue;
      const urls = text
        .slice(start, end)
        .matchAll(name.endsWith("srcset") ? /(?<=(?:^|,)\s{0,80})[^\s,]+/g : /\S(?:.*\S)?/g);
      for (const { 0: url, index } of urls) references.push(linkAt(url, start + index));
    }
    const type = node.attrs.find(({ name }) => name === "type")?.value ?? "module";
    const isScript = node.tagName === "script" && /^module$|javascript$/.test(type);
    if (!startTag || !endTag || (!isScript && node.tagName !== "style")) continue;
    const range = { start: startTag.endOffset, end: endTag.startOffset };
    blocks.push(isScript ? { type: "script", language: "js", ...range } : { type: "style", language: "css", ...range });
  }
  return { blocks, references };
}

/** The path of a URL in markup. Its query and fragment lie outside the range, and so keep their escapes. */
export function linkAt(url: string, start: number): Reference {
  const [value] = splitSuffix(url);
  const balanced = (path: string): boolean => /^[^()]*(?:\([^()]*\)[^()]*)*$/.test(path);
  return {
    kind: "link",
    loader: "import",
    value,
    start,
    end: start + value.length,
    optional: true,
    escape: (path) =>
      path.replace(
        balanced(path) ? /[ "'<>&,]/g : /[ "'<>&,()]/g,
        (found) => `%${found.charCodeAt(0).toString(16).toUpperCase()}`,
      ),
  };
}
