import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { parse } from "@babel/parser";
import { traverseFast } from "@babel/types";
import { STUBBERS } from "../../dist/esm/tools/stubbers.mjs";
import { listOf, TOOLS } from "../../dist/esm/tools/table.mjs";
import { ROOT } from "../support/tree.mjs";

const SOURCE = path.join(ROOT, "src");
/** We are built on these, or they are plain words too. */
const FREE =
  listOf(`node node:test npm npx git typescript tsc tsx babel @babel/core sass less shell next standard lab tap exec env
  make just time echo cd pushd rm cp mv ls cat del mkdir chmod touch serve trash`);
/** File formats and fields of package.json belong to no one tool. */
const FORMATS = /\.(?:\(\?:[\w|]+\)|vue|svelte|astro)|(?<=^| )(?:react-native|svelte)(?= |$)|preserve\|react-native/g;

const names = new Set(
  [
    ...TOOLS.flatMap(({ name, packages, commands = {} }) => [
      name,
      ...listOf([packages, ...Object.keys(commands)].join(" ")),
    ]),
    ...STUBBERS.map(({ name }) => name),
  ]
    .map((name) => name.toLowerCase())
    .filter((name) => name !== "" && !FREE.includes(name)),
);

function namesIn(text) {
  const found = new Set();
  traverseFast(parse(text, { sourceType: "module", plugins: ["typescript"] }), (node) => {
    if (node.source) node.source.value = "";
    const value = node.pattern ?? node.value?.raw ?? (node.type === "StringLiteral" ? node.value : "");
    // A sentence may name a tool to the user. Only what code compares with is a fact about it.
    if (node.type !== "RegExpLiteral" && /[A-Z`].* .*[a-z]|\w\.$/.test(value)) return;
    const words =
      value
        .replace(FORMATS, "")
        .replace(/\\./g, " ")
        .toLowerCase()
        .match(/[\w@/-]+/g) ?? [];
    for (const word of words) if (names.has(word)) found.add(word);
  });
  return [...found];
}

test("the search finds a tool in a string, a template and a pattern, but not in a comment", () => {
  const text = '// webpack\nconst a = ["jest", `${b} mocha`, /\\bvitest\\b/, /\\.(?:vue|astro)$/];';
  assert.deepEqual(namesIn(text), ["jest", "mocha", "vitest"]);
});

test("outside tools/ and hosts/, code asks the table and names no tool", () => {
  const offenders = fs
    .readdirSync(SOURCE, { recursive: true })
    .filter((file) => file.endsWith(".ts") && !/^(?:tools|hosts)[\\/]/.test(file))
    .map((file) => [file, ...namesIn(fs.readFileSync(path.join(SOURCE, file), "utf8"))])
    .filter((found) => found.length > 1);
  assert.deepEqual(
    offenders.map((found) => found.join(" ")),
    [],
  );
});

test("every file in tools/known is in the table", async () => {
  for (const file of fs.readdirSync(path.join(SOURCE, "tools/known")).filter((name) => name !== "index.ts")) {
    const exported = await import(`../../dist/esm/tools/known/${file.replace(/ts$/, "mjs")}`);
    assert.ok(
      Object.values(exported)
        .flat()
        .some((tool) => TOOLS.includes(tool)),
      `Add ${file} to index.ts.`,
    );
  }
});
