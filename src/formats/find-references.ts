import { isCode } from "../core/extensions";
import { escapeLiteral } from "../core/literals";
import { SITE_KINDS } from "../core/sites";
import { findCommentReferences } from "./comments";
import { isComponent, padBlock, splitComponent, type Block } from "./components";
import { findFolderPaths } from "./folder-paths";
import { dialectOf, type Dialect } from "../scan/parse";
import { shift, type Reference } from "./references";
import { createScanner } from "../scan/scanner";
import { isNodeScript } from "../core/source-file";
import { findStyleReferences, isStyleSheet } from "./styles";
import type { TextSite } from "../scan/text-site";

/** Their first argument is a folder or a glob, which moves like any path. */
const BUNDLER_CALLS = ["require.context", "import.meta.glob"];

export function holdsReferences(file: string): boolean {
  return isCode(file) || isStyleSheet(file) || isComponent(file) || isNodeScript(file);
}

/** Returns a function that finds all that names a file in code, a style sheet or a component. */
export function createReferenceFinder(): (text: string, file: string) => Reference[] {
  const [scanPlain, scanBundled] = [createScanner(), createScanner(BUNDLER_CALLS)];

  function inCode(text: string, file: string, dialect: Dialect): Reference[] {
    // Watching for more calls sends more files to the parser.
    const scan = BUNDLER_CALLS.some((name) => text.includes(name)) ? scanBundled : scanPlain;
    const sites = scan(text, file, dialect).flatMap(toReference);
    const taken = new Set(sites.map(({ start }) => start));
    return sites.concat(findCommentReferences(text, file, dialect, taken), findFolderPaths(text));
  }

  return (text, file) => {
    if (isStyleSheet(file)) return findStyleReferences(text, file.slice(file.lastIndexOf(".") + 1));
    if (!isComponent(file)) return inCode(text, file, dialectOf(file));
    const { blocks, references } = splitComponent(text, file);
    return references.concat(
      blocks.flatMap((block) =>
        readBlock(text, block, (content) =>
          block.type === "style"
            ? findStyleReferences(content, block.language)
            : inCode(content, file, dialectOf(`_.${block.language}`)),
        ),
      ),
    );
  };
}

function readBlock(text: string, block: Block, find: (content: string) => Reference[]): Reference[] {
  try {
    return shift(find(text.slice(block.start, block.end)), block.start);
  } catch {
    // Once more in its place in the file, so that the refusal has the right line.
    return find(padBlock(text, block));
  }
}

function toReference({ kind, value, rest, first, optional, ignored }: TextSite): Reference | [] {
  if (!first) return [];
  return {
    kind: kind === "url" ? "url" : "module",
    loader: SITE_KINDS[kind],
    value,
    rest,
    start: first.start,
    end: first.end,
    escape: (written) => escapeLiteral(written, first.quote),
    optional: optional || kind === "url" || kind === "declare-module",
    frozen: ignored ? "it has an ignore comment" : undefined,
  };
}
