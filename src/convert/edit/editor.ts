// Collects splices, in the style of the file that they go into.
import type * as t from "@babel/types";
import { lineEndOf } from "../../core/positions";
import { applyEdits, type Edit } from "../../edit/splice";
import type { Analysis } from "../analyse/analyse";
import { parentOf, type Node } from "../analyse/ast";
import { styleWith, type Style } from "../analyse/style";
import { LINT_DIRECTIVE } from "../../tools/lint-settings";
import { createPrinter } from "./printer";

export type CodeEditor = ReturnType<typeof createEditor>;

const CONTINUES_LINE = /\s*[([`+\-/]/y;
const REST_OF_LINE = /[ \t]*(?:\/\/[^\r\n]*|\/\*[^\r\n]*?\*\/[ \t]*)?(?:\r\n?|\n|$)/y;
const BLANK_REST = /[ \t]*(?:\r\n?|\n|$)/y;
const FILE_COMMENT = /^!|@license|@preserve|copyright|\(c\)|@flow|@ts-(?:no)?check/i;

export function createEditor({ text, comments, facts }: Analysis, projectStyle: Style) {
  const edits: Edit[] = [];
  const removedLines: Edit[] = [];
  const printer = createPrinter(styleWith(facts.style, projectStyle), lineEndOf(text));
  const { eol, semi } = printer;
  const commentsByStart = new Map(comments.map((comment) => [comment.start!, comment]));
  const commentsByEnd = new Map(comments.map((comment) => [comment.end!, comment]));

  function matchAt(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0];
  }

  function continuesLine(at: number): boolean {
    return matchAt(CONTINUES_LINE, at) !== undefined && !matchAt(/\s*\/[/*]/y, at);
  }

  function skipSpaceBack(at: number, pattern = /\s/): number {
    while (at > 0 && pattern.test(text[at - 1]!)) at--;
    return at;
  }

  /** Where a statement ends, not counting a `;` that guards the start of a later line. */
  function endOf(statement: Node): number {
    const end = statement.end!;
    if (text[end - 1] !== ";") return end;
    const last =
      statement.type === "VariableDeclaration"
        ? statement.declarations.at(-1)!
        : "expression" in statement && typeof statement.expression === "object"
          ? statement.expression!
          : (statement as t.Directive).value;
    const contentEnd = typeof last === "object" ? outerEnd(last) : end;
    return /[\r\n]/.test(text.slice(contentEnd, end)) ? contentEnd : end;
  }

  /** The end of a node with the parentheses around it. */
  function outerEnd(node: Node): number {
    const opened = text.slice(outerStart(node), node.start!).split("(").length - 1;
    let end = node.end!;
    for (let count = 0; count < opened; count++) end += matchAt(/(?:\s|\/\/.*|\/\*[^]*?\*\/)*\)/y, end)?.length ?? 0;
    return end;
  }

  function outerStart(node: Node): number {
    return (node.extra?.parenStart as number | undefined) ?? node.start!;
  }

  /** The start of the line, if only spaces stand before `at`. */
  function lineStartOf(at: number): number | undefined {
    const start = skipSpaceBack(at, /[ \t]/);
    return start === 0 || /[\r\n]/.test(text[start - 1]!) ? start : undefined;
  }

  /** Where the comments that describe a statement start. */
  function startWithComments(statement: Node): number {
    for (let start = statement.start!; ;) {
      const end = skipSpaceBack(start);
      const comment = commentsByEnd.get(end);
      const isAttached =
        comment && !/\n\s*\n/.test(text.slice(end, start)) && lineStartOf(comment.start!) !== undefined;
      if (!isAttached || [FILE_COMMENT, LINT_DIRECTIVE].some((pattern) => pattern.test(comment.value))) return start;
      start = comment.start!;
    }
  }

  function commentsIn(start: number, end: number): t.Comment[] {
    const found = [...text.slice(start, end).matchAll(/\/[/*]/g)].map(({ index }) =>
      commentsByStart.get(start + index),
    );
    return found.filter((comment) => comment !== undefined);
  }

  /** The comments in the replaced text go before the new text, unless that has them already. */
  function replace(start: number, end: number, replacement: string): void {
    if (text.slice(start, end) === replacement) return;
    const squeezed = (code: string): string => code.replace(/\s+/g, "");
    const lost = commentsIn(start, end).filter(({ value }) => !squeezed(replacement).includes(squeezed(value)));
    // A line break in the middle of a statement could end it.
    const saved = lost.map((comment) =>
      lineStartOf(start) === undefined
        ? `/* ${comment.value.trim().replace(/\s+/g, " ").replaceAll("*/", "* /")} */ `
        : text.slice(comment.start!, comment.end!) + eol,
    );
    edits.push({ start, end, text: saved.join("") + replacement });
  }

  /** Removes a statement, and its lines if it has them to itself. */
  function remove(statement: Node): void {
    const [start, end] = [statement.start!, endOf(statement)];
    const isInList =
      statement.type === "Directive" || /^(?:Program|BlockStatement|SwitchCase)$/.test(parentOf(statement).type);
    const joinsLines = continuesLine(end) && /[^;{]/.test(text[skipSpaceBack(start) - 1] ?? ";");
    if (!isInList || (joinsLines && !semi)) return replace(start, end, ";");
    const [lineStart, rest] = [lineStartOf(start), matchAt(BLANK_REST, end)];
    if (lineStart === undefined || rest === undefined)
      return void edits.push({ start, end: end + matchAt(/[ \t]*/y, end)!.length, text: "" });
    removedLines.push({ start: lineStart, end: end + rest.length, text: "" });
  }

  /** Runs of removed lines, each with the blank line after it if there is one before it too. */
  function mergeRemovedLines(): Edit[] {
    const runs: Edit[] = [];
    const insertions = new Set(edits.filter(({ start, end }) => start === end).map(({ start }) => start));
    for (const line of removedLines.sort((a, b) => a.start - b.start)) {
      const run = runs.at(-1);
      if (run && text.slice(run.end, line.start).trim() === "" && !insertions.has(line.start)) run.end = line.end;
      else runs.push(line);
    }
    for (const run of runs.filter(({ start }) => !insertions.has(start))) {
      const before = skipSpaceBack(run.start);
      if (before > 0 && !/\n\s*\n/.test(text.slice(before, run.start))) continue;
      const blank = matchAt(/(?:[ \t]*(?:\r\n?|\n))*/y, run.end)!.length;
      run.end += blank;
      // The file goes on ending as it did, with or without a line end.
      if (run.end === text.length && before > 0)
        run.start = before + (/[\r\n]$/.test(text) ? matchAt(BLANK_REST, before)!.length : 0);
    }
    return runs;
  }

  return {
    ...printer,
    text,
    endOf,
    outerStart,
    outerEnd,
    lineStartOf,
    startWithComments,
    commentsIn,
    replace,
    remove,
    insert: (at: number, inserted: string): void => void edits.push({ start: at, end: at, text: inserted }),
    /** The start of the next line, if nothing but a comment follows on this one. */
    nextLineAfter(at: number): number | undefined {
      const rest = matchAt(REST_OF_LINE, at);
      return rest === undefined || !/[\r\n]$/.test(rest) ? undefined : at + rest.length;
    },
    continuesLine,
    /** Replaces an expression, which may be the value of a shorthand property. */
    replaceExpression(node: Node, replacement: string): void {
      const parent = parentOf(node);
      const isShorthand = parent.type === "ObjectProperty" && parent.shorthand && node.type === "Identifier";
      replace(
        node.start!,
        node.end!,
        isShorthand && replacement !== node.name ? `${node.name}: ${replacement}` : replacement,
      );
    },
    /** An edit within text that another edit replaces is dropped, unless it only inserts. */
    finish(): string {
      const isInsertion = ({ start, end }: Edit): number => Number(start === end);
      const all = [...edits, ...mergeRemovedLines()].sort(
        (a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end,
      );
      const kept: Edit[] = [];
      let reached = 0;
      for (const edit of all) {
        if (edit.end <= reached && !isInsertion(edit)) continue;
        const start = Math.max(edit.start, reached);
        reached = Math.max(edit.end, reached);
        kept.push({ start, end: reached, text: edit.text });
      }
      return applyEdits(text, kept);
    },
  };
}
