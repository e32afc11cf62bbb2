import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import typescriptPlugin from "@rollup/plugin-typescript";
import { cjsToEsm, cjsToEsmTransformerFactory } from "babel-plugin-respecify/typescript";
import { rollup } from "rollup";
import ts from "typescript";
import webpack from "webpack";
import { stdoutOf } from "../support/run.mjs";
import { createTree, linkInstalled, readFile } from "../support/tree.mjs";

const OPTIONS = {
  module: "esnext",
  target: "es2022",
  moduleResolution: "bundler",
  allowJs: true,
  types: [],
  lib: ["es5"],
  skipLibCheck: true,
};
const PROJECT = {
  "package.json": { type: "module" },
  "tsconfig.json": { compilerOptions: { ...OPTIONS, outDir: "out", rootDir: "src" }, include: ["src"] },
  "src/node.d.ts": "declare const require: any, module: any, exports: any, console: any;",
  "src/size.ts":
    "enum Unit { Cm = 2 }\nexports.twice = function (n: number): number { return n * Unit.Cm; };\nexports.spare = () => 'SPARE';\n",
  "src/word.js": "module.exports = { word() { return `a${1}`; }, pattern: /b/g };\n",
  "src/main.ts":
    "const { twice } = require('./size');\nconst lib = require('./word');\nconsole.log(twice(4) as number, lib.word(), lib.pattern);\n",
};
const PRINTED = "8 a1 /b/g\n";

function transpile(code, transformers, fileName) {
  return ts.transpileModule(code, { fileName, transformers, compilerOptions: { module: "esnext", target: "es2022" } })
    .outputText;
}

test("transpileModule gives imports and exports, with comments and types handled", () => {
  assert.equal(transpile('const { join } = require("path");', cjsToEsm()), 'import { join } from "path";\n');
  const code =
    "#!/usr/bin/env node\n// Head\nconst os = require('os');\n/** Kept. */\nconst n: number = 0x10;\n/** Doc. */\nexports.f = function (a: string) {\n  // Inside\n  return a + os.EOL + n;\n};\n";
  const expected =
    "#!/usr/bin/env node\n// Head\nimport os from 'os';\n/** Kept. */\nconst n = 0x10;\n/** Doc. */\nexport function f(a) {\n    // Inside\n    return a + os.EOL + n;\n}\nexport default { f };\n";
  assert.equal(transpile(code, { before: [cjsToEsmTransformerFactory({ typescript: ts })] }), expected);
});

test("it works on what an earlier transformer made", () => {
  const rename = (context) => (file) => {
    const visit = (node) =>
      ts.isStringLiteral(node) ? context.factory.createStringLiteral("os") : ts.visitEachChild(node, visit, context);
    return ts.visitNode(file, visit);
  };
  assert.equal(
    transpile('const a = require("x");', { before: [rename, cjsToEsmTransformerFactory()] }),
    'import a from "os";\n',
  );
});

test("a file that is unsafe on its own is reported, and left", () => {
  const cwd = createTree({ "noisy.js": "console.log(1);", "empty.js": "const a = __dirname;" });
  const cases = {
    "lazy-require": "exports.f = () => require('./noisy');",
    "effect-order": "console.log(0);\nrequire('./noisy');",
    "sloppy-mode": "leak = require('os');",
    "computed-require": "require(process.argv[2]);",
    "unresolved-require": "require('./gone');",
    "unloadable-import": "console.log(require('./empty'));",
    "const-enum": "const enum A { B }\nexports.a = A.B;",
  };
  for (const [expected, code] of Object.entries(cases)) {
    const codes = [];
    assert.equal(transpile(code, cjsToEsm({ cwd, onDiagnostic: (found) => codes.push(found.code) })), transpile(code));
    assert.deepEqual(codes, [expected]);
  }
});

test("the options reach the engine, and bad ones are refused", () => {
  const cwd = path.resolve("/not on disk");
  const fileSystem = {
    list: (folder) => (folder === cwd ? new Map([["a.json", "file"]]) : undefined),
    readText: () => undefined,
  };
  const convert = (options) => transpile('const a = require("./a");', cjsToEsm({ cwd, fileSystem, ...options }));
  assert.equal(convert(), 'import a from "./a.json" with { type: "json" };\n');
  assert.equal(convert({ importAttributes: false, preserveModuleSpecifiers: "always" }), 'import a from "./a";\n');
  assert.throws(() => cjsToEsm({ preserveModuleSpecifiers: "some" }), { code: "invalid-option" });
  assert.throws(() => cjsToEsm({ typescript: { version: "7.0.0" } }), /respecify build/);
});

test("program.emit writes modules that run", () => {
  const dir = createTree(PROJECT);
  const { fileNames, options } = ts.parseJsonConfigFileContent(PROJECT["tsconfig.json"], ts.sys, dir);
  ts.createProgram(fileNames, { ...options, sourceMap: true }).emit(undefined, undefined, undefined, false, cjsToEsm());
  assert.match(readFile(dir, "out/main.js"), /import \{ twice \} from '\.\/size\.js'/);
  assert.equal(stdoutOf(dir, "out/main.js"), PRINTED);
});

test("@rollup/plugin-typescript bundles and shakes the result", async () => {
  const dir = createTree(PROJECT, "app");
  linkInstalled(dir, "tslib");
  const plugin = typescriptPlugin({
    tsconfig: path.join(dir, "tsconfig.json"),
    filterRoot: dir,
    include: ["**/*.[jt]s"],
    transformers: cjsToEsm(),
  });
  await (
    await rollup({ input: path.join(dir, "src/main.ts"), plugins: [plugin], logLevel: "silent" })
  ).write({ dir: path.join(dir, "out") });
  assert.equal(stdoutOf(dir, "out/main.js"), PRINTED);
  assert.doesNotMatch(readFile(dir, "out/main.js"), /SPARE/);
});

test("ts-loader hands webpack ES modules", async () => {
  const dir = createTree(PROJECT);
  const loader = createRequire(import.meta.url).resolve("ts-loader");
  const options = { transpileOnly: true, getCustomTransformers: () => cjsToEsm() };
  const config = {
    mode: "none",
    context: dir,
    entry: "./src/main.ts",
    output: { path: path.join(dir, "out"), filename: "main.cjs" },
    resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
    module: { rules: [{ test: /\.[jt]s$/, loader, options }] },
  };
  const stats = await new Promise((resolve, reject) =>
    webpack(config, (error, result) => (error ? reject(error) : resolve(result))),
  );
  assert.deepEqual(stats.compilation.errors, []);
  assert.match(readFile(dir, "out/main.cjs"), /harmony export/);
  assert.equal(stdoutOf(dir, "out/main.cjs"), PRINTED);
});
