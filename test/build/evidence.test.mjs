// A file is overwritten or removed only on evidence that a build made it.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { build } from "babel-plugin-respecify/api";
import { BIN, respecify, run } from "../support/run.mjs";
import { readFile, readTree, ROOT, writeFiles } from "../support/tree.mjs";
import { babelProject, COMPILER_OPTIONS, dual, manifestOf, typeScriptProject } from "./support.mjs";

const SOURCE = { "src/index.js": "export const answer = 42;" };
const namesIn = (dir, folder) => Object.keys(readTree(path.join(dir, folder))).sort();
const mapOf = (source) => ({ version: 3, sources: [source], names: [], mappings: "" });
const track = (dir, ...files) =>
  [
    ["init", "-q"],
    ["add", "--", ...files],
  ].forEach((args) => assert.equal(run(dir, "git", args).status, 0));

test("--clean keeps, and names, what git tracks or the project names, unless it has the marks of a build", async () => {
  const dir = babelProject({
    ...SOURCE,
    "package.json": { name: "lib", bin: "dist/run.js", scripts: { seed: "node dist/seed" } },
    "dist/run.js": "",
    "dist/seed.js": "",
    "dist/sw.js": "",
    "dist/vendor/lib.js": "",
    "dist/vendor/lib.js.map": mapOf("lib.src.js"),
    "dist/mapped.js": "",
    "dist/mapped.js.map": mapOf("../src/mapped.js"),
    "dist/typed.js": "",
    "dist/typed.d.ts": "",
    "dist/untracked.js": "",
  });
  track(dir, "dist/sw.js", "dist/vendor", "dist/mapped.js", "dist/mapped.js.map", "dist/typed.js", "dist/typed.d.ts");
  const { output } = respecify(dir, "build", "--format", "cjs", "--clean");
  assert.deepEqual(namesIn(dir, "dist"), [
    "index.js",
    "run.js",
    "seed.js",
    "sw.js",
    "typed.d.ts",
    "typed.js",
    "vendor/lib.js",
    "vendor/lib.js.map",
  ]);
  assert.match(output, /kept 7 files.*dist\/sw\.js/);
  assert.match(output, /Removed:[^]*dist\/untracked\.js/);
});

test("--clean takes code with a declaration for output if the build makes declarations, but not what `include` names", async () => {
  const compilerOptions = { ...COMPILER_OPTIONS, declaration: true };
  const dir = typeScriptProject(path.join(ROOT, "node_modules/typescript"), {
    "tsconfig.json": { compilerOptions, include: ["src", "dist/env.d.ts", "dist/typings"] },
    "src/index.ts": "export {};",
    ...Object.fromEntries(["gone.js", "gone.d.ts", "env.d.ts", "typings/a.d.ts"].map((name) => [`dist/${name}`, ""])),
  });
  track(dir, "dist/gone.js", "dist/gone.d.ts");
  await build({ cwd: dir, clean: true });
  assert.deepEqual(namesIn(dir, "dist"), ["env.d.ts", "index.d.ts", "index.js", "typings/a.d.ts"]);
});

test("in a folder that only --out-dir names, the record alone tells old output from the user's files", async () => {
  for (const outDir of ["test", "node_modules/mine"]) {
    const dir = babelProject({ ...SOURCE, "src/gone.js": "1;", "src/redone.js": "2;", [`${outDir}/a.test.js`]: "" });
    const before = Object.keys(readTree(dir));
    await build({ cwd: dir, outDir });
    assert.deepEqual(
      Object.keys(readTree(dir)).filter((name) => !before.includes(name) && !name.startsWith(outDir)),
      [],
    );
    for (const name of ["gone", "redone"]) fs.rmSync(path.join(dir, `src/${name}.js`));
    writeFiles(dir, { [`${outDir}/redone.js`]: "mine", [`${outDir}/index.js`]: "minified" });
    await build({ cwd: dir, outDir, clean: true });
    assert.deepEqual(namesIn(dir, outDir), ["a.test.js", "index.js", "redone.js"]);
    assert.match(readFile(dir, `${outDir}/index.js`), /42/);
  }
});

test("a file that may be written by hand is not overwritten without --overwrite", async () => {
  for (const [files, options, tracked] of [
    [{ "scripts/index.js": "mine" }, { outDir: "scripts" }],
    [{ "scripts/index.js": "mine", "scripts/index.d.ts": "" }, { outDir: "scripts" }],
    [{ "scripts/index.js": "mine", "package.json": { main: "scripts/index.js" } }, {}],
    [{ "dist/index.js": "mine" }, {}, "dist"],
  ]) {
    const dir = babelProject({ ...SOURCE, ...files });
    if (tracked) track(dir, tracked);
    const before = readTree(dir);
    await assert.rejects(build({ cwd: dir, ...options }), { code: "collision", message: /index\.js.*--overwrite/ });
    assert.deepEqual(readTree(dir), before);
    await build({ cwd: dir, ...options, overwrite: true });
    assert.match(readFile(dir, Object.keys(files)[0]), /42/);
  }
});

test("a fresh clone of a project that commits its output builds", async () => {
  const files = { ...SOURCE, "package.json": { type: "module" }, "src/other.js": "export const unchanged = true;" };
  const first = babelProject(files);
  await build({ cwd: first });
  const clone = babelProject({ ...files, "src/index.js": "export const answer = 43;" });
  fs.cpSync(path.join(first, "dist"), path.join(clone, "dist"), { recursive: true });
  track(clone, "dist");
  await build({ cwd: clone });
  assert.match(readFile(clone, "dist/index.js"), /43/);
});

test("two builds at once both succeed", async () => {
  const dir = babelProject(SOURCE);
  const results = await Promise.all([1, 2].map(() => dual(dir, { writeExports: true })));
  assert.deepEqual(
    results.flatMap(({ diagnostics }) => diagnostics),
    [],
  );
  assert.equal(manifestOf(dir).main, "./dist/index.cjs");
});

test("output that tsc could not write in full is no syntax error", { skip: process.platform === "win32" }, () => {
  const source = `export const text = "${"x".repeat(40_000)}";`;
  const dir = typeScriptProject(path.join(ROOT, "node_modules/typescript"), { "src/index.ts": source });
  const limited = ['ulimit -f 16; exec "$0" "$1" build', process.execPath, BIN];
  const { status, output } = run(dir, "sh", ["-c", ...limited]);
  assert.match(output, /could not be written.*\[file-system\]/);
  assert.equal(status, 2);
  assert.deepEqual(fs.readdirSync(dir).sort(), ["node_modules", "package.json", "src", "tsconfig.json"]);
});
