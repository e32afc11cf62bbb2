import type { Program } from "@babel/types";
import { createCallTable, type CallTable } from "./calls";
import { ownExports } from "./ast/exports";
import { findSites, isModuleSyntax } from "./ast/find-sites";
import { walk } from "../ast/walk";
import { dialectOf, parseCode, type Dialect } from "./parse";
import { createQuickScanner } from "./quick-scan";
import { toTextSite, type Outline, type TextSite } from "./text-site";

/** Finds the sites of a file's text, in order. Throws a `RespecifyError` for text that cannot be scanned. */
export type Scanner = (text: string, file: string, dialect?: Dialect) => TextSite[];

/** Like a scanner, and also tells what the file exports and which format it is written in. */
export type Outliner = (text: string, file: string, dialect?: Dialect) => Outline;

/** Takes the cheapest reader that is certain for each file. `moreCalls` are the user's own `calls`. */
export function createScanner(moreCalls?: readonly string[], withPatterns = false): Scanner {
  const calls = createCallTable(moreCalls, withPatterns);
  const readQuickly = createQuickScanner(calls, "sites");
  return (text, file, dialect = dialectOf(file)) =>
    readQuickly(text, dialect)?.sites ?? sitesOf(parseCode(text, { dialect, file }).program, text, calls);
}

export function createOutliner(moreCalls?: readonly string[]): Outliner {
  const calls = createCallTable(moreCalls);
  const readQuickly = createQuickScanner(calls, "outline");
  return (text, file, dialect = dialectOf(file)) =>
    readQuickly(text, dialect) ?? outlineOf(parseCode(text, { dialect, file }).program, text, calls);
}

function sitesOf(program: Program, text: string, calls: CallTable): TextSite[] {
  const { sites } = findSites(program, { calls, followsUmd: true });
  return sites.map((site) => toTextSite(site, text)).sort((a, b) => a.offset - b.offset);
}

/** The outline of text that was parsed. */
export function outlineOf(program: Program, text: string, calls: CallTable = createCallTable()): Outline {
  let importMeta: number | undefined;
  let jsx: number | undefined;
  if (/\bimport[\s/]*\.|<\/|\/>/.test(text)) {
    walk(program, ({ node }) => {
      if (node.type === "MetaProperty" && node.meta.name === "import") importMeta ??= node.start!;
      if (node.type === "JSXElement" || node.type === "JSXFragment") jsx ??= node.start!;
    });
  }
  return {
    sites: sitesOf(program, text, calls),
    exports: ownExports(program),
    moduleSyntax: program.body.find(isModuleSyntax)?.start ?? undefined,
    importMeta,
    jsx,
    mayUseCommonJs: /\b(?:require|module|exports|__dirname|__filename)\b/.test(text),
  };
}
