import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { build } from "babel-plugin-respecify/api";
import { stdoutOf } from "../support/run.mjs";
import { linkInstalled, readFile, readTree } from "../support/tree.mjs";
import { babelProject, COMPILER_OPTIONS, dual, dualQuietly, expectBothPrint, placesOf } from "./support.mjs";

test("JSX and Flow build with the project's config, whatever format and extension it chooses", async () => {
  const dir = babelProject({
    "babel.config.json": {
      presets: ["@babel/preset-flow", ["@babel/preset-react", { pragma: "h" }]],
      plugins: [
        "@babel/plugin-transform-modules-commonjs",
        ["respecify", { extension: ".mjs", alias: { "~": "./src" } }],
      ],
      ignore: ["src/draft.js"],
    },
    "src/h.js": "export const h = (tag: string): string => tag;",
    "src/Seed/index.jsx": 'import { h } from "~/h"; import type { T } from "./types"; export default <seed />;',
    "src/index.js": 'import seed from "./Seed"; import old from "./old.cjs"; console.log(seed, old);',
    "src/index.d.ts": 'export type { Shape } from "./shape";',
    "src/shape.d.ts": "export type Shape = 1;",
    "src/old.cjs": 'module.exports = "old";',
    "src/draft.js": "not code",
    "src/h.test.js": "not code",
    "src/__tests__/a.js": "not code",
  });
  linkInstalled(dir, "babel-plugin-respecify");
  await dualQuietly(dir);
  expectBothPrint(dir, "dist/index", "seed old\n");
  assert.match(readFile(dir, "dist/index.d.cts"), /"\.\/shape\.cjs"/);
  assert.deepEqual(
    Object.keys(readTree(path.join(dir, "dist"))).filter((name) => /\.m[jt]s$/.test(name)),
    ["Seed/index.mjs", "h.mjs", "index.d.mts", "index.mjs", "shape.d.mts"],
  );
});

test("TypeScript gets its code from Babel and its declarations from tsc", async () => {
  const dir = babelProject({
    "babel.config.json": { presets: ["@babel/preset-typescript"] },
    "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, noEmit: true, paths: { "@/*": ["./src/*"] } } },
    "src/index.ts": 'export * from "@/n"; export { c } from "./c.cjs";',
    "src/n.ts": "export const n = 1 as const;",
    "src/c.cts": 'import { n } from "./n"; export const c = n + 1;',
  });
  linkInstalled(dir, "typescript");
  await dualQuietly(dir, { compiler: "babel" });
  assert.equal(stdoutOf(dir, "-e", 'import("./dist/index.mjs").then(({ n, c }) => console.log(n, c))'), "1 2\n");
  assert.equal(stdoutOf(dir, "-p", 'require("./dist/index.cjs").c'), "2\n");
  assert.match(readFile(dir, "dist/index.d.mts"), /"\.\/n\.mjs"/);
  assert.match(readFile(dir, "dist/n.d.cts"), /n: 1/);
});

test("with no format, the package's `type` decides, and package.json gives the folder", async () => {
  for (const type of ["module", "commonjs"]) {
    const dir = babelProject({
      "package.json": { type, main: "lib/index.js" },
      "code/index.js": 'import { a } from "./a"; console.log(a, typeof require);',
      "code/a/index.js": "export const a = 1;",
    });
    assert.deepEqual((await build({ cwd: dir, src: "code" })).diagnostics, []);
    assert.equal(stdoutOf(dir, "lib/index.js"), type === "module" ? "1 undefined\n" : "1 function\n");
  }
});

test("errors of Babel have their place, and a broken config is reported once", async () => {
  const dir = babelProject({ "src/a.js": "\nlet = = 1;", "src/b.js": "" });
  assert.deepEqual(placesOf(dir, await dual(dir)), ["babel-failed src/a.js:2"]);
  assert.ok(!fs.existsSync(path.join(dir, "dist")));
  const broken = babelProject({ "babel.config.json": { presets: ["gone"] }, "src/a.js": "", "src/b.js": "" });
  assert.match((await dual(broken)).diagnostics.map(({ message }) => message).join("\n"), /^.*babel-preset-gone.*$/);
  await assert.rejects(dual(babelProject({})), /no folder "src".*--src/);
  await assert.rejects(dual(babelProject({ "src/a.js": "", "src/a.jsx": "" })), /Two sources/);
  await assert.rejects(dual(dir, { outDir: "src/out" }), { code: "no-out-dir" });
});

test("a config with add-module-exports keeps what require() gives", async () => {
  const dir = babelProject({
    "package.json": { name: "lib", main: "dist/index.cjs" },
    "babel.config.json": { plugins: ["add-module-exports"] },
    "node_modules/babel-plugin-add-module-exports/index.js": "module.exports = () => ({ visitor: {} });",
    "src/index.js": "export default () => 7;",
  });
  await dualQuietly(dir);
  assert.equal(stdoutOf(dir, "-p", "require('./')()"), "7\n");
  await dualQuietly(dir, { cjsDefault: false });
  assert.equal(stdoutOf(dir, "-p", "require('./').default()"), "7\n");
});
