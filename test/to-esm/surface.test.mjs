import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import vm from "node:vm";
import { toEsm } from "babel-plugin-respecify/api";
import { build } from "esbuild";
import ts from "typescript";
import { stdoutOf, tsc } from "../support/run.mjs";
import { createTree, readFile, readTree, writeFiles } from "../support/tree.mjs";
import { surfaceOf, typeErrorsOf } from "./consumer.mjs";

const WITH = "with (Math) var floorOf = floor;\n";
const MARK = "Object.defineProperty(exports, '__esModule', { value: true });\n";

/** A project that has installed `pkg`, with these files. */
function install(manifest, files) {
  const dir = createTree({ "package.json": {} });
  const root = path.join(dir, "pkg");
  writeFiles(root, { "package.json": { name: "pkg", version: "1.0.0", ...manifest }, ...files });
  fs.mkdirSync(path.join(dir, "node_modules"));
  fs.symlinkSync(root, path.join(dir, "node_modules/pkg"), "junction");
  return { dir, root, convert: (options) => toEsm({ cwd: root, input: ".", ...options }) };
}

const codesOf = ({ diagnostics }) =>
  [...new Set(diagnostics.filter(({ severity }) => severity === "warning").map(({ code }) => code))].sort();

test("every published path gives import and require what it gave", async () => {
  const files = {
    "index.js":
      "if (process.env.LEAN) module.exports = require('./lib/lean');\nelse module.exports = require('./lib/full');",
    "lib/lean.js": "exports.boil = 1;",
    "lib/full.js": "exports.boil = 1;\nexports.steep = () => 2;",
    "lib/spread.js": "module.exports = { ...require('./lean'), ...require('./full') };",
    "lib/stays.js": `${WITH}module.exports = { ...require('./full') };`,
    "lib/getter.js":
      "const book = { pages: 2 };\nObject.defineProperty(exports, 'pages', { enumerable: true, get() { return book.pages; } });",
    "lib/unset.js":
      "let book;\nexports.open = () => { book = {}; };\nObject.defineProperty(exports, 'pages', { get() { return book.pages; } });",
    "lib/function.js": "module.exports = function strict() {};",
    "lib/old/index.js": `${WITH}module.exports = function old() {};\nmodule.exports.extra = 1;`,
    "lib/barrel.js": `${MARK}var north_1 = require('./north');\nObject.defineProperty(exports, 'north', { enumerable: true, get: function () { return north_1.north; } });`,
    "lib/north.js": "exports.north = 'N';\nexports.load = (name) => require(name ?? './barrel');",
  };
  const { dir, root, convert } = install({}, files);
  const paths = ["pkg", "pkg/lib/old", "pkg/lib/function", ...Object.keys(files).map((file) => `pkg/${file}`)];
  const before = surfaceOf(dir, paths);
  assert.deepEqual(codesOf(await convert()), ["lost-export", "sloppy-mode"]);
  assert.deepEqual(surfaceOf(dir, paths, before), before);
  assert.deepEqual(
    Object.keys(readTree(root)).filter((name) => name.endsWith(".cjs")),
    ["lib/old/index.cjs", "lib/stays.cjs", "lib/unset.cjs"],
  );
  assert.deepEqual((await convert()).changes, []);
});

test("the fields of package.json follow, and the keys of exports stay", async () => {
  const { root, convert } = install(
    {
      exports: { ".": "./index.js", "./lib/old.js": "./lib/old.js" },
      jsdelivr: "lib/old",
      unpkg: "dist/page.js",
      files: ["index.js", "lib/*.js", "!lib/*.test.js", "dist/*.js"],
      sideEffects: ["./lib/old.js"],
      publishConfig: { main: "lib/old.js" },
    },
    {
      "index.js": "exports.a = 1;",
      "lib/new.js": "exports.b = 1;",
      "lib/old.js": WITH,
      "lib/a.test.js": WITH,
      "dist/page.js": "if (typeof module === 'object') module.exports = 1;",
    },
  );
  await convert();
  assert.deepEqual(JSON.parse(readFile(root, "package.json")), {
    name: "pkg",
    version: "1.0.0",
    type: "module",
    exports: { ".": "./index.js", "./lib/old.js": "./lib/old.cjs" },
    jsdelivr: "lib/old.cjs",
    unpkg: "dist/page.js",
    files: ["index.js", "lib/*.js", "lib/*.cjs", "!lib/*.test.js", "!lib/*.test.cjs", "dist/*.js", "dist/package.json"],
    sideEffects: ["./lib/old.cjs"],
    publishConfig: { main: "lib/old.cjs" },
  });
  assert.equal(stdoutOf(root, "-p", "require('./dist/page.js')"), "1\n");
  assert.deepEqual((await convert()).changes, []);
});

