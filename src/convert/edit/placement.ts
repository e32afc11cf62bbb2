// Puts imports, the header and the footer into the file. Imports keep the order of the calls that they replace.
import type * as t from "@babel/types";
import { cached } from "../../core/lazy";
import { contains, parentOf, topStatementOf, type Node } from "../analyse/ast";
import type { FileEdit } from "./context";
import type { Imports } from "./imports";

/** A place between statements, and the lines that go there. */
interface Slot {
  at: number;
  atLineStart: boolean;
  lines: string[];
}

/** Returns a function that writes the header and footer, once the other steps have filled them. */
export function placeImports(context: FileEdit, all: Imports[]): () => void {
  const { analysis, editor, header, footer, handled } = context;
  const { text, eol, semi } = editor;
  const { body } = analysis.tree.program;
  const byStatement = new Map<Node, Imports[]>();
  const late = all.filter(({ request }) => request.facts.timing !== "always");
  for (const imports of all.filter(({ request }) => request.facts.timing === "always"))
    cached(byStatement, imports.request.setUp ?? topStatementOf(imports.request.call), () => []).push(imports);

  const firstCode = body.find((statement) => !handled.has(statement)) ?? body[0];
  const start = firstCode ? editor.startWithComments(firstCode) : text.length;
  const top: Slot = { at: editor.lineStartOf(start) ?? start, atLineStart: true, lines: [] };
  const slots = [top];
  let headerSlot = top;
  let isLeading = true;

  for (const statement of body.filter((candidate) => !handled.has(candidate))) {
    const own = byStatement.get(statement) ?? [];
    // The imports that a file has already go on leading it.
    if (statement.type === "ImportDeclaration") {
      const next = editor.nextLineAfter(statement.end!);
      slots.push({ at: next ?? statement.end!, atLineStart: next !== undefined, lines: [] });
      if (isLeading) headerSlot = slots.at(-1)!;
      continue;
    }
    const parts: Node[] = statement.type === "VariableDeclaration" ? statement.declarations : [statement];
    const replaced = new Set(own.map(({ replaces }) => replaces));
    const isAllImports = parts.every((part) => replaced.has(part));
    const lines = own.flatMap((imports) => imports.lines);
    const end = editor.endOf(statement);
    const nextLine = editor.nextLineAfter(end);
    const hasComment = editor.commentsIn(editor.startWithComments(statement), nextLine ?? end).length > 0;
    isLeading &&= isAllImports;
    if (!parts.some((part) => replaced.has(part))) {
      slots.at(-1)!.lines.push(...lines);
      continue;
    }
    if (isAllImports) handled.add(statement);
    if (isAllImports && (lines.length === 0 || (!isLeading && !hasComment))) {
      slots.at(-1)!.lines.push(...lines);
      editor.remove(statement);
      continue;
    }
    if (statement.type === "VariableDeclaration") splitDeclaration(context, statement, own);
    else editor.replace(statement.start!, end, lines.map((line) => line + semi).join(eol));
    slots.push({ at: nextLine ?? end, atLineStart: nextLine !== undefined, lines: [] });
    if (isLeading) headerSlot = slots.at(-1)!;
  }
  for (const { lines } of late) slots.at(-1)!.lines.push(...lines);
  removeNestedDeclarators(context, new Set(all.map(({ replaces }) => replaces)));

  return () => {
    // Built-in modules come first, unless that would part a comment from the top of the file.
    if (firstCode?.start === start && headerSlot !== top) top.lines.unshift(...header.imports);
    else headerSlot.lines.push(...header.imports);
    for (const slot of slots) {
      const statements = slot === headerSlot ? header.statements : [];
      const blocks = [slot.lines, statements].filter((block) => block.length > 0);
      if (blocks.length === 0) continue;
      const ending = semi || (editor.continuesLine(slot.at) ? ";" : "");
      const lead = slot !== top && slot.lines.length === 0 ? eol : "";
      const inserted = lead + blocks.map((block) => block.join(semi + eol)).join(semi + eol + eol) + ending;
      const isFollowedByCode =
        (statements.length > 0 || (slot === top && headerSlot === top)) &&
        !/^[ \t]*[\r\n]/.test(text.slice(slot.at, slot.at + 80));
      editor.insert(
        slot.at,
        (slot.atLineStart ? "" : eol) + inserted + eol + (isFollowedByCode && slot.at < text.length ? eol : ""),
      );
    }
    if (footer.length === 0) return;
    const mapComment = analysis.comments.findLast(({ value }) => /^# sourceMappingURL=/.test(value));
    const at = mapComment && mapComment.start! >= (body.at(-1)?.end ?? 0) ? mapComment.start! : text.length;
    const lineEnds =
      at === 0
        ? 2
        : /(?:\r\n?|\n)?(?:\r\n?|\n)?$/.exec(text.slice(Math.max(at - 4, 0), at))![0].replaceAll("\r\n", "\n").length;
    const last = body.at(-1);
    const followsExport =
      last !== undefined &&
      last === analysis.exports.replacement?.statement &&
      last.loc!.start.line === last.loc!.end.line;
    editor.insert(at, eol.repeat(Math.max((followsExport ? 1 : 2) - lineEnds, 0)) + editor.statements(footer));
  };
}

/** Makes a statement of each import in `var a = require("a"), b = 1`, and keeps the comments between them. */
function splitDeclaration({ editor }: FileEdit, statement: t.VariableDeclaration, own: Imports[]): void {
  const { text, eol, semi } = editor;
  let previous: { end: number; isImport: boolean; isEmpty: boolean } | undefined;
  for (const declarator of statement.declarations) {
    const inside = own.filter(({ request }) => contains(declarator, request.call));
    const isImport = inside.some(({ replaces }) => replaces === declarator);
    const lines = inside.flatMap((imports) => imports.lines);
    const from = previous?.end ?? statement.start!;
    if (previous && isImport && lines.length === 0) {
      editor.replace(from, declarator.end!, "");
      previous.end = declarator.end!;
      continue;
    }
    const gap = text.slice(previous ? from : from + statement.kind.length, declarator.start!);
    if (!previous && isImport) {
      editor.replace(from, declarator.end!, lines.join(semi + eol));
    } else if (!previous || previous.isImport || isImport || lines.length > 0) {
      const comments = [...gap.matchAll(/(\s*)(\/\/.*|\/\*[^]*?\*\/)/g)].map(
        ([, space, comment]) => (/[\r\n]/.test(space!) ? eol : " ") + comment,
      );
      const separator = previous
        ? previous.isEmpty
          ? (comments.join("") + eol).trimStart()
          : semi + comments.join("") + eol
        : comments.map((comment) => comment.trim() + eol).join("");
      const keyword = isImport ? "" : editor.statements(lines) + `${statement.kind} `;
      editor.replace(from, declarator.start!, separator + keyword);
    }
    if (previous && isImport) editor.replace(declarator.start!, declarator.end!, lines.join(semi + eol));
    previous = { end: declarator.end!, isImport, isEmpty: isImport && lines.length === 0 };
  }
}

function removeNestedDeclarators({ editor }: FileEdit, replaced: Set<Node | undefined>): void {
  const declarators = [...replaced].filter((node) => node?.type === "VariableDeclarator");
  for (const statement of new Set(declarators.map(parentOf) as t.VariableDeclaration[])) {
    if (parentOf(statement).type === "Program") continue;
    const { declarations } = statement;
    const lastKept = declarations.findLastIndex((declarator) => !replaced.has(declarator));
    if (lastKept < 0) editor.remove(statement);
    else editor.replace(declarations[lastKept]!.end!, declarations.at(-1)!.end!, "");
    for (let index = 0; index < lastKept; index++)
      if (replaced.has(declarations[index]))
        editor.replace(declarations[index]!.start!, declarations[index + 1]!.start!, "");
  }
}
