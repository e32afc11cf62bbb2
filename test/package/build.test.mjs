import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { stdoutOf } from "../support/run.mjs";
import { ROOT } from "../support/tree.mjs";

test("the example runs in both formats", () => {
  assert.equal(stdoutOf(ROOT, "examples/dual-package/run.mjs").match(/has an area of 12\.57/g).length, 2);
});

test("running the plugin loads no parser, and nothing of the commands", () => {
  const loaded = JSON.parse(
    stdoutOf(
      ROOT,
      "-p",
      `const babel = require("@babel/core");
      const compile = (plugins) => babel.transformSync('import "./src/api";', { filename: "a.js", configFile: false, plugins });
      compile([]);
      const before = new Set(Object.keys(require.cache));
      compile([[require("babel-plugin-respecify").default, { extension: ".js" }]]);
      JSON.stringify(Object.keys(require.cache).filter((file) => !before.has(file)))`,
    ),
  );
  const helper = createRequire(import.meta.url).resolve("@babel/helper-plugin-utils");
  assert.deepEqual(loaded, [path.join(ROOT, "dist/cjs/index.cjs"), helper]);
  assert.doesNotMatch(fs.readFileSync(loaded[0], "utf8"), /renameSync/);
});
