import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { build } from "babel-plugin-respecify/api";
import { createLibrary, expectDualPackage } from "../support/library.mjs";
import { runNpm } from "../support/pack.mjs";
import { BIN, node, respecify, stdoutOf, until } from "../support/run.mjs";
import { createTree, readFile, readTree, ROOT, writeFiles } from "../support/tree.mjs";
import { N, refused, succeed } from "../fix/support.mjs";
import { babelProject, dualQuietly, expectBothPrint, typeScriptProject } from "./support.mjs";
import { SLOW_TYPESCRIPT_CASES } from "./typescript-cases.mjs";

const TYPESCRIPT = path.join(ROOT, "node_modules/typescript");
const library = (settings) => createLibrary(TYPESCRIPT, settings);

test("a dual package loads both ways, is clean under attw, and can be built again", () => {
  const dir = library({ type: "module" });
  expectDualPackage(dir);
  assert.match(readFile(dir, "dist/math/index.d.cts"), /unit: 1/);
  assert.deepEqual(JSON.parse(readFile(dir, "dist/index.cjs.map")).sources, ["../src/index.ts"]);
  const attw = node(dir, [path.join(ROOT, "node_modules/@arethetypeswrong/cli/dist/index.js"), "--pack", "."]);
  assert.equal(attw.status, 0, attw.output);
  assert.match(succeed(dir, "build", "--format", "esm,cjs"), /^No file changed/);
});

test("a dual package from a CommonJS project under nodenext, with composite", () => {
  expectDualPackage(
    library({ compilerOptions: { module: "nodenext", moduleResolution: "nodenext", composite: true } }),
  );
});

test("with no format, the output is the config's; aliases apply; --dry writes nothing", async () => {
  const files = {
    "src/main.ts": 'import { two } from "@/math"; import "old-name"; (globalThis as any).console.log(two);',
  };
  const dir = library({ type: "module", files });
  const options = { cwd: dir, aliases: [{ find: "old-name", replacement: "modern/one" }] };
  assert.ok((await build({ ...options, dry: true })).changes.length > 0);
  assert.ok(!fs.existsSync(path.join(dir, "dist")));
  assert.deepEqual((await build(options)).diagnostics, []);
  assert.equal(stdoutOf(dir, "dist/main.js"), "2\n");
});

test("referenced projects are built and fixed too", () => {
  const dir = library({ type: "module" });
  const { compilerOptions } = JSON.parse(readFile(dir, "tsconfig.json"));
  writeFiles(dir, {
    "app/tsconfig.json": {
      compilerOptions: { ...compilerOptions, rootDir: ".", paths: { core: ["../core/src"] } },
      references: [{ path: "../core" }],
    },
    "app/main.ts": 'import { n } from "core"; (globalThis as any).console.log(n);',
    "core/tsconfig.json": { compilerOptions: { ...compilerOptions, composite: true } },
    "core/src/index.ts": 'export * from "@/n";',
    "core/src/n.ts": N,
  });
  succeed(dir, "build", "-p", "app");
  assert.equal(stdoutOf(dir, "app/dist/main.js"), "1\n");
});

test("errors of tsc are passed on, and nothing is written", () => {
  for (const [source, error] of [
    ['\nexport const a: 1 = "";', /src\/bad\.ts:2:14: error: TS2322/],
    ["export const a = await 1;", /src\/bad\.ts:1:18: error: CommonJS has no top-level `await`/],
  ]) {
    const dir = library({ files: { "src/bad.ts": source } });
    const before = readTree(dir);
    const { status, output } = respecify(dir, "build", "--format", "esm,cjs");
    assert.equal(status, 1);
    assert.match(output, error);
    assert.deepEqual(readTree(dir), before);
  }
});

test("what check finds fails the build", () => {
  const { status, output } = respecify(library({ type: "module", files: { "src/a.ts": 'import "./gone";' } }), "build");
  assert.equal(status, 1);
  assert.equal(output.match(/gone/g).length, 1);
});

test("refusals", () => {
  refused({ "tsconfig.json": {} }, ["build"], /TypeScript is not installed/);
  refused({ "tsconfig.json": {} }, ["build", "--format", "umd"], /"umd"/);
  assert.match(respecify(library({ compilerOptions: { outDir: "." } }), "build").output, /\[no-out-dir\]/);
});

