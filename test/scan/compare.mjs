// Holds the quick reader to the parser's answer.
import assert from "node:assert/strict";
import { createCallTable } from "../../dist/esm/scan/calls.mjs";
import { dialectOf, parseCode } from "../../dist/esm/scan/parse.mjs";
import { createQuickScanner } from "../../dist/esm/scan/quick-scan.mjs";
import { outlineOf } from "../../dist/esm/scan/scanner.mjs";

export const scanQuickly = createQuickScanner(createCallTable(), "sites");
const outlineQuickly = createQuickScanner(createCallTable(), "outline");

function comparable({ sites }) {
  return sites.map(({ kind, value, rest, start, offset, endOffset, first, names, ...traits }) => ({
    ...{ kind, value, rest, start, offset, endOffset, first, names },
    traits: ["ignored", "optional", "takesAttributes"].filter((trait) => traits[trait]),
  }));
}

/** Whether the two were compared: the quick reader may give up, and invalid code has no right answer. */
export function compare(text, file) {
  const dialect = dialectOf(file);
  const [sites, outline] = [scanQuickly(text, dialect), outlineQuickly(text, dialect)];
  if (!sites && !outline) return false;
  let full;
  try {
    full = outlineOf(parseCode(text, { dialect, file }).program, text);
  } catch (error) {
    assert.equal(error.code, "syntax-error");
    return false;
  }
  const label = file.length > 10 ? file : text;
  for (const quick of [sites, outline]) if (quick) assert.deepEqual(comparable(quick), comparable(full), label);
  // Only JavaScript is linked. Flow's types are no part of that.
  if (outline && dialect === "js" && !/export (?:type|interface|opaque)|namespace N/.test(text)) {
    assert.deepEqual([outline.moduleSyntax, outline.importMeta], [full.moduleSyntax, full.importMeta], label);
    const exported = new Set(full.exports.map((entry) => JSON.stringify(entry)));
    for (const entry of outline.exports) assert.ok(exported.has(JSON.stringify(entry)), `${entry.name} in ${label}`);
  }
  return true;
}
