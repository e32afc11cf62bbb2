import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import * as transformers from "../../dist/esm/hosts/typescript/index.mjs";
import { SLOW_TYPESCRIPT_CASES, TYPESCRIPT_CASES } from "../build/typescript-cases.mjs";
import { createLibrary, expectDualPackage } from "../support/library.mjs";
import { createTree } from "../support/tree.mjs";

const folderOf = (name) => path.join(import.meta.dirname, "node_modules", name);

for (const [name, major] of [
  ["typescript6", "6"],
  ["typescript", "7"],
]) {
  test(`build makes a dual package with TypeScript ${major}`, () => {
    assert.equal(JSON.parse(fs.readFileSync(path.join(folderOf(name), "package.json"), "utf8")).version[0], major);
    expectDualPackage(createLibrary(folderOf(name), { type: "module" }));
    expectDualPackage(
      createLibrary(folderOf(name), { compilerOptions: { module: "nodenext", moduleResolution: "nodenext" } }),
    );
  });
  for (const [title, run] of Object.entries({ ...TYPESCRIPT_CASES, ...SLOW_TYPESCRIPT_CASES }))
    test(`TypeScript ${major}: ${title}`, () => run(folderOf(name)));
}

test("under TypeScript 7, the transformers point to `respecify build`", () => {
  for (const create of Object.values(transformers))
    assert.throws(() => create({ cwd: import.meta.dirname }), /TypeScript 7.*respecify build/);
});

test("the transformers work with TypeScript 6", () => {
  const typescript = createRequire(import.meta.url)("typescript6");
  const cwd = createTree(["a/index.ts"]);
  const { outputText } = typescript.transpileModule('import "./a";', {
    fileName: "main.ts",
    transformers: transformers.specifiers({ cwd, typescript }),
  });
  assert.equal(outputText, 'import "./a/index.js";\n');
});
