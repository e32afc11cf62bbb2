import { isCode } from "../core/extensions";
import { escapeLiteral } from "../core/literals";
import { unlessRefused } from "../core/refusals";
import { SITE_KINDS } from "../core/sites";
import { isNodeScript } from "../core/source-file";
import { dialectOf, type Dialect } from "../scan/parse";
import { createScanner } from "../scan/scanner";
import type { TextSite } from "../scan/text-site";
import { findBuiltPaths, MAY_BUILD, MAY_JOIN, MAY_MATCH } from "./built-paths";
import { readCodeSettings } from "./code-settings";
import { findCommentReferences } from "./comments";
import { isComponent, padBlock, splitComponent, type Block } from "./components";
import { isHtml, splitHtml } from "./html";
import { isMarkdown, splitMarkdown } from "./markdown";
import { parseForPaths } from "./parsed-code";
import { findPathCalls, MAY_GLOB, MAY_LOAD } from "./path-calls";
import { IGNORED, shift, withSource, type Reference } from "./references";
import { findStyleReferences, isStyleSheet } from "./styles";
import { findSettingPaths } from "./setting-paths";
import { isScriptConfig, readDataSettings, servedFolder } from "./tool-configs";

/** What the finder has to be told of a file. */
export interface FinderContext {
  /** The folder of its package, which is where its tools are run. */
  packageRoot(): string;
  /** Whether a path outside these references may have to change. If not, the file is not parsed. */
  mayMatter(known: readonly Reference[]): boolean;
  /** Whether anything moves within its package, where a glob may reach without naming it. */
  isNearMoves?(): boolean;
  /** Where it is on the disk now. */
  present: string;
}

/** Whether the file is part of a program, so that it is not passed over if it cannot be read. */
export function isProgramFile(file: string): boolean {
  return isCode(file) || isStyleSheet(file) || isComponent(file) || isNodeScript(file);
}

/** Finds all that names a file, in any file but a package.json or a tsconfig. */
export type ReferenceFinder = (text: string, file: string, context: FinderContext) => Reference[];

/** With `leavesSpecifiers`, specifiers in code get the kind `name`, because the caller rewrites them itself. */
export function createReferenceFinder(leavesSpecifiers = false, scan = createScanner()): ReferenceFinder {
  function inCode(text: string, file: string, dialect: Dialect, context: FinderContext): Reference[] {
    const sites = scan(text, file, dialect).flatMap(toReference);
    if (leavesSpecifiers && !isComponent(file) && !isMarkdown(file) && !isHtml(file))
      for (const site of sites) site.kind = "name";
    const taken = new Set(sites.map(({ start }) => start));
    const paths = orNone(() => findPaths(text, file, dialect, context, sites));
    return sites.concat(findCommentReferences(text, file, dialect, taken), without(paths, sites));
  }

  function find(text: string, file: string, context: FinderContext): Reference[] {
    if (isStyleSheet(file)) return findStyleReferences(text, file.slice(file.lastIndexOf(".") + 1));
    if (isCode(file) || isScriptConfig(text, file) || isNodeScript(context.present))
      return inCode(text, file, dialectOf(file), context);
    const inBlock = ({ type, language }: Block, content: string): Reference[] =>
      type === "style"
        ? findStyleReferences(content, language)
        : inCode(content, file, dialectOf(`_.${language}`), context);
    if (isComponent(file)) {
      const { blocks, references } = splitComponent(text, file);
      return references.concat(blocks.flatMap((block) => readBlock(text, block, inBlock)));
    }
    const cwd = servedFolder(file, context.packageRoot);
    if (cwd !== undefined) return findSettingPaths(readDataSettings(text, file), file, cwd);
    if (!(isHtml(file) || isMarkdown(file)) || !context.mayMatter([])) return [];
    // A page may be a template, whose scripts do not parse and whose paths start elsewhere.
    const { blocks, references } = isHtml(file) ? splitHtml(text) : splitMarkdown(text, file);
    const inside = blocks.flatMap((block) => {
      const found = orNone(() => inBlock(block, text.slice(block.start, block.end)));
      return shift(found, block.start).map((reference) => ({
        ...reference,
        tentative: true,
        escape: (value: string) => reference.escape(block.escape?.(value) ?? value),
      }));
    });
    return references.concat(inside);
  }

  return (text, file, context) =>
    withSource(find(text, file, context), {
      text,
      find: (changed) => find(changed, file, { ...context, mayMatter: () => true }),
    });
}

/** The paths in code that are no specifiers. */
function findPaths(
  text: string,
  file: string,
  dialect: Dialect,
  context: FinderContext,
  sites: readonly Reference[],
): Reference[] {
  const cwd = servedFolder(file, context.packageRoot);
  const isConfig = cwd !== undefined;
  const mayBuild = MAY_BUILD.test(text);
  const mayMatch = isConfig || (mayBuild && MAY_MATCH.test(text));
  const mayGlob = MAY_GLOB.test(text) || (isConfig && text.includes("../")) || (mayMatch && context.isNearMoves?.());
  const mayName = isConfig || mayBuild || MAY_LOAD.test(text) || MAY_JOIN.test(text);
  if (!mayGlob && !(mayName && context.mayMatter(sites))) return [];
  const code = parseForPaths(text, file, dialect, cwd);
  const found = findPathCalls(code, context.packageRoot).concat(findBuiltPaths(code, cwd));
  if (cwd === undefined) return found;
  return found.concat(without(findSettingPaths(readCodeSettings(code), file, cwd), found));
}

/** One literal is one reference, even if several calls use it. */
function without(references: readonly Reference[], others: readonly Reference[]): Reference[] {
  if (references.length === 0) return [];
  const starts = new Set(others.map(({ start }) => start));
  return references.filter(({ start }) => starts.size < starts.add(start).size);
}

/** What a reader misses in text that it cannot parse is still found as a mention. */
function orNone(find: () => Reference[]): Reference[] {
  return unlessRefused(find) ?? [];
}

function readBlock(text: string, block: Block, find: (block: Block, content: string) => Reference[]): Reference[] {
  try {
    return shift(find(block, text.slice(block.start, block.end)), block.start);
  } catch {
    // Once more in its place in the file, so that the refusal has the right line.
    return find(block, padBlock(text, block));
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
    frozen: ignored ? IGNORED : undefined,
  };
}