test("a package in which nothing converts is not changed", async () => {
  const { convert } = install(
    {},
    { "index.js": `${WITH}module.exports = 1;`, "index.d.ts": "export = Math;", "note.js": "// Nothing." },
  );
  const result = await convert();
  assert.deepEqual([result.changes, result.todo, result.counts], [[], [], { clean: 0, withRequire: 0, kept: 1 }]);
  assert.doesNotMatch(result.diagnostics[0].message, /\.cjs/);
});

test("what cannot be kept is named: a compiled default, and the path of one file", async () => {
  const files = { "index.js": `${MARK}exports.default = 1;`, "part.js": "exports.a = 1;" };
  assert.deepEqual(codesOf(await install({}, files).convert()), ["default-changed"]);
  assert.deepEqual(codesOf(await install({}, files).convert({ input: "part.js" })), ["lost-path"]);
  assert.deepEqual(codesOf(await install({}, files).convert({ app: true })), []);
});

test("what a bundle for browsers holds gets no createRequire, and no require of an ES module", async () => {
  const { dir, root, convert } = install(
    { browser: { "./place.js": "./web.js", fs: false } },
    {
      "index.js":
        "const { name } = require('./place');\nconst { existsSync } = require('fs');\nmodule.exports = require('./late')(name) + typeof existsSync;",
      "place.js": "exports.name = require(process.env.PLACE ?? 'os').EOL;",
      "web.js": "module.exports = Object.assign({}, { name: 'web' });",
      "late.js": "module.exports = (name) => require('./loud')(name);",
      "loud.js": "globalThis.loaded = true;\nmodule.exports = (text) => text.toUpperCase();",
    },
  );
  assert.deepEqual(codesOf(await convert()), ["lazy-require"]);
  assert.match(readFile(root, "index.js"), /^import /);
  const stdin = { contents: "import text from 'pkg';\nglobalThis.text = text;", resolveDir: dir };
  const { outputFiles, warnings } = await build({ stdin, bundle: true, write: false, platform: "browser" });
  const page = {};
  vm.runInNewContext(outputFiles[0].text, page);
  assert.deepEqual([page.text, warnings], ["WEBundefined", []]);
});

test("a declaration still gets the default of one that stays CommonJS", async () => {
  const { dir, convert } = install(
    {},
    {
      "index.js": `${MARK}exports.Box = require('./box').default;`,
      "index.d.ts":
        "import Own, { size } from './box';\nexport { default as Box } from './box';\nexport declare const own: [Own<1>, typeof size];\n",
      "box.js": `${WITH}${MARK}exports.default = class {};`,
      "box.d.ts": "export default class<T> { item: T }\nexport declare const size: 2;\n",
    },
  );
  writeFiles(dir, {
    "a.mts": "import { Box, own } from 'pkg';\nexport const all: 1[] = [new Box<1>().item, own[0].item];",
  });
  await convert();
  assert.deepEqual(typeErrorsOf(dir, ["a.mts"]), []);
});

