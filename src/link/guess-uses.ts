// The uses of an import as its text suggests them, which spares most files the parser.
import { escapeRegExp } from "../core/words";
import type { ExportFinder } from "./own-functions";
import { isInteropHelper, noUses, RENDERS, type Uses } from "./uses";

const AFTER_NAME = /\s*(?:\??\.\s*([\w$]+)\s*(\+\+|--|(?:[-+*/%&|^?<>]{0,3})=(?![=>]))?|([(`])|(\[|\?\.|\)\s*[.[]))?/y;
/** A call whose argument comes next: the callee's first and last name, and the arguments before. */
const OPEN_CALL = /(?<![\w$.])([\w$]+)(?:\.([\w$]+))*\)?\(((?:[^(){}[\]]|\{\})*,)?\s*$/;

/**
 * Nothing if the uses are not that plain. A comment, or another variable of that name, may add uses that are none.
 * `skipped` is the range of the import itself.
 */
export function guessUses(
  text: string,
  name: string,
  skipped: readonly [number, number],
  { isOwn }: ExportFinder,
): Uses | undefined {
  const uses = noUses();
  for (const { index } of text.matchAll(new RegExp(String.raw`${escapeRegExp(name)}(?![\w$])`, "g"))) {
    const before = text.slice(Math.max(0, index - 40), index);
    if ((index >= skipped[0] && index < skipped[1]) || /(?:[\w$"']|[^.]\.)$/.test(before)) continue;
    if (isInCommentLine(text, index)) continue;
    AFTER_NAME.lastIndex = index + name.length;
    const [, property, assignment, call, computed] = AFTER_NAME.exec(text)!;
    if (assignment ?? computed ?? /^(?:default|__esModule)$/.test(property ?? "")) return undefined;
    if (property !== undefined) {
      uses.reads.set(property, noUses());
      continue;
    }
    const [, root, last = root ?? "", earlier] = OPEN_CALL.exec(text.slice(Math.max(0, index - 200), index)) ?? [];
    if (call ?? (/\b(?:new|extends)\s+$/.test(before) || (RENDERS.test(last) && !earlier))) uses.isCalled = true;
    // Only the parser can follow a value into a variable, or into a function of the project.
    else if (/(?:[=?|&!]|\b(?:in|typeof|await))[\s(]*$/.test(before)) return undefined;
    else if (root !== undefined && (isInteropHelper(last) || !isFromPackage(root))) return undefined;
    else uses.escapes = true;
  }
  return uses;

  function isFromPackage(local: string): boolean {
    const pattern = String.raw`\bimport\s[^"'(]*?(?<![\w$])${escapeRegExp(local)}(?![\w$])[^"'(]*["']([^"']*)`;
    const specifier = new RegExp(pattern).exec(text)?.[1];
    return specifier !== undefined && !isOwn(specifier);
  }
}

/** Doc comments name types such as `React.MouseEvent`, which would look like missing exports. */
function isInCommentLine(text: string, offset: number): boolean {
  const line = /\n[ \t]*(.*)$/.exec(text.slice(Math.max(0, offset - 300), offset))?.[1] ?? "";
  if (line.startsWith("//")) return true;
  return line.startsWith("* ") && text.lastIndexOf("/*", offset) > text.lastIndexOf("*/", offset);
}
