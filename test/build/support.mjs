import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { build } from "babel-plugin-respecify/api";
import { stdoutOf } from "../support/run.mjs";
import { createTree, linkInstalled, readFile } from "../support/tree.mjs";

/** Without the DOM's types, and with no check of the libraries, `tsc` takes well under a second. */
export const COMPILER_OPTIONS = {
  strict: true,
  target: "es2022",
  lib: ["es2015"],
  types: [],
  skipLibCheck: true,
  module: "preserve",
  rootDir: "src",
  outDir: "dist",
};

export const GLOBALS = `declare const console: { log(...values: unknown[]): void }, require: any, module: any, __dirname: string;
interface ImportMeta { url: string; dirname: string }`;

/** `typescript` is the folder of the compiler to use. */
export function typeScriptProject(typescript, files, compilerOptions = {}) {
  const dir = createTree({
    "package.json": { name: "lib", version: "1.0.0" },
    "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, ...compilerOptions } },
    "src/globals.d.ts": GLOBALS,
    ...files,
  });
  fs.mkdirSync(path.join(dir, "node_modules"), { recursive: true });
  fs.symlinkSync(typescript, path.join(dir, "node_modules/typescript"), "junction");
  return dir;
}

/** With an empty config, Babel is the quickest way to the steps that both compilers share. */
export function babelProject(files) {
  const dir = createTree({ "package.json": { name: "lib", version: "1.0.0" }, "babel.config.json": {}, ...files });
  linkInstalled(dir, "@babel");
  return dir;
}

export const dual = (cwd, options) => build({ cwd, format: "esm,cjs", ...options });

/** A dual build that has nothing to complain of. */
export async function dualQuietly(cwd, options) {
  const result = await dual(cwd, options);
  assert.deepEqual(result.diagnostics, []);
  return result;
}

export function expectBothPrint(dir, stem, expected) {
  assert.equal(stdoutOf(dir, `${stem}.mjs`), expected);
  assert.equal(stdoutOf(dir, `${stem}.cjs`), expected);
}

export const manifestOf = (dir) => JSON.parse(readFile(dir, "package.json"));

/** `code file:line` for each diagnostic. */
export function placesOf(dir, { diagnostics }) {
  return diagnostics.map(
    ({ code, file = "", line = 0 }) => `${code} ${file.slice(dir.length + 1).replaceAll("\\", "/")}:${line}`,
  );
}

export const block = (stem) => ({
  import: { types: `./${stem}.d.mts`, default: `./${stem}.mjs` },
  require: { types: `./${stem}.d.cts`, default: `./${stem}.cjs` },
});
