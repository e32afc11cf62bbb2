// Both halves do what the source means. Node, running the sources themselves, is the referee where it can be.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { build } from "babel-plugin-respecify/api";
import { node, stdoutOf } from "../support/run.mjs";
import { readFile } from "../support/tree.mjs";
import { babelProject, dual, dualQuietly, expectBothPrint, placesOf } from "./support.mjs";

/** Babel prints semicolons and parentheses anew. What it ignores is copied, and is converted as it was written. */
const SOURCES = {
  "src/main.js": `
log("first?")
import * as all from "./barrel.js"
import Anonymous, { counter, bump, self as who, "odd name" as odd, tag } from "./kinds.js"
import fn from "./nameless.js"
import { even } from "./even.js"
import { inner, twice } from "./barrel.js"
import * as wrapper from "./wrapper.js"
import "./effect.js"
function log(...values) { console.log(...values) }
const before = counter
bump()
log(before, counter, all.counter, { counter }, who(), who?.(), tag\`x\`, odd, new Anonymous().kind, fn().next().value)
log(Object.keys(all).sort().join(), all.shadowed, inner.a, twice.name)
log(even(4), ((counter) => counter)(9), { [odd](odd) { return odd } }.odd(1))
log(Object.keys(wrapper).sort().join(), wrapper.seen)
const later = "./late" + "r.js"
Promise.all([import("./later.js"), import(\`./lat\${"er"}.js\`)]).then((both) => log(both.map((one) => one.default), later))
`,
  "src/effect.js": 'console.log("effect")',
  "src/later.js": "export default (1, 2)",
  "src/nameless.js": 'export default function* () { yield "nameless" }',
  "src/kinds.js": `export let counter = 0
export const bump = () => { counter++ }
export function self() { return this === undefined }
export const tag = self, { a, b: [b = 2] } = { a: 1, b: [] }
const odd = "odd"
export { odd as "odd name" }
export var shadowed = "inner"
export default class { kind = "class" }
[1].length`,
  "src/barrel.js": `export * from "./kinds.js"
export * as inner from "./kinds.js"
export { even as twice } from "./even.js"
import { a } from "./kinds.js"
export { a as again }
export const shadowed = "outer"`,
  "src/even.js": 'import { odd } from "./odd.js"\nexport function even(n) { return n === 0 || odd(n - 1) }',
  "src/odd.js":
    'import { even } from "./even.js"\nconsole.log(typeof even)\nexport const odd = (n) => n !== 0 && even(n - 1)',
  "src/wrapper.js": `import { createRequire } from "node:module"
import path from "node:path"
import { fileURLToPath } from "node:url"
const require = createRequire(import.meta.url), __filename = fileURLToPath(import.meta.url)
export const module = 1, { exports = 2 } = {}
export class Object {}
function __dirname() { return path.parse(__filename).name }
export const seen = [__dirname(), require("./data.json").n, { module, exports }, import.meta.env,
  import.meta.dirname === path.dirname(import.meta.filename), import.meta.resolve("fs")]`,
  "src/data.json": { n: 7 },
};

test("CommonJS that is derived from ES modules prints what they print", async () => {
  const config = { only: ["src/start.js"] };
  const files = { ...SOURCES, "src/start.js": 'import "./main.js";', "package.json": { type: "module" } };
  for (const babelConfig of [config, {}]) {
    const dir = babelProject({ ...files, "babel.config.json": babelConfig });
    await dualQuietly(dir);
    const expected = stdoutOf(dir, "src/start.js");
    assert.match(expected, /^function\neffect\nfirst\?\n0 1 1/);
    expectBothPrint(dir, "dist/start", expected);
    const names = "console.log(Object.keys(await import('./dist/barrel.cjs')).join())";
    assert.match(stdoutOf(dir, "--input-type=module", "-e", names), /a,again,b,bump,counter,default,inner,odd name/);
  }
});

test("dependencies of every kind give one value in both formats", async () => {
  const dir = babelProject({
    "node_modules/marked/index.js": 'exports.__esModule = true; exports.default = () => "default"; exports.n = 1;',
    "node_modules/plain/index.js":
      '(function (m) { m.exports = Object.assign(() => "called", { hidden: 2 }); })(module);',
    "node_modules/modern/package.json": { type: "module", exports: "./index.js" },
    "node_modules/modern/index.js": "export default await 3;",
    "src/data.json": { key: "json" },
    "src/index.js": `import marked, * as m from "marked";
      import plain, { hidden } from "plain";
      import * as callable from "plain";
      import data, { key } from "./data.json";
      import { pathToFileURL } from "url";
      console.log(marked(), m.n, plain(), hidden, callable(), data.key, key);
      (async () => {
        console.log((await import("marked")).default(), (await import("plain")).hidden, (await import("modern")).default);
        console.log((await import(pathToFileURL("node_modules/modern/index.js").href)).default);
      })();`,
  });
  await dualQuietly(dir);
  expectBothPrint(dir, "dist/index", "default 1 called 2 called json json\ndefault 2 3\n3\n");
});