test("a project that uses its `imports` and its own name, and has a .mts source with top-level await", () => {
  const files = {
    "package.json": {
      name: "lib",
      type: "module",
      imports: { "#n": { import: "./dist/n.mjs", require: "./dist/n.cjs" } },
      exports: { "./*": { import: "./dist/*.mjs", require: "./dist/*.cjs" } },
    },
    "src/n.ts": N,
    "src/sum.ts": 'import { n } from "#n"; import { n as m } from "lib/n"; (globalThis as any).console.log(n + m);',
    "src/cli.mts": 'await import("./sum.js"); export {};',
  };
  const dir = library({ files, compilerOptions: { module: "nodenext", moduleResolution: "nodenext" } });
  succeed(dir, "build", "--format", "esm,cjs");
  assert.equal(stdoutOf(dir, "dist/cli.mjs") + stdoutOf(dir, "dist/sum.cjs"), "2\n2\n");
});

test("JSX that is kept builds in one format, and is refused in two", () => {
  const files = { "src/view.tsx": "export const a = 1;", "src/page.ts": 'export * from "./view";' };
  const dir = library({ type: "module", files, compilerOptions: { jsx: "preserve" } });
  assert.doesNotMatch(succeed(dir, "build"), /warning/);
  assert.match(respecify(dir, "build", "--format", "esm,cjs").output, /view\.jsx: error: Both formats/);
});

test("--dry writes nothing under outFile, and a real run writes the joined file", () => {
  const compilerOptions = { module: "amd", outFile: "joined/all.js", types: [], lib: ["es5"], skipLibCheck: true };
  const dir = typeScriptProject(TYPESCRIPT, { "tsconfig.json": { compilerOptions }, "src/one.ts": "var one = 1;" });
  const before = readTree(dir);
  succeed(dir, "build", "--dry");
  assert.deepEqual(readTree(dir), before);
  succeed(dir, "build");
  assert.match(readFile(dir, "joined/all.js"), /var one = 1/);
});

test("TypeScript 4 gets a message about its version", () => {
  const dir = library({ type: "module" });
  fs.rmSync(path.join(dir, "node_modules/typescript"));
  writeFiles(dir, {
    "node_modules/typescript/package.json": { version: "4.9.5", bin: { tsc: "tsc.js" } },
    "node_modules/typescript/tsc.js": `require(${JSON.stringify(path.join(TYPESCRIPT, "bin/tsc"))});`,
  });
  assert.match(succeed(dir, "build"), /TypeScript 4\.9\.5.*version 5.*\[old-typescript\]/);
});

test("with TypeScript 5.5, a type behind a dependency's `exports` is found as the project finds it", async () => {
  const tools = createTree({ "package.json": {} });
  runNpm(tools, "install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline", "typescript@5.5");
  const files = {
    "node_modules/dep/package.json": { exports: "./index.js" },
    "node_modules/dep/inner.d.ts": "export type Count = number;",
    "src/index.ts": 'import { Count } from "dep/inner"; const count: Count = 2; console.log(count);',
  };
  const dir = typeScriptProject(path.join(tools, "node_modules/typescript"), files, { module: "commonjs" });
  await dualQuietly(dir);
  expectBothPrint(dir, "dist/index", "2\n");
});

for (const [compiler, extension] of [
  ["tsc", "ts"],
  ["babel", "js"],
]) {
  test(`--watch builds again with ${compiler}, and goes on after an error`, async () => {
    const source = (text) => ({ [`src/index.${extension}`]: text });
    const files = source('export const n = "one";');
    const dir = compiler === "tsc" ? typeScriptProject(TYPESCRIPT, files) : babelProject(files);
    const flags = ["--watch", "--format", "esm,cjs", "--write-exports", "--clean"];
    const child = spawn(process.execPath, [BIN, "build", ...flags], { cwd: dir });
    let printed = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (printed += chunk));
    try {
      await until(() => readFile(dir, "dist/index.cjs").includes("one"));
      writeFiles(dir, source("export const = ;"));
      await until(() => /error/.test(printed));
      writeFiles(dir, { ...source('export * from "./added";'), [`src/added.${extension}`]: 'export const n = "two";' });
      await until(() => readFile(dir, "dist/added.mjs").includes("two"));
      fs.rmSync(path.join(dir, `src/added.${extension}`));
      writeFiles(dir, source("export const n = 3;"));
      await until(() => !fs.existsSync(path.join(dir, "dist/added.mjs")) && /removed/.test(printed));
      assert.doesNotMatch(printed, /^No file changed\.$/m, "Its own writes started a build.");
    } finally {
      child.kill();
      await once(child, "close");
    }
    assert.deepEqual(
      fs.readdirSync(dir).filter((name) => name.startsWith(".")),
      [],
    );
  });
}

for (const [name, run] of Object.entries(SLOW_TYPESCRIPT_CASES)) test(name, () => run(TYPESCRIPT));
