import assert from "node:assert/strict";
import { test } from "node:test";
import { toEsm } from "babel-plugin-respecify/api";
import { respecify, stdoutOf } from "../support/run.mjs";
import { createTree, linkInstalled, readFile, readTree } from "../support/tree.mjs";
import { testPrograms } from "./differential.mjs";

const DOTENV = {
  "node_modules/dotenv/package.json": { exports: { ".": "./main.js", "./config": "./config.js" } },
  "node_modules/dotenv/main.js": "exports.config = (options) => { process.env.WAIT = options?.path ?? 'set'; };",
  "node_modules/dotenv/config.js": "require('./main.js').config();",
  "wait.js": "module.exports = process.env.WAIT;",
};
const MAKER = {
  "node_modules/maker/index.js":
    "exports.size = 1;\nexports.createBox = () => ({ size: exports.size });\nexports.init = () => (process.env.READY = 'yes');",
  "node_modules/other/index.js": "module.exports = process.env.READY;",
};
const DUAL = {
  "node_modules/dual/package.json": { exports: { import: "./a.mjs", require: "./a.js" } },
  "node_modules/dual/a.js": "let n = 0;\nmodule.exports = Object.assign(() => n, { next: () => ++n });",
  "node_modules/dual/a.mjs":
    "export * from './b.mjs';\nimport { next, peek } from './b.mjs';\nexport default Object.assign(peek, { next });",
  "node_modules/dual/b.mjs": "let n = 0;\nexport const next = () => ++n, peek = () => n;",
};

testPrograms([
  [
    "dotenv is set up by an import at its place, in one statement or two",
    {
      ...DOTENV,
      "early.js": "module.exports = process.env.WAIT;",
      "two.js":
        "const dotenv = require('dotenv');\nconst early = require('./early');\ndotenv.config();\nmodule.exports = [early, require('./wait')];",
      "one.js": "require('dotenv').config();\nconst wait = require('./wait');\nmodule.exports = wait;",
      "main.js": "console.log(require('./two'), require('./one'));",
    },
    {
      has: {
        "one.js": "import 'dotenv/config';\nimport wait from './wait.js';",
        "two.js": "import early from './early.js';\nimport 'dotenv/config';\nimport wait from",
      },
      lacks: { "two.js": "from 'dotenv'" },
    },
  ],
  [
    "dotenv with options holds back what reads the environment",
    { ...DOTENV, "main.js": "require('dotenv').config({ path: 'x' });\nconsole.log(require('./wait'));" },
    { codes: ["effect-order"] },
  ],
  [
    "dotenv after a change to the environment stays a call",
    { ...DOTENV, "main.js": "process.env.WAIT = 'mine';\nrequire('dotenv').config();\nconsole.log(process.env.WAIT);" },
    { codes: ["effect-order"], has: { "main.js": "require('dotenv').config();" } },
  ],
  [
    "a value that a package makes holds back nothing",
    {
      ...MAKER,
      "main.js": "const box = require('maker').createBox();\nconst other = require('other');\nconsole.log(box, other);",
    },
  ],
  [
    "unless a later module sets that package up",
    {
      ...MAKER,
      "set-up.js": "require('maker').size = 2;\nmodule.exports = 1;",
      "main.js": "const box = require('maker').createBox();\nconst one = require('./set-up');\nconsole.log(box, one);",
    },
    { codes: ["effect-order"] },
  ],
  [
    "a call that sets a package up does",
    { ...MAKER, "main.js": "const ready = require('maker').init();\nconsole.log(ready, require('other'));" },
    { codes: ["effect-order"] },
  ],
  [
    "a barrel that spreads modules with effects",
    {
      "a.js": "process.env.A = 1;\nexports.a = 1;",
      "b.js": "process.env.B = 2;\nexports.b = 2;",
      "main.js": "const all = { ...require('./a'), ...require('./b') };\nconsole.log(all);",
    },
  ],
  [
    "a spread of what a later module changes",
    {
      "a.js": "exports.a = 1;",
      "b.js": "require('./a').a = 2;",
      "main.js": "const all = { ...require('./a'), ...require('./b') };\nconsole.log(all);",
    },
    { codes: ["effect-order"] },
  ],
  [
    "a computed require makes up no cycle",
    {
      "view.js": "exports.load = (name) => require(name);\nexports.sep = exports.load('path').sep;",
      "index.js": "const { sep } = require('./view');\nexports.sep = sep;",
      "main.js": "console.log(require('./index').sep, './index');",
    },
    { codes: ["computed-require"] },
  ],
  [
    "one module gets one import",
    {
      "lib.js": "exports.a = 1;\nexports.b = 2;",
      "main.js":
        "require('./lib');\nvar join = require('path').join,\n  n = 1,\n  sep = require('node:path').sep;\nconst lib = require('./lib');\nconst { b } = require('./lib');\nconsole.log(join('a'), sep, n, lib.a, b);\n",
    },
    {
      has: { "main.js": "import lib, { b } from './lib.js';\nimport { join, sep } from 'path';\nvar n = 1;\nconsole" },
    },
  ],
  [
    "a package with two builds is imported, by name or whole",
    {
      ...DUAL,
      "count.js": "const { next } = require('dual');\nnext();",
      "main.js": "require('./count');\nconst dual = require('dual');\nconsole.log(dual());",
    },
    { has: { "count.js": "import { next } from 'dual';", "main.js": "import dual from 'dual';" } },
  ],
  [
    "but not if a file still requires it",
    {
      ...DUAL,
      "count.cjs": "require('dual').next();",
      "main.js": "require('./count.cjs');\nconsole.log(require('dual')());",
    },
    { codes: ["dual-package"] },
  ],
  [
    "nor if another package does",
    {
      ...DUAL,
      "node_modules/plugin/package.json": { peerDependencies: { dual: "*" } },
      "node_modules/plugin/index.js": "require('dual').next();",
      "main.js": "require('plugin');\nconsole.log(require('dual')());",
    },
    { codes: ["dual-package"] },
  ],
  [
    "a write of any key, beside a frozen constant that it never gets",
    {
      "set.js": "module.exports = function (target, key, value) { target[key] = value; return target; };",
      "kinds.js": "module.exports = Object.freeze({ big: 1 });",
      "main.js":
        "const set = require('./set');\nconst kinds = require('./kinds');\nconsole.log(set({}, 'a', 1), kinds.big + 1);",
    },
  ],
]);

