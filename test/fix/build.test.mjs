import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { build } from "babel-plugin-respecify/api";
import { createLibrary, expectDualPackage } from "../support/library.mjs";
import { node, respecify, stdoutOf } from "../support/run.mjs";
import { readFile, readTree, ROOT, writeFiles } from "../support/tree.mjs";
import { N, refused, succeed } from "./support.mjs";

const library = (settings) => createLibrary(path.join(ROOT, "node_modules/typescript"), settings);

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
    ["export const a = import.meta;", /bad\.ts:1:18: error: TS1343/],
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
  assert.match(respecify(library({ compilerOptions: { outDir: undefined } }), "build").output, /\[no-out-dir\]/);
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

test("a dual build fails where a format could not load", () => {
  const failure = (files, compilerOptions) => {
    const { status, output } = respecify(library({ files, compilerOptions }), "build", "--format", "esm,cjs");
    assert.notEqual(status, 0);
    return output;
  };
  const output = failure(
    { "src/meta.js": "export const url = import.meta.url;", "src/mixed.js": 'import "./meta"; require("./meta");' },
    { allowJs: true },
  );
  assert.match(output, /meta\.cjs: error: .*import\.meta.*\[wrong-format\]/);
  assert.match(output, /mixed\.mjs:\d+:\d+: error: .*no `require`/);
  assert.match(
    failure({ "src/view.tsx": "export const a = 1;" }, { jsx: "preserve" }),
    /view\.jsx: error: Both formats/,
  );
});
