// What `fix --ext` must bring along, and the builds that it must fit into.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fix } from "babel-plugin-respecify/api";
import ts from "typescript";
import { stdoutOf } from "../support/run.mjs";
import { createTree, readFile, readTree, writeFiles } from "../support/tree.mjs";

const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

test("a second build replaces old output, and never the output of another source", async () => {
  const tsconfig = { compilerOptions: { rootDir: "src", outDir: "dist" } };
  const cwd = createTree({ "package.json": {}, "tsconfig.json": tsconfig, "src/a.ts": "" });
  const map = { version: 3, sources: [], names: [] };
  for (const number of [1, 2]) {
    writeFiles(cwd, {
      "dist/a.js": `console.log(${number});`,
      "dist/a.js.map": { ...map, mappings: ";".repeat(number) },
      "dist/a.d.ts": `export type A = ${number};`,
    });
    await fix({ cwd, ext: ".mjs" });
    assert.equal(stdoutOf(cwd, "dist/a.mjs"), `${number}\n`);
    assert.equal(readFile(cwd, "dist/a.d.mts"), `export type A = ${number};`);
  }
  writeFiles(cwd, { "src/a.mts": "", "dist/a.js": "console.log(3);" });
  await assert.rejects(fix({ cwd, ext: ".mjs" }), { code: "collision" });
  writeFiles(cwd, { "lib/a.js": "1;", "lib/a.mjs": "2;" });
  await assert.rejects(fix({ cwd, target: "lib", ext: ".mjs" }), { code: "collision" });
});

test("a map's comment keeps its escapes and its query", async () => {
  const map = { version: 3, sources: ["a.ts"], names: [], mappings: "AAAA" };
  const comment = "//# sourceMappingURL=";
  const cwd = createTree({
    ...{ "+a.js": `${comment}%2Ba.js.map`, "+a.js.map": map },
    ...{ "b.js": `${comment}./b.js.map?v=1.js`, "b.js.map": map },
  });
  await fix({ cwd, target: ".", ext: ".mjs" });
  const tree = readTree(cwd);
  assert.deepEqual(Object.keys(tree).sort(), ["+a.mjs", "+a.mjs.map", "b.mjs", "b.mjs.map"]);
  assert.deepEqual([tree["+a.mjs"], tree["b.mjs"]], [`${comment}%2Ba.mjs.map`, `${comment}./b.mjs.map?v=1.js`]);
});

test("each field of package.json that names a renamed file is reported, or updated on request", async () => {
  const manifestWith = (js) => ({
    name: "p",
    main: `./dist/a.${js}`,
    unpkg: `dist/a.${js}`,
    sideEffects: [`./dist/a.${js}`],
    browser: { [`./dist/a.${js}`]: `./dist/b.${js}` },
    exports: { "./*": `./dist/*.${js}` },
  });
  const printed = (js) => `${JSON.stringify(manifestWith(js), null, "\t")}\n`;
  const cwd = createTree({ "package.json": printed("js"), "dist/a.js": "", "dist/b.js": "" });
  const options = { cwd, target: "dist", ext: ".cjs" };
  assert.deepEqual(codesOf(await fix({ ...options, dry: true })), Array(6).fill("stale-manifest"));
  assert.deepEqual(codesOf(await fix({ ...options, writeExports: true })), []);
  assert.equal(readFile(cwd, "package.json"), printed("cjs"));
});

test("the `require` of a UMD module is followed, and that of a bundle is not", async () => {
  const compilerOptions = { module: "umd" };
  const bundle = '(function (modules) { modules[0](() => 0); })([function (require) { require("./b"); }]);';
  const cwd = createTree({
    "a.js": ts.transpileModule('import { b } from "./b"; console.log(b);', { compilerOptions }).outputText,
    "b/index.js": "exports.b = 1;",
    "bundle.js": bundle,
  });
  assert.deepEqual(codesOf(await fix({ cwd, target: ".", ext: ".cjs" })), []);
  assert.equal(stdoutOf(cwd, "a.cjs"), "1\n");
  assert.match(readFile(cwd, "a.cjs"), /define\(\["require", "exports", "\.\/b\/index\.cjs"\]/);
  assert.equal(readFile(cwd, "bundle.cjs"), bundle);
});

test("a rename warns of code in the other format, unless a test guards it", async () => {
  const umd = 'if (typeof exports === "object") module.exports = require("node:fs");';
  const warningsOf = async (text, ext) => codesOf(await fix({ cwd: createTree({ "a.js": text }), target: ".", ext }));
  assert.deepEqual(await warningsOf(umd, ".mjs"), []);
  assert.deepEqual(await warningsOf("exports.a = 1;", ".mjs"), ["wrong-format"]);
  assert.deepEqual(await warningsOf("export const a = 1;", ".cjs"), ["wrong-format"]);
});

test("patched sources get the extension that their tsconfig wants", async () => {
  for (const [compilerOptions, wanted] of [
    [{}, "./b.js"],
    [{ jsx: "preserve" }, "./b.jsx"],
    [{ rewriteRelativeImportExtensions: true }, "./b.tsx"],
  ]) {
    const cwd = createTree({ "tsconfig.json": { compilerOptions }, "src/a.ts": 'import "./b";', "src/b.tsx": "" });
    await fix({ cwd, src: "src" });
    assert.equal(readFile(cwd, "src/a.ts"), `import "${wanted}";`);
  }
});

test("a script's words follow a rename from the folder that they start in, and a folder stays a folder", async () => {
  const scriptsWith = (js) => ({
    clean: "rimraf dist",
    build: "terser dist/index.js -o dist/index.js && respecify fix dist/index.js --ext .mjs",
    start: `cd dist && node index.${js}`,
    test: `mocha "dist/**/*.test.${js}"`,
  });
  const files = { "package.json": { scripts: scriptsWith("js") }, "dist/index.js": "", "dist/a.test.js": "" };
  const cwd = createTree(files);
  assert.deepEqual(codesOf(await fix({ cwd, target: "dist", ext: ".mjs", writeExports: true })), []);
  assert.deepEqual(JSON.parse(readFile(cwd, "package.json")).scripts, scriptsWith("mjs"));
});
