import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, encode } from "@jridgewell/sourcemap-codec";
import fc from "fast-check";
import { shiftMappings } from "../../dist/esm/edit/shift-mappings.mjs";
import { applyEdits } from "../../dist/esm/edit/splice.mjs";

/** A segment for each letter, whose original column is the letter's code. */
const segmentsOf = (text) =>
  text
    .split(/\r?\n/)
    .map((line) => [...line.matchAll(/[a-z]/g)].map(({ 0: letter, index }) => [index, 0, 0, letter.charCodeAt(0)]));
const trim = (mappings) => mappings.replace(/;+$/, "");

test("after any edits, each segment is still at its own character", () => {
  const filler = fc.constantFrom("", "", " ", "\n", "\r\n", "+\n\n ", "-".repeat(40));
  const piece = fc.tuple(filler, fc.option(filler, { freq: 2 }), fc.constantFrom("a", "b", "z", "cd"));
  const property = fc.property(fc.array(piece), (pieces) => {
    let text = "";
    const edits = [];
    for (const [before, after, letters] of pieces) {
      if (after !== null) edits.push({ start: text.length, end: text.length + before.length, text: after });
      text += before + letters;
    }
    const shifted = shiftMappings(encode(segmentsOf(text)), text, edits);
    assert.deepEqual(decode(trim(shifted)), decode(trim(encode(segmentsOf(applyEdits(text, edits))))));
  });
  fc.assert(property, { seed: 5, numRuns: 3000 });
});

test("a position inside replaced text goes to its start, and one past the line's end keeps its distance", () => {
  const mappings = encode([[[3], [6], [12]], [[1]], [], [[2]]]);
  const shifted = shiftMappings(mappings, "a 'bcd'\nxy", [{ start: 2, end: 7, text: "'b'" }]);
  assert.deepEqual(decode(shifted), [[[2], [2], [10]], [[1]], [], [[2]]]);
});
