// Generated module graphs in both formats: `check` has an error exactly where Node fails. It runs on Node 24 too.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { check } from "babel-plugin-respecify/api";
import fc from "fast-check";
import { createTree } from "../support/tree.mjs";
import { loadEach } from "./load-each.mjs";

const ESM = [
  ...["export const a = 1;", "export let c, b;", "export default 1;", "export function d() {}", "await 0;"],
  ...['export * from "$";', 'export * from "$";', 'export * from "$";', 'import "$";', 'export * as c from "$";'],
  ...[
    'import { a as i1 } from "$";',
    'import { b as i2 } from "$";',
    'import i3 from "$";',
    'import * as i4 from "$";',
  ],
  ...['export { a as e } from "$";', 'import { d as f } from "$"; export { f };', 'export { e as g } from "$";'],
  ...["import.meta.url;", 'if (typeof require === "function") __dirname;'],
];
const COMMONJS = [
  ...[
    "exports.a = 1;",
    "module.exports.b = 1;",
    "Object.assign(exports, { d: 1 });",
    "module.exports = { a: Math, e: Math };",
  ],
  ...['require("$");', 'module.exports = require("$");', "__dirname;", 'exports.c = () => import("$");'],
];

const statementsOf = (list) =>
  fc.uniqueArray(fc.tuple(fc.constantFrom(...list), fc.nat(3)), {
    minLength: 1,
    maxLength: 4,
    selector: ([text, to]) => (text.startsWith("export * from") ? to : text),
  });
const file = fc.oneof(
  { weight: 12, arbitrary: fc.tuple(fc.constantFrom(".mjs", ".mjs", ".js"), statementsOf(ESM)) },
  { weight: 6, arbitrary: fc.tuple(fc.constantFrom(".cjs", ".cjs", ".js"), statementsOf(COMMONJS)) },
  { weight: 1, arbitrary: fc.tuple(fc.constantFrom(".cjs", ".mjs", ".js"), statementsOf([...ESM, ...COMMONJS])) },
);
const graph = fc.tuple(
  fc.constantFrom("module", "commonjs", undefined),
  fc.array(file, { minLength: 2, maxLength: 4 }),
);

test("check agrees with Node", async () => {
  const graphs = fc.sample(graph, { seed: 13, numRuns: 500 });
  const files = {};
  const entries = graphs.map(([type, modules], number) => {
    const nameOf = (index) => `m${index % modules.length}${modules[index % modules.length][0]}`;
    const texts = modules.map(([, statements]) =>
      statements.map(([text, to]) => text.replace("$", `./${nameOf(to)}`)).join("\n"),
    );
    // `c` cannot be exported twice.
    const isValid = texts.every((text) => !(text.includes("let c") && text.includes("as c")));
    if (!isValid) return [];
    files[`g${number}/package.json`] = { type };
    return texts.map((text, index) => ((files[`g${number}/${nameOf(index)}`] = text), `g${number}/${nameOf(index)}`));
  });
  const cwd = createTree(files);
  const { diagnostics } = await check({ cwd, target: "." });
  const names = entries.flat();
  const loads = new Map(loadEach(cwd, names).map((result, index) => [names[index], result]));

  const counts = { true: 0, false: 0 };
  for (const group of entries.filter(({ length }) => length > 0)) {
    const errors = diagnostics.filter(
      ({ file, severity }) => severity === "error" && group.some((name) => file === path.join(cwd, name)),
    );
    const isSound = group.every((name) => loads.get(name));
    const shown = group.map((name) => `--- ${name}\n${files[name]}`).join("\n");
    assert.equal(
      errors.length === 0,
      isSound,
      `${JSON.stringify(files[`${path.dirname(group[0])}/package.json`])}\n${shown}\n${errors.map(({ message }) => message)}`,
    );
    counts[isSound]++;
  }
  assert.ok(counts.true > 50 && counts.false > 50, JSON.stringify(counts));
});
