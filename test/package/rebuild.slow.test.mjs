import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { stdoutOf } from "../support/run.mjs";
import { createTree, readTree, ROOT } from "../support/tree.mjs";

test("building again with the built plugin gives the same bytes", () => {
  const out = createTree();
  stdoutOf(ROOT, "bootstrap/build.mjs", "--plugin", "dist/lib/index.cjs", "--out", out);
  const [again, built] = [readTree(out), readTree(path.join(ROOT, "dist"))];
  assert.deepEqual(Object.keys(again), Object.keys(built));
  for (const name of Object.keys(built)) assert.equal(again[name], built[name], name);
  assert.match(built["esm/index.mjs"], /from "\.\/babel\/plugin\.mjs"/);
  assert.match(built["cjs/index.cjs"], /require\("\.\/babel\/plugin\.cjs"\)/);
});
