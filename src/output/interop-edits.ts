// Carries an interop plan into a file's text.
import { quoteLiteral } from "../core/literals";
import { lineEndOf } from "../core/positions";
import type { ImportedName } from "../core/sites";
import { editReference, insert, type Edit } from "../edit/splice";
import { listed, type InteropPlan } from "../rewrite/interop";
import type { TextSite } from "../scan/text-site";

const COMMENT = String.raw`\/\/.*|\/\*[^]*?\*\/`;
const BLANK = new RegExp(String.raw`(?:\s+|${COMMENT})*`, "y");
const PROLOGUE = new RegExp(String.raw`(?:#!.*)?(?:\s+|${COMMENT}|(["'])use [\w ]+\1;?)*`, "y");
const STATEMENT_END = /(?:\s*(?:with|assert)\s*\{[^}]*\})?(?:[ \t]*;)?(?:[ \t]*\/\/.*)?/y;
const STRING_OR_COMMENT = new RegExp(`"[^"]*"|'[^']*'|(${COMMENT})`, "g");
const CALL_END = new RegExp(String.raw`[()]|"[^"]*"|'[^']*'|${COMMENT}`, "g");

/** `specifierOf` gives a site's text after the other edits. */
export function interopEdits(
  text: string,
  sites: readonly TextSite[],
  plan: InteropPlan<TextSite>,
  specifierOf: (site: TextSite) => string,
): Edit[] {
  const lineEnd = lineEndOf(text);
  const edits: Edit[] = [];
  const at = placeForStatements(text, sites);
  const lines = plan.statements.join(lineEnd);
  if (lines !== "") edits.push(insert(at.offset, at.isBeforeCode ? lines + lineEnd : lineEnd + lines));

  for (const [site, { namespace, removed, isJson }] of plan.imports) {
    const clause = text.slice(site.start, site.offset);
    const comments = [...clause.matchAll(STRING_OR_COMMENT)].flatMap(([, found]) => found ?? []);
    const kept = site.names!.filter(({ alias }) => !removed.has(alias));
    let written = comments.map((comment) => comment + lineEnd).join("") + `import * as ${namespace} from `;
    if (kept.length > 0) {
      const { quote } = site.first!;
      const attributes = isJson ? ` with { type: ${quote}json${quote} }` : "";
      written += `${quoteLiteral(specifierOf(site), quote)}${attributes};${lineEnd}${clauseOf(site, kept)}`;
    }
    edits.push({ start: site.start!, end: site.offset, text: written });
  }
  for (const [site, callback] of plan.callbacks) edits.push(insert(endOfCall(text, site), `.then(${callback})`));
  for (const [use, code] of plan.replacements) edits.push(editReference(text, use, code));
  return edits;
}

function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  pattern.test(text);
  return pattern.lastIndex;
}

/** After the imports at the top, or else before the first statement. */
function placeForStatements(text: string, sites: readonly TextSite[]): { offset: number; isBeforeCode: boolean } {
  const top = skip(PROLOGUE, text, 0);
  let end: number | undefined;
  for (const site of sites) {
    if (site.start !== (end === undefined ? top : skip(BLANK, text, end))) break;
    end = skip(STATEMENT_END, text, site.endOffset);
  }
  if (end !== undefined) return { offset: end, isBeforeCode: false };
  // A comment that touches the statement belongs to it.
  const before = text.slice(0, top);
  const comment = /(?:^|\n)(?=\/\*\*(?:[^*]|\*(?!\/))*\*\/\r?\n?$)/.exec(before);
  return { offset: comment ? comment.index + comment[0].length : top, isBeforeCode: true };
}

function clauseOf({ kind }: TextSite, names: readonly ImportedName[]): string {
  const isImport = kind === "import";
  const outside = names.filter(({ name }, index) => name === "*" || (isImport && name === "default" && index === 0));
  const inside = names
    .filter((one) => !outside.includes(one))
    .map(({ name, alias }) => (name === alias ? listed(name) : `${listed(name)} as ${listed(alias)}`));
  const parts = outside.map(({ name, alias }) => (name === "*" ? `* as ${listed(alias)}` : alias));
  if (inside.length > 0) parts.push(`{ ${inside.join(", ")} }`);
  return `${isImport ? "import" : "export"} ${parts.join(", ")} from `;
}

/** The offset after the parenthesis that closes an `import(`. */
function endOfCall(text: string, { offset, endOffset }: TextSite): number {
  const opening = text.lastIndexOf("import", offset);
  let depth = text.slice(opening, offset).replace(new RegExp(COMMENT, "g"), "").split("(").length - 1 || 1;
  for (CALL_END.lastIndex = endOffset; depth > 0;) {
    const [found = ")"] = CALL_END.exec(text) ?? [];
    depth += found === "(" ? 1 : found === ")" ? -1 : 0;
  }
  return CALL_END.lastIndex;
}
