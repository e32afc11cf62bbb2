// TypeScript that Node runs directly. A Node that can do so is the referee.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { check } from "babel-plugin-respecify/api";
import { createTree } from "../support/tree.mjs";
import { loadEach } from "./load-each.mjs";

const PROJECT = {
  "package.json": { type: "module" },
  "tsconfig.json": { compilerOptions: { noEmit: true, paths: { "@/*": ["./src/*"] } } },
  "src/a.ts": `export const n: number = 1; export interface I {} export type T = 1; export declare const d: 1;
    export function f(): void; export function f() {} export namespace N { export type U = 1; }`,
  "src/all.ts": 'export * from "./a.ts"; export type * from "./dir/index.ts";',
  "src/dir/index.ts": "export class C {}",
  "src/only.d.ts": "export interface O {}",
};

/** A text, the code that it must get, and a part of the remedy. */
const CASES = [
  ['import { n, f, type I } from "./all.ts"; import type { T } from "./a.js"; let c: import("./gone").C;'],
  ['interface L {} const v = 1; export { type L, v }; declare enum E {} export type { T } from "./a";'],
  ['import { n } from "./a.js";', "missing-extension", '"./a.ts"'],
  ['import { type I } from "./a";', "missing-extension", '"./a.ts"'],
  ['import "./dir";', "folder-import", '"./dir/index.ts"'],
  ['import "@/a";', "leaked-alias", '"./a.ts"'],
  ['import { O } from "./only.js";', "unresolved", "import type"],
  ['import { I } from "./a.ts";', "missing-export", "import type"],
  ['export { T } from "./all.ts";', "missing-export"],
  ['import { d } from "./a.ts";', "missing-export"],
  ['import { N } from "./a.ts";', "missing-export"],
  ['import { C } from "./all.ts";', "missing-export"],
  ["type L = 1; export { L };", "missing-export", "export type"],
  ["enum E { a }", "wrong-format"],
  ["class A { constructor(private a: 1) {} }", "wrong-format"],
  ["const p: string = __dirname;", "wrong-format"],
];

test("a folder of sources is linked as Node runs it", async () => {
  const names = CASES.map((_, index) => `src/case${index}.ts`);
  const cwd = createTree({ ...PROJECT, ...Object.fromEntries(names.map((name, index) => [name, CASES[index][0]])) });
  const { diagnostics } = await check({ cwd, target: "src" });
  const loads = process.features.typescript && loadEach(cwd, names);
  CASES.forEach(([text, code, remedy = ""], index) => {
    const found = diagnostics.filter(({ file }) => file === path.join(cwd, names[index]));
    assert.deepEqual(
      found.map((one) => one.code),
      code ? [code] : [],
      text,
    );
    if (code) assert.ok(found[0].suggestion.includes(remedy), found[0].suggestion);
    if (loads) assert.equal(loads[index], !code, text);
  });
  assert.equal(diagnostics.length, CASES.filter(([, code]) => code).length);
});

test("among other files, a source counts only if something shows that Node runs it", async () => {
  const files = { "lint.js": "", "src/main.ts": 'import "./b.ts";', "src/b.ts": 'import "./c.js";', "src/c.ts": "" };
  const codes = async (manifest, compilerOptions, target = ".") => {
    const cwd = createTree({
      ...files,
      "package.json": { type: "module", ...manifest },
      "tsconfig.json": { compilerOptions },
    });
    return (await check({ cwd, target })).diagnostics.map(({ code }) => code);
  };
  const erasable = { erasableSyntaxOnly: true, noEmit: true };
  assert.deepEqual(await codes({ scripts: { dev: "node --watch src/main.ts" } }, {}), ["missing-extension"]);
  assert.deepEqual(await codes({}, { ...erasable, module: "nodenext" }), ["missing-extension"]);
  assert.deepEqual(await codes({ scripts: { dev: "node --import tsx src/main.ts" } }, {}), []);
  assert.deepEqual(await codes({}, { ...erasable, module: "preserve" }), []);
  assert.deepEqual(await codes({}, { noEmit: true, module: "preserve" }, "src/{b,c}.ts"), []);
  // With no folder, the entry points are checked.
  assert.deepEqual(await codes({ main: "src/main.ts" }, { ...erasable, module: "nodenext" }, []), [
    "missing-extension",
  ]);
  assert.deepEqual(await codes({ scripts: { start: "node src/main.ts" } }, {}, []), ["missing-extension"]);
  assert.deepEqual(await codes({}, { outDir: "dist" }, "src/{b,c}.ts"), []);
});
