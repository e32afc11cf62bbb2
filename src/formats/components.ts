import { isRelative, percentEncode } from "../core/specifiers";
import type { Reference } from "./references";

/** A script or a style sheet within a component. */
export interface Block {
  type: "script" | "style";
  /** An extension without its dot. */
  language: string;
  start: number;
  end: number;
  /** What the markup around the block needs of a path in it. */
  escape?(path: string): string;
}

/** A file that is not code, taken apart. */
export interface Markup {
  blocks: Block[];
  /** Those outside the blocks. */
  references: Reference[];
}

interface Attribute {
  value: string;
  start: number;
}

const URL_ATTRIBUTES = ["src", "poster"];
const BOUND_CALL = /\b((?:require|import)\(\s{0,80}["'])([^"'\n]{1,1000})["']\s{0,80}\)/g;
const SCRIPT_TYPE = /^(?:module|(?:text|application)\/(?:javascript|typescript|babel))$/;
const SCRIPT_LANGUAGES: Readonly<Record<string, string>> = {
  js: "js",
  jsx: "jsx",
  ts: "ts",
  tsx: "tsx",
  typescript: "ts",
};

export function isComponent(file: string): boolean {
  return /\.(?:vue|svelte|astro)$/.test(file);
}

/** The blocks of a Vue, Svelte or Astro file, and the references in its markup. No input is an error. */
export function splitComponent(text: string, file: string): Markup {
  const isAstro = file.endsWith(".astro");
  const isVue = file.endsWith(".vue");
  const blocks: Block[] = [];
  const references: Reference[] = [];
  const markup = /<!--|<([a-zA-Z][\w:.-]*)|[{}]|\bimport\(\s{0,80}(["'])(\.[^"'\n<>]{0,1000})\2/g;
  const frontmatter = isAstro ? findFrontmatter(text) : undefined;
  if (frontmatter) blocks.push(frontmatter);
  markup.lastIndex = frontmatter?.end ?? 0;
  let braces = 0;
  let templates = 0;

  for (let match; (match = markup.exec(text));) {
    const [found, tag, , imported] = match;
    if (found === "<!--") markup.lastIndex = search(text, /-->/g, markup.lastIndex);
    else if (found === "{" || found === "}") braces = Math.max(0, braces + (found === "{" ? 1 : -1));
    else if (imported !== undefined) {
      const start = markup.lastIndex - 1 - imported.length;
      if (braces > 0) references.push(toReference("module", { value: imported, start }));
    } else if (tag !== undefined) {
      // In an expression, `<` may be a comparison, or text in a string.
      if (braces > 0 && !/[\s({>]/.test(text[match.index - 1]!)) continue;
      const { attributes, end, isClosed } = readTag(text, markup.lastIndex);
      markup.lastIndex = end;
      const isBlock = tag === "script" || tag === "style";
      const isVueBlock = isVue && (isBlock || (tag === "template" && templates++ === 0));
      for (const name of tag === "link" ? ["href"] : URL_ATTRIBUTES) {
        const attribute = attributes.get(name);
        const isPath = attribute && (isVueBlock || isRelative(attribute.value) || /^[@~]/.test(attribute.value));
        const isModule = isVueBlock || (isAstro && tag === "script");
        if (isPath) references.push(toReference(isModule ? "module" : "url", attribute, !isVue));
      }
      for (const [name, { value, start }] of isVue ? attributes : []) {
        for (const call of /^(?::|v-bind)/.test(name) ? value.matchAll(BOUND_CALL) : []) {
          references.push(toReference("module", { value: call[2]!, start: start + call.index + call[1]!.length }));
        }
      }
      if (!isBlock || isClosed) continue;
      const close = search(text, tag === "script" ? /<\/script[\s>]/g : /<\/style[\s>]/g, end);
      if (close === text.length) break;
      [markup.lastIndex, braces] = [close, 0];
      const language = languageOf(tag, attributes, isAstro);
      if (language) blocks.push({ type: tag, language, start: end, end: close });
    }
  }
  return { blocks, references };
}

function findFrontmatter(text: string): Block | undefined {
  const start = text.length - text.trimStart().length + 3;
  if (!text.startsWith("---", start - 3)) return undefined;
  const end = search(text, /^[ \t]{0,80}---/gm, start);
  return end === text.length ? undefined : { type: "script", language: "ts", start, end };
}

/** Nothing for a script that is data, or in a language that is not read. */
function languageOf(
  tag: Block["type"],
  attributes: ReadonlyMap<string, Attribute>,
  isAstro: boolean,
): string | undefined {
  const [lang, type] = [attributes.get("lang")?.value, attributes.get("type")?.value];
  if (tag === "style") return lang ?? "css";
  if (type !== undefined && !SCRIPT_TYPE.test(type)) return undefined;
  if (lang !== undefined) return Object.hasOwn(SCRIPT_LANGUAGES, lang) ? SCRIPT_LANGUAGES[lang] : undefined;
  return isAstro || type?.endsWith("typescript") ? "ts" : "js";
}

/** Reads from the end of a tag's name to its `>`, which may also stand in quotes or braces. */
function readTag(text: string, from: number): { attributes: Map<string, Attribute>; end: number; isClosed: boolean } {
  const attributes = new Map<string, Attribute>();
  const part = /[<>{}]|([^\s<>{}="'/]+)(?:=(?:"([^"]*)"|'([^']*)'|([^\s<>{}"']+)))?/g;
  part.lastIndex = from;
  let braces = 0;
  for (let match; (match = part.exec(text));) {
    const [found, name, double, single, bare] = match;
    const value = double ?? single ?? bare;
    if (found === "{") braces++;
    else if (found === "}" ? braces-- === 0 : braces === 0 && found === "<")
      return { attributes, end: match.index, isClosed: true };
    else if (braces > 0) continue;
    else if (found === ">") return { attributes, end: part.lastIndex, isClosed: text[match.index - 1] === "/" };
    else if (name && value) attributes.set(name, { value, start: part.lastIndex - value.length - (bare ? 0 : 1) });
  }
  return { attributes, end: text.length, isClosed: true };
}

function toReference(kind: "module" | "url", { value, start }: Attribute, mayInterpolate = false): Reference {
  const [fixed = "", ...pieces] = mayInterpolate ? value.split("{") : [value];
  return {
    kind,
    loader: "import",
    value: fixed,
    start,
    end: start + fixed.length,
    optional: true,
    // A specifier has no escapes here.
    escape: kind === "url" ? (text) => percentEncode(text, /["'{}]/g) : String,
    canHold: (text) => !/&[#\w]/.test(text),
    ...(pieces.length > 0 && { rest: pieces.map((piece) => piece.slice(piece.indexOf("}") + 1)) }),
  };
}

/** The offset of the next match, or the end of the text. */
function search(text: string, pattern: RegExp, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? text.length;
}

/** A block's content behind blanks, so that its offsets and lines are those of the whole file. */
export function padBlock(text: string, { start, end }: Block): string {
  return text.slice(0, start).replace(/[^\r\n]/g, " ") + text.slice(start, end);
}
