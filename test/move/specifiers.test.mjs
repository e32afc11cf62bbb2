import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { move } from "babel-plugin-respecify/api";
import { stdoutOf } from "../support/run.mjs";
import { createTree } from "../support/tree.mjs";
import { expectMarked } from "./support.mjs";

const link = (target, name) => (cwd) => {
  fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
  fs.symlinkSync(target, path.join(cwd, name));
};

test("every kind of site follows, in its author's style", () =>
  expectMarked(
    {
      "a.ts": "import «'./main'|'../main'»;",
      "main.ts": `import a from "./«a|x/b»"; export * from './«a|x/b».js'; export { b } from "./«a|x/b».ts";
        import c = require("./«a|x/b»"); type T = import("./«a|x/b»").T; import(\`./«a|x/b»?raw\`);
        declare module "./«a|x/b»" {} jest.mock("./«a|x/b»"); require.resolve("raw!./«a|x/b»");
        new URL("«a|x/b».ts", import.meta.url); log("./a"); // import "./a"`,
    },
    { "a.ts": "x/b.ts" },
    { warnings: ["stale-path main.ts:4:49", "stale-path main.ts:4:67"] },
  ));

test("index imports stay short or long, and what is still right is not touched", () =>
  expectMarked(
    {
      "ui/index.js": "require('./x/../y');",
      "ui/y.js": "require('.'); require('«..|../..»');",
      "index.js": "require('./«ui|v/ui»'); require('./«ui|v/ui»/'); require('./«ui|v/ui»/index');",
    },
    { ui: "v/ui" },
  ));

test("a folder's entry point, and an index file that is renamed", () =>
  expectMarked(
    {
      "lib/package.json": { main: "«start|go»" },
      "lib/start.js": "",
      "ui/index.js": "",
      "main.js": "require('./lib'); require('./ui«|/all»');",
    },
    { "lib/start.js": "lib/go.js", "ui/index.js": "ui/all.js" },
  ));

test("a change of extension shows only where it must", () =>
  expectMarked(
    {
      "a.js": "",
      "b.js": "",
      "c.js": "",
      "main.js": "require('./a«|.cjs»'); import './b'; import './b.js«|x»'; import './c.js';",
    },
    { "a.js": "a.cjs", "b.js": "b.jsx", "c.js": "c.ts" },
  ));

test("a captured specifier is made explicit", () =>
  expectMarked(
    {
      "a.json": "{}",
      "b/index.js": "",
      "x.js": "",
      "y.js": "",
      "main.js": "require('./a«|.json»'); require('./b«|/index»');",
    },
    { "x.js": "a.js", "y.js": "b.js" },
  ));

test("swaps, chains and changes of case", () =>
  expectMarked(
    {
      "l/x.js": "import '../«r|l»/y';",
      "r/y.js": "",
      "a.js": "import './«b|c»';",
      "b.js": "import './«a|b»';",
      "ui/btn.js": "",
      "main.js": "import './«ui|UI»/btn';",
    },
    { l: "r", r: "l", "a.js": "b.js", "b.js": "c.js", ui: "UI" },
  ));

test("aliases stay aliases for as long as one reaches the file", () =>
  expectMarked(
    {
      "tsconfig.json": { extends: "./conf/base" },
      "conf/base.json": {
        compilerOptions: {
          baseUrl: "..",
          paths: { "@/*": ["src/*"], "@ui/*": ["src/«ui|view»/*"], "@k/*": ["src/k/*"], cfg: ["src/«cfg|k/cfg».ts"] },
        },
      },
      "src/ui/a.ts": "",
      "src/k/b.ts": "",
      "src/k/c.ts": "",
      "src/cfg.ts": "",
      "src/d.ts": "",
      "src/main.ts":
        "import '@ui/a'; import '@/«ui|view»/a'; import '«@k|@»/b.js'; import 'cfg'; import '«src|lib»/d';",
    },
    { "src/ui": "src/view", "src/k/b.ts": "src/b.ts", "src/cfg.ts": "src/k/cfg.ts", "src/d.ts": "lib/d.ts" },
  ));

test("a file that no alias reaches gets a path, and an alias that nothing explains a warning", () =>
  expectMarked(
    {
      "jsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
      "src/a.js": "",
      "src/main.js": "import '«@|..»/a';\nimport '~/a'; import 'react/other';",
    },
    { "src/a.js": "a.js" },
    { warnings: ["unknown-alias src/main.js:2:8"] },
  ));

test("subpath imports", () =>
  expectMarked(
    {
      "package.json": { imports: { "#one": { node: "./«one|src/one».js" }, "#src/*": "./src/*.js" } },
      "one.js": "",
      "src/a.js": "",
      "main.js": "import '#one'; import '#src/«a|x/a»';",
    },
    { "one.js": "src/one.js", "src/a.js": "src/x/a.js" },
  ));

for (const [label, prepare] of [["linked", link("../../packages/ui", "node_modules/@co/ui")], ["not installed"]]) {
  test(`deep imports through the name of a workspace package that is ${label}`, async () => {
    const files = (manifest, main) => ({
      "packages/ui/package.json": { name: "@co/ui", ...manifest },
      "packages/ui/src/a.ts": "",
      "packages/ui/src/b.ts": "",
      "packages/app/main.ts": main,
    });
    const renames = { "packages/ui/src/a.ts": "packages/ui/src/x/a.ts" };
    await expectMarked(files({}, "import '@co/ui/src/«a|x/a»';"), renames, { prepare });
    const exports = { ".": "./src/«a|x/a».ts", "./p/*": "./src/*.ts" };
    await expectMarked(files({ exports }, "import '@co/ui'; import '@co/ui/p/«a|x/a»';"), renames, { prepare });
    await expectMarked(files({}, "import '@co/ui/src/a';"), { "packages/ui": "libs/ui" }, { prepare });
  });
}

