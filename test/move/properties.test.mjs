import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { createReferenceFinder } from "../../dist/esm/formats/find-references.mjs";
import { findManifestReferences } from "../../dist/esm/formats/manifests.mjs";

const find = createReferenceFinder();
const FRAGMENTS = {
  "a.scss": [
    "url(",
    "url( ",
    ")",
    "(",
    '"',
    "'",
    "./a",
    "\\",
    "/*",
    "*/",
    "//",
    "\n",
    "@import ",
    "@use ",
    "#{",
    "}",
    ";",
    "image-set(",
    " ",
  ],
  "a.svelte": [
    "<script",
    "</script>",
    "<style>",
    "</style>",
    "<img ",
    "src=",
    '"',
    "'",
    "./a",
    ">",
    "<",
    "{",
    "}",
    "<!--",
    "-->",
    "import(",
    " ",
  ],
  "a.astro": ["---", "\n", "<a ", "<script>", "</script>", "import './a';", "=", '"', "{", " "],
  "a.js": [
    "/**",
    "*/",
    "///",
    "<reference ",
    "path=",
    "@import ",
    "from ",
    "import(",
    "'./a'",
    "*",
    " ",
    "\n",
    "__dirname",
    ",",
    ")",
  ],
  "a.html": [
    "<a ",
    "href=",
    "srcset=",
    '"',
    "'",
    "./a",
    ",",
    " ",
    ">",
    "<style>",
    "</style>",
    "url(",
    ")",
    "<!--",
    "\r\n",
  ],
  "a.mdx": ["[a](", ")", "./a", "<", ">", "[a]: ", "\r\n", "\t", "> ", "- ", "import './a'", '<a href="', '"', "`"],
  "package.json": ["{", "}", "[", "]", '{"main":', '{"exports":', '"./a"', '"./a"}', '"', ",", "\\", "/*"],
};

function referencesIn(text, file) {
  const surroundings = {
    packageRoot: () => path.resolve("."),
    mayMatter: () => true,
    isNearMoves: () => true,
    present: file,
  };
  try {
    return file.endsWith(".json") ? findManifestReferences(text, file) : find(text, file, surroundings);
  } catch (error) {
    if (["syntax-error", "invalid-json", "too-deep"].includes(error.code)) return [];
    throw error;
  }
}

for (const [file, fragments] of Object.entries(FRAGMENTS)) {
  test(`on any text, the ranges found in ${file} hold their values and nothing else`, () => {
    let found = 0;
    const property = fc.property(fc.array(fc.constantFrom(...fragments), { maxLength: 14, size: "max" }), (parts) => {
      const text =
        file === "a.js" ? `/** ${parts.join("")} */` : file === "a.astro" ? `---\n${parts.join("")}` : parts.join("");
      for (const { value, start, end, frozen } of referencesIn(text, file)) {
        found++;
        const held = text.slice(start, end);
        assert.ok(start >= 0 && start <= end && end <= text.length);
        if (!frozen && !held.includes("\\")) assert.equal(held, value);
      }
    });
    fc.assert(property, { seed: 8, numRuns: /html|mdx/.test(file) ? 800 : 4000 });
    assert.ok(found > 0);
  });
}

// A scanner that took quadratic time would need hours for these.
test("a long run of any opening is scanned to its end", () => {
  // Markdown has a test of its own.
  for (const [file, fragments] of Object.entries(FRAGMENTS).filter(([name]) => name !== "a.mdx")) {
    for (const fragment of fragments) {
      const run = fragment.repeat(200_000 / fragment.length);
      const text = file === "a.js" ? `/** ${run.replaceAll("*/", "")} */` : run;
      assert.ok(referencesIn(text, file).every(({ end }) => end <= text.length));
    }
  }
});

test("deep markup, a large map and a long list are read to their ends", () => {
  const lastOf = (text, file) => referencesIn(text, file).at(-1).value;
  assert.equal(lastOf(`${"<div><b>".repeat(40_000)}<img src="./a.png">`, "a.html"), "./a.png");
  const map = Array.from({ length: 20_000 }, (_, index) => `key${index}: 1\n`).join("");
  assert.equal(lastOf(`${map}entry: ./a.js\n`, path.resolve("a.config.yml")), "./a.js");
  assert.equal(lastOf(`${"- an item\n".repeat(40_000)}- [a](./a.md)\n`, "a.md"), "./a.md");
});
