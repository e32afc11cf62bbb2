import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import rollupTypescript from "@rollup/plugin-typescript";
import { specifiers } from "babel-plugin-respecify/typescript";
import { rollup } from "rollup";
import ts from "typescript";
import webpack from "webpack";
import { stdoutOf } from "../support/run.mjs";
import { createTree, readFile, ROOT } from "../support/tree.mjs";

const compilerOptions = {
  module: "esnext",
  moduleResolution: "bundler",
  target: "es2022",
  types: [],
  skipLibCheck: true,
  paths: { "@/*": ["./src/*"] },
};
const PROJECT = {
  "tsconfig.json": { compilerOptions, include: ["src"] },
  "src/main.ts": `import { make } from '@/lib'; import type * as all from "./lib"; export const made = make(); export let lib: typeof all; console.log(made.n);`,
  "src/lib/index.ts": 'import { Box } from "./box"; export const make = () => new Box();',
  "src/lib/box.ts": "export class Box { n = 1; }",
};

for (const [module, type] of [
  ["esnext", "module"],
  ["commonjs", "commonjs"],
]) {
  test(`program.emit as ${module}: code runs, and declarations are complete`, () => {
    const dir = createTree({ ...PROJECT, "package.json": { type } });
    const config = {
      compilerOptions: { ...compilerOptions, module, moduleResolution: "node10", declaration: true, outDir: "dist" },
    };
    const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, dir);
    ts.createProgram(fileNames, options).emit(
      undefined,
      undefined,
      undefined,
      false,
      specifiers({ unresolved: "error" }),
    );
    assert.equal(stdoutOf(dir, "dist/main.js"), "1\n");
    assert.deepEqual(readFile(dir, "dist/main.d.ts").match(/".*"/g), ['"./lib/index.js"', '"./lib/box.js"']);
  });
}

test("transpileModule: every kind of site, quotes, comments, attributes and warnings", () => {
  const source = `import data from './data'; import { Erased } from './gone'; let a: Erased = data;
// respecify-ignore
import './lib';
import(/* note */ \`@/lib/\${a}.ts\`); import('./data'); require.resolve('./lib'); ((require) => require('./lib'));
import './Lib';`;
  const cwd = createTree({ ...PROJECT, "src/data.json": "1", "src/main.ts": source });
  const warnings = [];
  const transformers = specifiers({
    cwd,
    extension: ".mjs",
    importAttributes: true,
    onDiagnostic: ({ code, line }) => warnings.push([code, line]),
  });
  const { outputText } = ts.transpileModule(source, { fileName: "src/main.ts", compilerOptions, transformers });
  assert.equal(
    outputText,
    `import data from './data.json' with { type: "json" };
let a = data;
// respecify-ignore
import './lib';
import(/* note */ \`./lib/\${a}.mjs\`);
import('./data.json', { with: { type: "json" } });
require.resolve('./lib/index.mjs');
((require) => require('./lib'));
import './Lib';
`,
  );
  assert.deepEqual(warnings, [["wrong-case", 5]]);
});

test("with rules alone, only the rules run", () => {
  const transformers = specifiers({ cwd: createTree(PROJECT), rules: [{ find: /^a$/, replace: "b" }] });
  assert.equal(
    ts.transpileModule('import "a"; import "./lib";', { fileName: "src/x.ts", compilerOptions, transformers })
      .outputText,
    'import "b";\nimport "./lib";\n',
  );
});

test("@rollup/plugin-typescript", async () => {
  const dir = createTree(PROJECT, "app");
  const transformers = specifiers({ rules: [{ find: /^@\/lib$/, replace: "@/lib/index" }], packages: true });
  const plugin = rollupTypescript({
    tsconfig: path.join(dir, "tsconfig.json"),
    filterRoot: dir,
    outDir: path.join(dir, "dist"),
    declaration: true,
    transformers,
  });
  const bundle = await rollup({ input: path.join(dir, "src/main.ts"), plugins: [plugin], onwarn() {} });
  await bundle.write({ file: path.join(dir, "dist/main.mjs") });
  assert.equal(stdoutOf(dir, "dist/main.mjs"), "1\n");
  assert.match(readFile(dir, "dist/main.d.ts"), /import\("\.\/lib\/box\.js"\)/);
});

test("ts-loader, where webpack knows nothing of the aliases", async () => {
  const dir = createTree(PROJECT);
  const options = { getCustomTransformers: () => specifiers({ extension: false }) };
  const stats = await promisify(webpack)({
    mode: "none",
    context: dir,
    entry: "./src/main.ts",
    resolve: { extensions: [".ts"] },
    output: { path: path.join(dir, "dist") },
    module: { rules: [{ test: /\.ts$/, loader: path.join(ROOT, "node_modules/ts-loader"), options }] },
  });
  assert.deepEqual(stats.toJson().errors, []);
  assert.equal(stdoutOf(dir, "dist/main.js"), "1\n");
});

test("a template that is lowered for ES5", () => {
  const transformers = specifiers({ cwd: createTree(PROJECT), extension: ".mjs" });
  const options = { fileName: "src/x.ts", compilerOptions: { ...compilerOptions, target: "es5" }, transformers };
  assert.equal(
    ts.transpileModule("import(`@/${a}/${b}.js`);", options).outputText,
    'import("./".concat(a, "/").concat(b, ".mjs"));\n',
  );
});
