import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { countTests } from "../../dist/esm/tools/count-tests.mjs";
import { node } from "../support/run.mjs";
import { createTree, ROOT } from "../support/tree.mjs";

const SUITE = `describe("a", () => {
  it("passes", () => {}); it("passes too", () => {}); it("fails", () => { throw new Error("9 passed"); });
  it.skip("skipped", () => {}); it.todo("planned");
});`;
const env = { ...process.env, NODE_TEST_CONTEXT: undefined, FORCE_COLOR: "1" };

test("Jest and Node count tests that passed or failed, in colour too", () => {
  const dir = createTree(
    { "package.json": {}, "a.test.js": SUITE, "b.js": `const { describe, it } = require("node:test");${SUITE}` },
    "app",
  );
  const outputs = [
    [path.join(ROOT, "node_modules/jest/bin/jest.js"), "--transform={}"],
    ["--test-reporter=spec", "b.js"],
    ["--test-reporter=tap", "b.js"],
  ].map((args) => node(dir, args, { env }).output);
  assert.deepEqual(outputs.map(countTests), [3, 3, 3]);
  assert.equal(countTests(outputs.join("")), 9);
});

test("summaries count behind the labels of task runners, and with Windows line ends", () => {
  const lines = ["[0]   4 passing (9ms)", "web:test: Tests:       2 passed, 2 total", "packages/a test: # pass 1"];
  assert.equal(countTests(lines.join("\r\n")), 7);
});

test("TAP with no summary is counted by its lines", () => {
  assert.equal(countTests("1..4\nok 1\nnot ok 2 - b\nok 3 # SKIP\nnot ok 4 # TODO\n"), 2);
});

test("no summary is not the same as no test", () => {
  assert.equal(countTests("ok, built 3 files\n  ✔ 2 passing trains\n"), undefined);
  assert.equal(countTests("\n  0 passing (0ms)\n  2 pending\n"), 0);
});
