import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import Ajv from "ajv";
import { stdoutOf } from "../support/run.mjs";
import { createTree, ROOT } from "../support/tree.mjs";

const require = createRequire(import.meta.url);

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
  const own = loaded.filter((file) => file.startsWith(path.join(ROOT, "dist/lib")));
  assert.deepEqual(
    loaded.filter((file) => !own.includes(file)),
    [require.resolve("@babel/helper-plugin-utils")],
  );
  assert.ok(own.length > 0 && own.length < 8, String(own));
  for (const file of own) assert.doesNotMatch(fs.readFileSync(file, "utf8"), /renameSync/, file);
});

test("both trees that the plugin built run: the plugin, the API and the command", async () => {
  for (const [tree, extension] of [
    ["cjs", ".cjs"],
    ["esm", ".mjs"],
  ]) {
    const at = (name) => path.join(ROOT, "dist", tree, name + extension);
    const load = (name) => (tree === "cjs" ? require(at(name)) : import(pathToFileURL(at(name))));
    const [{ plugin }, { fix }] = [await load("index"), await load("api")];
    const cwd = createTree({ "a.mjs": "import './b';", "b.mjs": "console.log('b');" });
    const options = { cwd, configFile: false, plugins: [[plugin, { extension: ".mjs" }]] };
    assert.match(require("@babel/core").transformFileSync(path.join(cwd, "a.mjs"), options).code, /b\.mjs/);
    await fix({ cwd, target: "." });
    assert.equal(stdoutOf(cwd, "a.mjs"), "b\n");
    assert.match(stdoutOf(cwd, at("cli/bin"), "check", "."), /No problem/);
  }
});

test("import and require give the same values, from one copy of the code", async () => {
  for (const entry of ["", "/api", "/vite", "/eslint", "/typescript"].map((end) => `babel-plugin-respecify${end}`))
    assert.deepEqual({ ...(await import(entry)) }, { ...require(entry) }, entry);
});

test("the schema takes what a config file may hold, and nothing else", () => {
  const isValid = new Ajv().compile(require("babel-plugin-respecify/schema.json"));
  const rules = [{ find: { regexp: "a$" }, replace: "b" }];
  const good = {
    $schema: "",
    ext: ".mjs",
    entries: true,
    rules,
    severity: { unresolved: "off" },
    build: { format: ["esm"] },
    move: { alias: { "@": "./src" } },
  };
  assert.ok(isValid(good), JSON.stringify(isValid.errors));
  for (const bad of [
    { exts: 1 },
    { ext: 1 },
    { severity: { collision: "off" } },
    { check: { ext: ".js" } },
    { onProgress: "" },
  ])
    assert.equal(isValid(bad), false, JSON.stringify(bad));
});
