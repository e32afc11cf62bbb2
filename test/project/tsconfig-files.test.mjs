import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import ts from "typescript";
import { createCachedFileSystem } from "../../dist/esm/fs/file-system.mjs";
import { listIncluded } from "../../dist/esm/project/tsconfig-files.mjs";
import { readTsconfig } from "../../dist/esm/project/tsconfig.mjs";
import { createTree, writeFiles } from "../support/tree.mjs";

const FILES =
  `a.ts .b.ts src/a.ts src/a.js src/a.d.ts src/b.tsx src/c.js src/f.d.ts src/c.min.js src/d.mts src/d.mjs src/e.cjs
  src/e.d.cts src/a.test.ts src/deep/a.ts src/deep/er/ab.ts src/.hidden/a.ts src/v1.2/a.ts src/[id]/a.ts src/a.css
  src/node_modules/x/a.ts src/bower_components/a.ts test/a.ts dist/a.d.ts`.split(/\s+/);
const PATTERNS =
  `. * **/* src src/ ./src src/* src/** src/**/* src/*/* src/*.ts src/**/*.ts **/*.test.ts **/deep src/deep s?c
  src/?.ts src/**/a?.ts src/a.ts src/c.min.js src/*.min.js src/*.js src/v1.2 src/v1.2/* src/.hidden src/[id] .*.ts test dist
  src/node_modules/x */a.ts src/d* **/er/*`.split(/\s+/);

test("a tsconfig takes the files that tsc takes", () => {
  const dir = createTree(FILES);
  const file = path.join(dir, "tsconfig.json");
  const optional = (shape) => fc.record(shape, { requiredKeys: [] });
  const list = (items) => fc.array(fc.constantFrom(...items), { minLength: 1, maxLength: 3 });
  const configs = optional({
    files: list(["a.ts", "src/deep/a.ts", "test/a.ts"]),
    include: list(PATTERNS),
    exclude: list(PATTERNS),
    compilerOptions: optional({ allowJs: fc.boolean(), outDir: fc.constant("dist") }),
  });
  const agrees = (json) => {
    writeFiles(dir, { "tsconfig.json": json });
    const fileSystem = createCachedFileSystem();
    const expected = ts.parseJsonConfigFileContent(structuredClone(json), ts.sys, dir).fileNames.map(path.normalize);
    assert.deepEqual(listIncluded(fileSystem, readTsconfig(fileSystem, file), []).sort(), expected.sort());
  };
  fc.assert(fc.property(configs, agrees), { seed: 21, numRuns: 300 });
});