test("an Express app that requires its routes as it goes is converted in full", async () => {
  const route = (text) =>
    `const { Router } = require('express');\nconst router = Router();\nconst log = require('./log');\nrouter.route('/').get(() => log('${text}'));\nmodule.exports = router;\n`;
  const dir = createTree({
    "package.json": {},
    "log.js": "globalThis.started = true;\nmodule.exports = console.log;",
    "a.js": route("a"),
    "b.js": `${route("b")}globalThis.routed = true;`,
    "main.js":
      "const express = require('express');\nconst app = express();\napp.use(express.json());\napp.use('/a', require('./a'));\napp.use('/b', require('./b'));\napp({ url: '/b', method: 'GET', headers: {} }, { setHeader() {} });\n",
  });
  linkInstalled(dir, "express");
  assert.deepEqual((await toEsm({ cwd: dir, input: "." })).counts, { clean: 4, withRequire: 0, kept: 0 });
  assert.equal(stdoutOf(dir, "main.js"), "b\n");
});

test("added code has the style of its file, or else of the project", async () => {
  const names = ["firstOfTheLongNames", "secondOfTheLongNames", "thirdOfTheLongNames", "fourthOfTheLongNames"];
  const dir = createTree({
    "package.json": { name: "p", version: "1.0.0" },
    "index.js": "const {sep} = require('path')\nconsole.log([\n\tsep\n])\n",
    "long.js": names.map((name) => `exports.${name} = 1\n`).join(""),
    "old.js": "with (Math) module.exports = PI\n",
    "other.js": 'const a = "";\nexports.a = a;\n',
  });
  await toEsm({ cwd: dir, input: "." });
  assert.equal(
    readFile(dir, "long.js").split("\n\n")[1],
    `const long = {\n\t${names.join(",\n\t")}\n}\nexport default long\nexport {long as 'module.exports'}\n`,
  );
  assert.equal(readFile(dir, "old.js"), "export {default, default as 'module.exports'} from './old.cjs'\n");
  assert.match(readFile(dir, "other.js"), /export \{other as "module\.exports"\};/);
});

