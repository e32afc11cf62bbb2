import type { Identifier, Node } from "@babel/types";
import { escapeLiteral, quoteLiteral } from "../core/literals";
import type { Rewrite } from "../core/sites";
import { unexported } from "../ast/nodes";
import { siblingBefore, type Trail } from "../ast/walk";
import type { Span, TextSite } from "../scan/text-site";

/** Replaces the text between two offsets. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function insert(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

export function sortEdits(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** The edits must not overlap. Insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let at = 0;
  for (const edit of sortEdits(edits)) {
    if (edit.start < at) throw new Error(`Two edits overlap at offset ${edit.start}.`);
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

/** The edits that carry out a decision on a site. */
export function editsFor(site: TextSite, { value, end, jsonAttribute }: Rewrite): Edit[] {
  const edits: Edit[] = [];
  if (value !== undefined && value !== site.value && site.first) edits.push(editSpan(site.first, site.value, value));
  if (end !== undefined && site.last) edits.push(editSpan(site.last, site.rest!.at(-1)!, end));
  if (jsonAttribute) {
    const attributes = `{ type: ${quoteLiteral("json", site.first?.quote === "'" ? "'" : '"')} }`;
    const text = site.kind === "dynamic-import" ? `, { with: ${attributes} }` : ` with ${attributes}`;
    edits.push({ start: site.endOffset, end: site.endOffset, text });
  }
  return edits;
}

/** Puts an expression in the place of a variable. */
export function editReference(text: string, use: Trail<Identifier>, code: string): Edit {
  const { node, key, parent } = use;
  // In `{ name }` and `{ name = 1 } = object`, the key must stay.
  const holder = (key === "left" ? parent!.parent : parent)?.node;
  const isShorthand = holder?.type === "ObjectProperty" && holder.shorthand;
  const lead = isShorthand ? `${node.name}: ` : code.startsWith("(") && followsOpenStatement(text, use) ? ";" : "";
  return { start: node.start!, end: node.end!, text: lead + code };
}

/** Whether a node starts a statement, and the one before has no semicolon. */
function followsOpenStatement(text: string, use: Trail): boolean {
  let trail = use;
  while (trail.node.type !== "ExpressionStatement" && trail.parent?.node.start === use.node.start)
    trail = trail.parent!;
  return trail.node.type === "ExpressionStatement" && lacksSemicolon(text, siblingBefore(trail));
}

/** Whether a bracket after this statement would be read as a part of it. */
export function lacksSemicolon(text: string, statement: Node | null | undefined): boolean {
  const last = statement && text[statement.end! - 1];
  if (!statement || last === ";") return false;
  return (
    last !== "}" || !/^(?:Function|Class)Declaration$|^(?:Block|Try|Switch)Statement$/.test(unexported(statement).type)
  );
}

/** Text that only grows keeps the escapes that its author wrote. */
export function editSpan({ start, end, quote }: Span, before: string, after: string): Edit {
  const keeps = after.startsWith(before) && !before.endsWith("$");
  return { start: keeps ? end : start, end, text: escapeLiteral(keeps ? after.slice(before.length) : after, quote) };
}
