import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { createPlacement } from "../../dist/esm/hosts/eslint/placement.mjs";
import { BIN, node } from "../support/run.mjs";
import { createTree, readTree, ROOT } from "../support/tree.mjs";
import { createProject, testWith } from "./support.mjs";

testWith("eslint");

test("a layout that matches its own results settles after one move", () => {
  const root = createTree();
  for (const [destination, placed] of [
    ["./__tests__/{base}", "src/__tests__/a.test.js"],
    ["{rootDir}/test/{dir}/{base}", "test/src/a.test.js"],
    ["./{name}.test.js", undefined],
    ["./nested", "src/nested/a.test.js"],
    ["{rootDir}/all", "all/a.test.js"],
    ["./{name}", "src/a/a.test.js"],
  ]) {
    const placeOf = createPlacement({ "**/*.test.js": destination }, root);
    assert.equal(placeOf(path.join(root, "src/a.test.js")), placed && path.join(root, placed));
    if (placed) assert.equal(placeOf(path.join(root, placed)), undefined);
  }
});

test("move-files takes a destination without an extension for a folder, and refuses a glob", () => {
  const layout = { "./src/a.js": "./nested", "src/b.js": "./**/*.js", "src/{id}.js": "./nested/" };
  const dir = createProject({ "src/a.js": "", "src/b.js": "import './a.js';\n", "src/{id}.js": "" }, layout);
  const config = readTree(dir)["eslint.config.cjs"];
  const { status, stdout, stderr } = node(dir, [path.join(ROOT, "node_modules/eslint/bin/eslint.js"), "--fix", "src"]);
  assert.deepEqual([status, stderr], [1, ""]);
  assert.match(stdout, /is a glob/);
  assert.deepEqual(readTree(dir), {
    "eslint.config.cjs": config,
    "src/nested/a.js": "",
    "src/nested/{id}.js": "",
    "src/b.js": "import './nested/a.js';\n",
  });
});

test("move-files groups repeated warnings, and `undo` takes its move back", () => {
  const dir = createProject({ "package.json": "{}", "src/a.js": "", "notes.txt": "src/a.js\n".repeat(30) });
  const { stderr } = node(dir, [path.join(ROOT, "node_modules/eslint/bin/eslint.js"), "--fix", "src"]);
  assert.equal(stderr.match(/is now/g).length, 1);
  assert.match(stderr, /\[stale-path\]: 30 warnings in 1 file\.\n$/);
  node(dir, [BIN, "undo"]);
  assert.equal(readTree(dir)["src/a.js"], "");
});
