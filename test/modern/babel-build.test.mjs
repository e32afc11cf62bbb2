import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { dualQuietly, expectBothPrint } from "../build/support.mjs";
import { createTree } from "../support/tree.mjs";

test("build makes a dual package with Babel 8", async () => {
  const dir = createTree({
    "package.json": { name: "lib" },
    "babel.config.json": { presets: ["@babel/preset-typescript"], plugins: ["@babel/transform-modules-commonjs"] },
    "src/index.ts": 'import { n } from "./n"; import data from "./data.json"; console.log(n + data.n);',
    "src/n/index.ts": "export const n: number = 1;",
    "src/data.json": { n: 2 },
  });
  fs.symlinkSync(path.join(import.meta.dirname, "node_modules"), path.join(dir, "node_modules"), "junction");
  await dualQuietly(dir);
  expectBothPrint(dir, "dist/index", "3\n");
});