test("--app lists each module's exports once, in the form that its importers use", () => {
  const dir = createTree({
    "package.json": { name: "shop", version: "1.0.0", main: "main.js" },
    "config.js": "module.exports = {\n  port: 80,\n  db: { name: 'x' },\n};\n",
    "sums.js":
      "const add = (a, b) => a + b;\nfunction half(n) { return n / 2; }\nmodule.exports = {\n  add,\n  half,\n};\n",
    "names.js": "exports.first = () => 1;\nexports.second = 2;\n",
    "whole.js": "exports.a = 1;\nexports.b = 2;\n",
    "verbs.js": "module.exports = { get() { return 1; }, delete() { return 2; } };\n",
    "main.js":
      "const { port } = require('./config');\nconst { add } = require('./sums');\nconst names = require('./names');\nconst whole = require('./whole');\nconst verbs = require('./verbs');\nconsole.log(port, add(1, 2), names.first(), whole, verbs.delete());\n",
  });
  const before = stdoutOf(dir, "main.js");
  assert.equal(respecify(dir, "to-esm", ".", "--app").stderr, "");
  assert.equal(stdoutOf(dir, "main.js"), before);
  const texts = Object.fromEntries(Object.entries(readTree(dir)).filter(([name]) => !/^(?:main|package)/.test(name)));
  assert.deepEqual(texts, {
    "config.js": "export default {\n  port: 80,\n  db: { name: 'x' },\n};\n",
    "names.js": "export const first = () => 1;\nexport const second = 2;\n",
    "sums.js": "const add = (a, b) => a + b;\nfunction half(n) { return n / 2; }\nexport { add, half };\n",
    "verbs.js": "export default { get() { return 1; }, delete() { return 2; } };\n",
    "whole.js": "const a = 1;\nconst b = 2;\n\nexport default { a, b };\n",
  });
});

test("assumeStrict and hoist overrule caution, but not what cannot work", async () => {
  const files = {
    "package.json": {},
    "noisy.js": "console.log('noisy');",
    "late.js":
      "console.log('late');\nrequire('./noisy');\nexports.f = () => require('./global');\ntry { require('none'); } catch {}",
    "global.js": "known = 1;",
    "with.js": "with (Math) PI;",
  };
  const codesWith = async (options) => {
    const { diagnostics } = await toEsm({ cwd: createTree(files), input: ".", write: false, ...options });
    return diagnostics.map(({ code }) => code).join(" ");
  };
  assert.equal(await codesWith({}), "sloppy-mode effect-order lazy-require optional-require sloppy-mode");
  assert.equal(await codesWith({ hoist: true }), "sloppy-mode optional-require sloppy-mode");
  assert.equal(await codesWith({ assumeStrict: true }), "effect-order lazy-require optional-require sloppy-mode");

  const dir = createTree({ ...files, "global.js": "globalThis.known = 0;\nknown = 1;" });
  assert.equal(respecify(dir, "to-esm", ".", "--hoist", "--assume-strict").status, 0);
  assert.equal(stdoutOf(dir, "late.js"), "noisy\nlate\n");
});

test("a function that gets a name has the project's space before its parameters", async () => {
  const dir = createTree({
    "package.json": {},
    "a.js": "function own () {}\nexports.up = function (next) { own(next) }\n",
  });
  await toEsm({ cwd: dir, input: "." });
  assert.match(readFile(dir, "a.js"), /^export function up \(next\)/m);
});
