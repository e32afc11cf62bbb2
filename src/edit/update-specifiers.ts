import path from "node:path";
import type { File, Node, Program } from "@babel/types";
import { findSites, type AstSite } from "../scan/ast/find-sites";
import { messageOf, RespecifyError } from "../core/error";
import type { Site } from "../core/sites";
import { createCallTable } from "../scan/calls";
import { dialectOf, isParserError, parseCode, type Dialect } from "../scan/parse";
import { readSourceFile } from "../core/source-file";
import { mapOfEdits, type SourceMap } from "./source-map";
import { applyEdits, editSpan, type Edit } from "./splice";
import { toTextSite } from "../scan/text-site";

/** One specifier, as a callback sees it. */
export interface Spec {
  type: "StringLiteral" | "TemplateLiteral" | "BinaryExpression" | "NewExpression";
  /** Without outer quotes or backticks. For a computed specifier, this is its source text. */
  value: string;
  /** The offsets of the whole expression. */
  start: number;
  end: number;
  /** Lines count from 1, and columns from 0. */
  loc: { start: { line: number; column: number }; end: { line: number; column: number } };
}

/** A string replaces `value`; anything else leaves the site alone. */
export type SpecifierCallback = (spec: Spec) => unknown;

/** Regular expression to replacement. The first key that matches wins, and `$1` works. */
export type RegexMap = Readonly<Record<string, string>>;

export interface UpdateError {
  error: true;
  msg: string;
  filename?: string;
  syntaxError?: { code: string; reasonCode: string };
}

/** `code`, or else `error`. */
export interface Update {
  code?: string;
  map?: SourceMap;
  error?: UpdateError;
}

export interface UpdateOptions {
  /** The code is a declaration file. */
  dts?: boolean;
  /** Also return a map from the new code to the old. */
  sourceMap?: boolean;
}

type Handler = SpecifierCallback | RegexMap;

/** Rewrites specifiers by a function or a map, and changes no other character. Nothing is written to disk. */
export const specifier = {
  /** For a file, whose name tells its syntax. */
  update: async (filename: string, callback: Handler): Promise<Update> => updateFile(filename, callback),
  /** The same, by a map. */
  mapper: async (filename: string, regexMap: RegexMap): Promise<Update> => updateFile(filename, regexMap),
  /** For code in a string. */
  updateSrc: async (code: string, callbackOrMap: Handler, options?: UpdateOptions): Promise<Update> =>
    attempt(() => updateText(code, callbackOrMap, options?.dts ? "dts" : "any", options?.sourceMap)),
  /** For code that Babel has parsed already. */
  updateAst: async (babelAst: File | Program, code: string, callback: Handler): Promise<Update> =>
    attempt(() => ({ code: applyEdits(code, editsByCallback(babelAst, code, toCallback(callback))) })),
};

function updateFile(filename: string, handler: Handler): Update {
  return attempt(() => {
    const { text, encoding } = readSourceFile(path.resolve(filename));
    const { code } = updateText(text, handler, dialectOf(filename));
    return { code: encoding.bom ? `\ufeff${code}` : code };
  }, filename);
}

function updateText(text: string, handler: Handler, dialect: Dialect, sourceMap?: boolean): Update {
  const edits = editsByCallback(parseCode(text, { dialect }), text, toCallback(handler));
  const code = applyEdits(text, edits);
  // What a callback returns for a computed specifier is code, and cannot be escaped.
  if (edits.some(({ isCode }) => isCode)) parseCode(code, { dialect });
  return sourceMap ? { code, map: mapOfEdits(text, edits, "") } : { code };
}

function attempt(update: () => Update, filename?: string): Update {
  try {
    return update();
  } catch (error) {
    return { error: toUpdateError(error, filename) };
  }
}

export function toUpdateError(error: unknown, filename?: string): UpdateError {
  const cause = error instanceof RespecifyError && isParserError(error.cause) ? error.cause : undefined;
  return {
    error: true,
    msg: messageOf(cause ?? error),
    ...(filename !== undefined && { filename }),
    ...(cause && { syntaxError: { code: cause.code, reasonCode: cause.reasonCode } }),
  };
}

export function toCallback(handler: Handler): SpecifierCallback {
  if (typeof handler === "function") return (spec) => handler(spec);
  const entries = Object.entries(handler).map(([pattern, replacement]) => [new RegExp(pattern), replacement] as const);
  return ({ value }) => {
    const entry = entries.find(([pattern]) => pattern.test(value));
    return entry && value.replace(...entry);
  };
}

export function editsByCallback(
  ast: File | Program,
  text: string,
  callback: (spec: Spec, site: Site) => unknown,
): (Edit & { isCode?: boolean })[] {
  const { sites } = findSites(ast.type === "File" ? ast.program : ast, { calls: createCallTable() });
  const edits: (Edit & { isCode?: boolean })[] = [];
  for (const site of sites.filter(({ ignored }) => !ignored).sort((a, b) => a.source.start! - b.source.start!)) {
    const { type, start, end, loc } = site.source as Node & Pick<Spec, "type" | "start" | "end" | "loc">;
    const range = site.rest ? rangeOfComputed(site, text) : undefined;
    const value = range ? text.slice(range.start, range.end) : site.value;
    const result = callback(
      { type: site.source.type === "CallExpression" ? "BinaryExpression" : type, value, start, end, loc },
      site,
    );
    if (typeof result !== "string" || result === value) continue;
    const edit = range
      ? { ...narrow(range.start, value, result), isCode: true }
      : editSpan(toTextSite(site, text).first!, value, result);
    // A site inside a substitution gives way to a change of the text around it.
    if (!edits.findLast((other) => other.isCode && other.start < edit.end && edit.start < other.end)) edits.push(edit);
  }
  return edits;
}

/** The source of a template or concatenation, less its outer quotes. */
function rangeOfComputed({ source }: AstSite, text: string): { start: number; end: number } {
  const { start, end } = (source.type === "NewExpression" ? source.arguments[0]! : source) as {
    start: number;
    end: number;
  };
  const isQuote = (offset: number): boolean => /["'`]/.test(text[offset]!);
  return { start: isQuote(start) ? start + 1 : start, end: isQuote(end - 1) ? end - 1 : end };
}

/** The smallest edit that turns `before`, which stands at `offset`, into `after`. */
function narrow(offset: number, before: string, after: string): Edit {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { start: offset + head, end: offset + before.length - tail, text: after.slice(head, after.length - tail) };
}