test("a computed specifier follows its folder, and warns of what it may miss", () =>
  expectMarked(
    {
      "lang/en.js": "",
      "pages/a.js": "",
      "pages/b.js": "",
      "data/x.json": "{}",
      "load.js": "require('«.|..»/data/' + name); import.meta.glob('«.|..»/data/*.json');",
      "main.js":
        "import(`./«lang|i18n/lang»/${l}.js`);\nimport(`./pages/${p}.js`); import(`./pages/${p}.css`); import(any);",
    },
    { lang: "i18n/lang", "pages/a.js": "a.js", "load.js": "lib/load.js" },
    { warnings: ["computed-specifier main.js:1:8", "computed-specifier main.js:2:8"] },
  ));

test("what is not rewritten is reported", () =>
  expectMarked(
    {
      "a.js": "",
      "a.d.ts": "",
      "views/x.html": "",
      "serve.js": "join(__dirname, '«|../»views');\nrequire('«.|..»/built');",
      "main.js": "// respecify-ignore\nimport './a';",
    },
    { "a.js": "b.js", "serve.js": "lib/serve.js" },
    {
      prepare: link("a.js", "alias.js"),
      warnings: [
        "not-followed main.js:2:8",
        "unresolved lib/serve.js:2:9",
        "broken-link alias.js",
        "declaration-left a.d.ts",
      ],
    },
  ));

test("an import through a linked folder, and React Native variants", () =>
  expectMarked(
    {
      "real/a.js": "",
      "real/b.js": "",
      "tap/t.ios.js": "",
      "main.js": "import './«link/a|a»'; import './link/b'; import './«tap|ui»/t';",
    },
    { "real/a.js": "a.js", tap: "ui" },
    { prepare: link("real", "link") },
  ));

test("Node loads what moved to awkward names", async () => {
  for (const folder of ["a b", "100%", "c#", "[é]", "it's", "$&"]) {
    const cwd = createTree({
      "a.mjs": "export default 1;",
      "b.cjs": "module.exports = 2;",
      "c.cjs": "module.exports = require('./b.cjs');",
      "main.mjs": "import a from './a.mjs'; import c from './c.cjs'; console.log(a + c);",
    });
    for (const [from, to] of [
      [".", folder],
      [folder, `deeper/${folder}`],
    ]) {
      await move(
        ["a.mjs", "b.cjs"].map((name) => [`${from}/${name}`, `${to}/`]),
        { cwd },
      );
      assert.equal(stdoutOf(cwd, "main.mjs"), "3\n", folder);
    }
  }
});

test("encodings and line ends stay", async () => {
  const text = (name) => `// é\r\nimport './${name}';\r\n`;
  for (const encode of [
    (content) => Buffer.from(`\ufeff${content}`),
    (content) => Buffer.from(`\ufeff${content}`, "utf16le"),
    (content) => Buffer.from(content, "latin1"),
  ]) {
    const manifest = (name) => encode(`{\r\n"author": "é", "main": "${name}.js"}`);
    const cwd = createTree({ "a.js": "", "main.js": encode(text("a")), "package.json": manifest("a") });
    await move([["a.js", "b.js"]], { cwd });
    assert.deepEqual(fs.readFileSync(path.join(cwd, "main.js")), encode(text("b")));
    assert.deepEqual(fs.readFileSync(path.join(cwd, "package.json")), manifest("b"));
  }
});

test("a change of format changes the extension that stands for it", () =>
  expectMarked(
    {
      "a.ts": "",
      "b.mts": "",
      "c.js": "",
      "main.ts": 'import "./a.«js|mjs»"; import "./b.«mjs|js»"; import "./c.«js|mjs»";',
    },
    { "a.ts": "a.mts", "b.mts": "b.ts", "c.js": "c.mjs" },
  ));

test("scripts with no extension, chained mocks, and requires in Vue bindings", () =>
  expectMarked(
    {
      "a.js": "",
      "i.png": "",
      "bin/cli": '#!/usr/bin/env node\nrequire("../«a|b»");',
      "a.test.js": 'jest.mock("./«a|b»").unmock("./«a|b»"); other("x").mock("./a");',
      "A.vue": `<template><img :src="require('./«i|j».png')" title="require('./i.png')"></template>`,
    },
    { "a.js": "b.js", "i.png": "j.png" },
    { warnings: ["stale-path A.vue:1", "stale-path a.test.js:1"] },
  ));

test("what a move takes from a package's users, or from a platform, is a warning", () =>
  expectMarked(
    {
      "old/package.json": { name: "old" },
      "old/index.js": "",
      "new/package.json": { name: "new", exports: { "./*": "./src/*.js" } },
      "new/src/a.js": "",
      "new/src/b.js": "",
      "new/src/c.js": "",
      "tap.js": "",
      "tap.ios.js": "",
    },
    {
      "old/index.js": "old/src/index.js",
      "new/src/a.js": "new/a.js",
      "new/src/b.js": "new/src/deep/b.js",
      "tap.js": "press.js",
    },
    { warnings: ["variant-left tap.ios.js", "left-package old/src/index.js", "left-package new/a.js"] },
  ));