test("consumers' types still check, by import and by require", async () => {
  const { dir, root, convert } = install(
    { main: "lib/main.js", typings: "types/main" },
    {
      "lib/main.js": "function kettle() {}\nkettle.cool = () => 0;\nmodule.exports = kettle;",
      "types/main.d.ts":
        "import * as Levels from '../lib/levels';\nimport Base from 'base';\ninterface Extra { error: Error }\ndeclare function kettle(options: kettle.Options<1>): Extra;\ndeclare namespace kettle {\n  interface Options<T> { heat: T; base?: Base }\n  interface Error { code: 1 }\n  export import levels = Levels;\n  function cool(): number;\n}\nexport = kettle;\n",
      "lib/levels.js": "module.exports = { low: 1 };",
      "lib/levels.d.ts":
        "declare const levels: levels.All;\ndeclare namespace levels { interface All { low: number } }\nexport = levels;\n",
      "lib/names.js": "exports.bore = () => 1;",
      "lib/names.d.ts": "export declare function bore(): Size;\ntype Size = number;\n",
      "lib/old.js": `${WITH}module.exports = () => 1;`,
      "lib/old.d.ts":
        "declare function old(): old.Size;\ndeclare namespace old { type Size = number }\nexport = old;\n",
      "node_modules/base/package.json": {},
      "node_modules/base/index.js": `${MARK}exports.default = class {};`,
      "node_modules/base/index.d.ts": "export default class Base { id: 1 }",
      "test/use.ts": "import { type Options, Extra, cool } from '../lib/main';\nexport const extra: Extra = cool();\n",
    },
  );
  const uses =
    "const options: Options<1> = { heat: 1, base: { id: 1 } };\nexport const all: [string, 1, ...number[]] = [kettle(options).error.message, ({} as Error).code, cool(), kettle.levels.low, low, names.bore(), 0 as Size, old() as Old];\n";
  const named =
    "import { cool, type Options, type Error } from 'pkg';\nimport { low } from 'pkg/lib/levels.js';\nimport type { Size } from 'pkg/lib/names.js';\nimport type { Size as Old } from 'pkg/lib/old.js';\n";
  writeFiles(dir, {
    "a.mts": `import kettle from 'pkg';\nimport names from 'pkg/lib/names.js';\nimport old from 'pkg/lib/old.js';\n${named}${uses}`,
    "b.cts": `import kettle = require('pkg');\nimport names = require('pkg/lib/names');\nimport old = require('pkg/lib/old');\n${named}${uses}`,
  });
  writeFiles(dir, {
    "c.ts":
      "import kettle = require('pkg');\nexport const options: kettle.Options<1> = { heat: 1 };\nkettle(options);\n" +
      "import levels = require('pkg/lib/levels');\nimport same = require('pkg/lib/levels.js');\nexport const all: levels.All[] = [levels, same];\n",
  });
  const errors = () => [
    ...typeErrorsOf(dir, ["a.mts", "b.cts"]),
    ...typeErrorsOf(dir, ["c.ts"], { module: ts.ModuleKind.CommonJS, esModuleInterop: true }),
    ...typeErrorsOf(dir, ["a.mts"], { module: ts.ModuleKind.Node16 }, path.join(root, "types")),
  ];
  assert.deepEqual(errors(), []);
  await convert();
  assert.deepEqual(errors(), []);
  assert.doesNotMatch(readFile(root, "lib/main.js"), /Options|Extra/);
});

test("`import x = require()` still gives the value of a subpath that `exports` lists", async () => {
  const { dir, convert } = install(
    { exports: { "./parse": "./parse.js" } },
    { "parse.js": "module.exports = () => 1;", "parse.d.ts": "declare function parse(): 1;\nexport = parse;\n" },
  );
  writeFiles(dir, { "use.ts": "import parse = require('pkg/parse');\nexport const one: 1 = parse();\n" });
  await convert();
  assert.deepEqual(typeErrorsOf(dir, ["use.ts"], { module: ts.ModuleKind.CommonJS }), []);
});

test("a class that has itself as `default` can still be extended, and a file with no exports has a default", async () => {
  const classOf = (name, head, more = "") =>
    `declare namespace ${name} { export { ${name}_ as default }; ${more} }\ndeclare ${head} {}\ndeclare class ${name} extends ${name}_ {}\nexport = ${name};\n`;
  const { dir, root, convert } = install(
    {},
    {
      "index.js": "require('./patch');\nmodule.exports = class extends require('./node') {};",
      "index.d.ts": `import Node from './node.js';\n${classOf("Root", "abstract class Root_ extends Node", "export type { Node };")}`,
      "node.js": "module.exports = class {};",
      "node.d.ts": classOf("Node", "abstract class Node_").replace(
        "export { Node_",
        "class Node extends Node_ {} export { Node",
      ),
      "patch.js": "globalThis.patched = true;",
    },
  );
  writeFiles(dir, {
    "a.mts": "import Root, { type Node } from 'pkg';\nexport const node: Node = new Root();\n",
    "b.mjs": "import patch from 'pkg/patch.js';\nconsole.log(patch);",
  });
  const results = () => [typeErrorsOf(dir, ["a.mts"], {}, root), stdoutOf(dir, "b.mjs")];
  assert.deepEqual(results(), [[], "{}\n"]);
  await convert();
  assert.deepEqual(results(), [[], "{}\n"]);
});

test("types in JSDoc still check where TypeScript reads JavaScript", async () => {
  const options = { checkJs: true, noEmit: true, strict: true, module: "nodenext", lib: ["es5"], types: [] };
  const dir = createTree({
    "package.json": { private: true },
    "tsconfig.json": { compilerOptions: { ...options, skipLibCheck: true } },
    "types.d.ts": "export type Size = number;",
    "box/index.js": "class Box {\n  size = 1;\n}\nmodule.exports = Box;\n",
    "main.js": `/** @type {(box: import('./box')) => import("./types").Size} */
      exports.sizeOf = (box) => box.size; // import('./box')\n`,
  });
  await toEsm({ cwd: dir, input: "." });
  assert.equal(tsc(dir).output, "");
  assert.match(readFile(dir, "main.js"), /\/\/ import\('\.\/box'\)/);
});