test("the ES half gets `require`, `__dirname` and `require.main`, and only where they are needed", async () => {
  const dir = babelProject({
    "src/cli.js": `#!/usr/bin/env node\n"use client";\nexport const createRequire = 1;
      console.log(require("../package.json").version, require("path").basename(__dirname), require.main === module, module !== require.main);`,
    "src/index.js": 'import "./cli";',
    "src/either.js": 'export const os = typeof require === "function" ? require("os") : null;',
  });
  await dualQuietly(dir, { outDir: "build/deep" });
  expectBothPrint(dir, "build/deep/cli", "1.0.0 deep true false\n");
  expectBothPrint(dir, "build/deep/index", "1.0.0 deep false true\n");
  for (const extension of ["mjs", "cjs"])
    assert.match(readFile(dir, `build/deep/cli.${extension}`), /^#!\/usr\/bin\/env node\n"use client";\n/);
  assert.doesNotMatch(readFile(dir, "build/deep/either.mjs"), /node:module/);
});

test("what a format cannot express is an error at the source's line, and nothing is written", async () => {
  const files = {
    "src/waits.js": "// one\n\n\nexport const a = await 1;\nexport const fine = async () => await 1;",
    "src/assigns.js": "\n\nmodule.exports = 1;",
    "src/umd.js": 'export const a = 1;\nif (typeof module === "object") module.exports = a;',
    "src/own-format.mjs": "await 1;",
    "src/other-format.cjs": "module.exports = 1;",
  };
  const dir = babelProject(files);
  const result = await dual(dir);
  assert.deepEqual(placesOf(dir, result), ["inexpressible src/assigns.js:3", "inexpressible src/waits.js:4"]);
  assert.match(result.diagnostics[1].message, /CommonJS has no top-level `await`/);
  assert.ok(!fs.existsSync(path.join(dir, "dist")));
});

test("a program that becomes an ES module is told that it loses `require.main`", async () => {
  const dir = babelProject({ "src/cli.js": "if (require.main === module)\n  console.log(require.main?.path);" });
  assert.deepEqual(placesOf(dir, await build({ cwd: dir, format: "esm" })), ["inexpressible src/cli.js:2"]);
  assert.equal(stdoutOf(dir, "dist/cli.mjs"), "undefined\n");
  await dualQuietly(dir);
});

test("source maps of the CommonJS half lead to the source", async () => {
  const dir = babelProject({
    "babel.config.json": { sourceMaps: true },
    "src/make.js": "export const make = () => 1;",
    "src/index.js": 'import { make } from "./make";\n\n\nexport const a = make(), b = [make(), null.x];',
  });
  await dualQuietly(dir);
  for (const extension of ["mjs", "cjs"])
    assert.match(node(dir, ["--enable-source-maps", `dist/index.${extension}`]).stderr, /src.index\.js:4:44/);
});

test("`#` imports and the package's own name reach each half's own files", async () => {
  const dir = babelProject({
    "package.json": {
      name: "lib",
      type: "module",
      exports: { "./state": "./dist/state.js" },
      imports: { "#*": "./dist/*.js", "#env": { browser: "./dist/web.js", default: "./dist/state.js" } },
    },
    "src/state.js": "export const state = {};",
    "src/web.js": 'export const state = "web";',
    "src/index.js": `import { state } from "./state"; import { state as a } from "#state"; import { state as b } from "lib/state";
      import { state as c } from "#env"; console.log(a === state, b === state, c === state || c);`,
  });
  await dualQuietly(dir, { writeExports: true });
  expectBothPrint(dir, "dist/index", "true true true\n");
  assert.equal(stdoutOf(dir, "--conditions=browser", "dist/index.cjs"), "true true web\n");
});

test('the CommonJS half knows that `require` gives only the export named "module.exports"', async () => {
  const tally = (more) => `const tally = () => 1; export const unit = "items"; ${more}
    export { tally as default, tally as "module.exports" };`;
  const dir = babelProject({
    "node_modules/bare/package.json": { type: "module", exports: "./index.js" },
    "node_modules/bare/index.js": tally(""),
    "node_modules/full/package.json": { type: "module", exports: "./index.js" },
    "node_modules/full/index.js": tally("tally.unit = unit;"),
    "src/fine.js": 'import a from "bare"; import b, { unit } from "full"; console.log(a(), b(), unit);',
    "src/lost.js": 'export { unit } from "bare";',
  });
  const result = await dual(dir);
  assert.deepEqual(placesOf(dir, result), ["inexpressible src/lost.js:0"]);
  assert.match(result.diagnostics[0].message, /cannot reach "unit"/);
  expectBothPrint(dir, "dist/fine", "1 1 items\n");
});
