import { firstIndexWhere } from "../core/bisect";
import { escapeLiteral, type Quote } from "../core/literals";
import { isIgnoreComment } from "../core/sites";
import { parseCode, type Dialect } from "../scan/parse";
import type { Reference } from "./references";

const BLANK = String.raw`[\s*]{0,80}`;
const STARTS = [
  String.raw`\bimport\(${BLANK}`,
  String.raw`@import\b[^"'@/]{0,2000}?\bfrom${BLANK}`,
  String.raw`\/\/\/[ \t]{0,80}<reference\s[^<>\n]{0,200}?\b(path|types)[ \t]{0,80}=[ \t]{0,80}`,
];
const CANDIDATE = new RegExp(String.raw`(?:${STARTS.join("|")})(["'])([^"'\\\r\n]{1,1000})\2`, "g");

/**
 * JSDoc's `import()` and `@import`, and triple-slash references. A pattern finds them, and the parser says whether
 * they stand in the right sort of comment. `taken` holds the offsets of the code's own specifiers.
 */
export function findCommentReferences(
  text: string,
  file: string,
  dialect: Dialect,
  taken: ReadonlySet<number>,
): Reference[] {
  if (!["import(", "@import", "<reference"].some((start) => text.includes(start))) return [];
  const references: Reference[] = [];
  let comments: { type: string; value: string; start?: number; end?: number }[] | undefined;
  const commentAt = (offset: number): NonNullable<typeof comments>[number] | undefined => {
    comments ??= parseCode(text, { dialect, file }).comments ?? [];
    const comment = comments[firstIndexWhere(comments, ({ end }) => end! > offset)];
    return comment && comment.start! <= offset ? comment : undefined;
  };

  for (const { 0: found, 1: attribute, 2: quote, 3: value = "", index } of text.matchAll(CANDIDATE)) {
    const end = index + found.length - 1;
    const start = end - value.length;
    if (taken.has(start)) continue;
    references.push({
      kind: attribute === "path" ? "url" : "module",
      loader: "require",
      value,
      start,
      end,
      optional: attribute === undefined,
      // `*/` would end the comment.
      escape: (written) => (attribute ? written : escapeLiteral(written, quote as Quote).replaceAll("*/", "*\\/")),
      confirm() {
        const comment = commentAt(index);
        if (!comment || end >= comment.end! || isIgnoreComment(comment.value)) return false;
        return attribute ? comment.start === index : comment.type === "CommentBlock" && /^[*:]/.test(comment.value);
      },
    });
  }
  return references;
}
