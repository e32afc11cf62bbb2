// A small TypeScript library that leans on all that `build` must get right.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { respecify, stdoutOf } from "./run.mjs";
import { createTree, writeFiles } from "./tree.mjs";

export function createLibrary(typescriptFolder, { type, compilerOptions, files } = {}) {
  const suffix = compilerOptions?.module === "nodenext" ? ".js" : "";
  const dir = createTree({
    "package.json": { name: "lib", version: "1.0.0", type, files: ["dist"] },
    "tsconfig.json": {
      compilerOptions: {
        strict: true,
        module: "esnext",
        moduleResolution: "bundler",
        target: "es2022",
        lib: ["es2022"],
        types: [],
        skipLibCheck: true,
        rootDir: "src",
        outDir: "dist",
        sourceMap: true,
        paths: { "@/*": ["./src/*"] },
        ...compilerOptions,
      },
    },
    "node_modules/modern/package.json": {
      name: "modern",
      exports: { "./one": { types: "./lib/1.d.ts", default: "./lib/1.js" } },
    },
    "node_modules/modern/lib/1.js": "exports.one = 1;",
    "node_modules/modern/lib/1.d.ts": "export declare const one: 1;",
    "src/index.ts": `export * from "@/math/index${suffix}"; export { both } from "./both.cjs"; export default "main";`,
    "src/math/index.ts": `import { one } from "modern/one"; export const two = [one, one].length; export const unit = one;`,
    "src/both.cts": 'export const both = "c";',
    ...files,
  });
  fs.symlinkSync(typescriptFolder, path.join(dir, "node_modules/typescript"), "junction");
  return dir;
}

/** Builds both formats, puts the printed block in package.json, and loads the package both ways. */
export function expectDualPackage(dir) {
  const { status, stdout, output } = respecify(dir, "build", "--format", "esm,cjs");
  assert.equal(status, 0, output);
  const { exports } = JSON.parse(`{${stdout.slice(stdout.indexOf('"exports"'))}}`);
  const manifest = JSON.parse(fs.readFileSync(path.join(dir, "package.json"), "utf8"));
  writeFiles(dir, { "package.json": { ...manifest, exports, main: exports["."].require.default } });
  const print = "console.log(lib.two, lib.both, lib.default)";
  assert.equal(stdoutOf(dir, "--input-type=module", "-e", `import * as lib from "lib"; ${print}`), "2 c main\n");
  assert.equal(
    stdoutOf(dir, "--no-experimental-require-module", "-e", `const lib = require("lib"); ${print}`),
    "2 c main\n",
  );
  assert.deepEqual(fs.readdirSync(dir).sort(), ["dist", "node_modules", "package.json", "src", "tsconfig.json"]);
}
