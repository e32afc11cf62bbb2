import { testPrograms } from "./differential.mjs";

const noisy = { "noisy.js": "console.log('noisy');\nmodule.exports = 1;" };

testPrograms([
  [
    "declarations with several variables",
    {
      "a.js": "module.exports = 1;",
      "main.js":
        "var a = require('./a'), // one\n    n = 2,\n    // path\n    path = require('path'),\n    sep = require('path').sep,\n    m = path.extname('a.b');\nconsole.log(a, n, sep, m);\n",
    },
    {
      has: {
        "main.js": ["import a from './a.js'; // one\nvar n = 2;\n// path\nimport path, { sep } from 'path';\nvar m ="],
      },
    },
  ],
  [
    "patterns with defaults, nesting and a rest",
    {
      "a.js": "module.exports = { a: { b: 1 }, c: 2 };",
      "main.js":
        "const { a: { b }, d = 4, ...rest } = require('./a');\nconst [x] = require('./list.json');\nconsole.log(b, d, rest, x);",
      "list.json": "[9]",
    },
  ],
  [
    "a variable that is read before its require",
    { "a.js": "module.exports = 1;", "main.js": "var early = a;\nvar a = require('./a');\nconsole.log(early, a);" },
  ],
  [
    "a destructured variable that is reassigned",
    { "a.js": "exports.n = 1;", "main.js": "let { n } = require('./a');\nn++;\nconsole.log(n, require('./a').n);" },
  ],
  [
    "made-up names do not clash",
    {
      "util.js": "module.exports = () => 'mine';",
      "main.js":
        "const util = 1;\nfunction f(_util) { return require('./util')() + _util + typeof require('util').inspect; }\nconsole.log(util, f(2));",
    },
  ],
  [
    "a quiet module that is required in a function",
    {
      "a.js": "exports.n = 1;",
      "main.js":
        "function f() {\n  const path = require('path');\n  const { n } = require('./a'), m = 2;\n  return path.sep + n + m;\n}\nfunction g(n) {\n  const path = require('path');\n  { const { n } = require('./a'); console.log(n, path.sep); }\n}\nconsole.log(f());\ng(5);\n",
    },
  ],
  [
    "a local function called require",
    { "main.js": "function f(require) { return require`x`; }\nconsole.log(f((s) => s[0]), typeof __filename);" },
    { has: { "main.js": "require`x`" } },
  ],
  [
    "a lazy require",
    { ...noisy, "main.js": "const f = () => require('./noisy');\nconsole.log('first');\nconsole.log(f());" },
    { codes: ["lazy-require"], has: { "noisy.js": "as 'module.exports'" } },
  ],
  [
    "a conditional require",
    { ...noisy, "main.js": "process.argv.length > 9 && require('./noisy');\nconsole.log('end');" },
    { codes: ["conditional-require"] },
  ],
  [
    "an optional require",
    { "main.js": "let x;\ntry { x = require('not-there'); } catch (e) { x = e.code; }\nconsole.log(x);" },
    { codes: ["optional-require"] },
  ],
  [
    "a module that throws, in a try",
    {
      "bad.js": "throw new Error('no');",
      "main.js": "try { require('./bad'); } catch (e) { console.log(e.message); }",
    },
    { codes: ["optional-require"] },
  ],
  [
    "a file that is missing",
    { "main.js": "if (process.argv.length > 9) require('./gone');\nconsole.log(1);" },
    { codes: ["unresolved-require"] },
  ],
  [
    "output before a noisy module",
    { ...noisy, "main.js": "console.log('first');\nrequire('./noisy');" },
    { codes: ["effect-order"] },
  ],
  [
    "output before a quiet module",
    {
      "a.js": "exports.f = () => 1;",
      "main.js": "console.log('first');\nconst { f } = require('./a');\nconsole.log(f());",
    },
  ],
  [
    "a call that changes nothing, before a noisy module",
    {
      ...noisy,
      "log.js": "module.exports = (name) => ({ name });",
      "box.js": "exports.Box = class { constructor() { this.map = new Map(); } };",
      "main.js":
        "const log = require('./log')('main');\nconst { Box } = require('./box');\nconst box = new Box();\nconsole.log(require('./noisy'), log, box);",
    },
  ],
  [
    "a call that changes a module's state, before a reader",
    {
      "id.js": "let n = 0;\nexports.next = () => ++n;\nexports.peek = () => n;",
      "seen.js": "module.exports = require('./id').peek();",
      "main.js": "require('./id').next();\nconsole.log(require('./seen'));",
    },
    { codes: ["effect-order"] },
  ],
  [
    "a module whose effects have happened already",
    {
      ...noisy,
      "a.js": "module.exports = require('./noisy') + 1;",
      "main.js": "require('./noisy');\nconsole.log('between');\nconsole.log(require('./a'));",
    },
  ],
  [
    "a read before a module that writes",
    {
      "set.js": "process.env.X1 = 'set';",
      "main.js": "const before = process.env.X1;\nrequire('./set');\nconsole.log(before, process.env.X1);",
    },
    { codes: ["effect-order"] },
  ],
  [
    "a write two modules above the read",
    {
      "leaf.js": "module.exports = globalThis.flag;",
      "mid.js": "module.exports = require('./leaf');",
      "main.js": "function setUp() { globalThis.flag = 1; }\nsetUp();\nconsole.log(require('./mid'));",
    },
    { codes: ["effect-order"] },
  ],
  [
    "shared state changed before a require",
    {
      "state.js": "exports.list = [];",
      "count.js": "const { list } = require('./state');\nmodule.exports = list.length;",
      "main.js": "const { list } = require('./state');\nlist.push(1);\nconsole.log(require('./count'));",
    },
    { codes: ["effect-order"] },
  ],
  [
    "shared state copied before a require",
    {
      "state.js": "exports.n = 0;",
      "bump.js": "require('./state').n++;",
      "main.js": "const { n } = require('./state');\nrequire('./bump');\nconsole.log(n);",
    },
    { codes: ["effect-order"] },
  ],
  [
    "a patched global before a require",
    {
      "roll.js": "module.exports = Math.max(1, 2);",
      "main.js": "Math.max = () => 'stub';\nconsole.log(require('./roll'));",
    },
    { codes: ["effect-order"] },
  ],
  [
    "a patched built-in module",
    {
      "patch.js": "require('os').hostname = () => 'fake';",
      "main.js": "require('./patch');\nconst { hostname } = require('os');\nconsole.log(hostname());",
    },
  ],
  [
    "a require that stays holds back later ones",
    {
      ...noisy,
      "two.js": "console.log('two');",
      "main.js": "if (process.argv.length) require('./noisy');\nrequire('./two');",
    },
    { codes: ["conditional-require", "effect-order"] },
  ],
  [
    "a required module that an import reaches too",
    {
      "a.js": "console.log('a');\nexports.get = process.argv.length ? require('./b') : 0;",
      "b.js": "console.log('b');\nmodule.exports = { id: 1 };",
      "main.js": "const a = require('./a');\nconst b = require('./b');\nconsole.log(a.get === b);",
    },
    { codes: ["conditional-require"] },
  ],
  [
    "a cycle that is used only later",
    {
      "a.js": "const b = require('./b');\nexports.even = (n) => n === 0 || b.odd(n - 1);",
      "b.js": "const a = require('./a');\nexports.odd = (n) => n !== 0 && a.even(n - 1);",
      "main.js": "console.log(require('./a').even(4));",
    },
  ],
  [
    "a cycle with exports before the requires",
    {
      "a.js": "module.exports = class A { b() { return new B(); } };\nconst B = require('./b');",
      "b.js": "module.exports = class B { a() { return new A(); } };\nconst A = require('./a');",
      "main.js": "const A = require('./a');\nconsole.log(new A().b().a());",
    },
  ],
  [
    "a cycle that sees a replaced object",
    {
      "a.js": "const b = require('./b');\nmodule.exports = { n: 1, b };",
      "b.js": "const a = require('./a');\nmodule.exports = () => a.n;",
      "main.js": "console.log(require('./a').b());",
    },
    { codes: ["require-cycle"] },
  ],
  [
    "a cycle that copies too early",
    {
      "a.js": "const b = require('./b');\nexports.n = 1;\nexports.get = () => b.get();",
      "b.js": "const { n } = require('./a');\nexports.get = () => n;",
      "main.js": "console.log(require('./a').get());",
    },
    { codes: ["require-cycle"] },
  ],
  [
    "a cycle that is broken by a lazy require",
    {
      "a.js": "module.exports = { b: () => require('./b') };",
      "b.js": "const a = require('./a');\nmodule.exports = () => typeof a.b;",
      "main.js": "console.log(require('./a').b()());",
    },
    { codes: ["lazy-require"] },
  ],
  [
    "a lazy require in a cycle that runs during loading",
    {
      "a.js": "exports.b = () => require('./b');",
      "b.js": "exports.x = 1;\nexports.seen = Object.keys(require('./a').b());",
      "main.js": "console.log(require('./b').seen);",
    },
    { codes: ["require-cycle"] },
  ],
  [
    "plugins that are found by listing a folder",
    {
      "plugins/a.js": "module.exports = () => 'a';",
      "plugins/b.js": "leak = 'b';\nmodule.exports = () => leak;",
      "main.js":
        "const fs = require('fs');\nconst path = require('path');\nconst dir = path.join(__dirname, 'plugins');\nfor (const f of fs.readdirSync(dir).filter((n) => n.endsWith('.js'))) console.log(require(path.join(dir, f))());",
    },
    { codes: ["computed-require", "kept-file", "sloppy-mode"] },
  ],
  [
    "a require of whatever it is given",
    {
      "a.js": "exports.n = 1;",
      "b.js": "module.exports = 'b';",
      "main.js": "const { n } = require('./a');\nconsole.log(n, ['./a', './b'].map((name) => require(name)));",
    },
    { codes: ["computed-require"] },
  ],
  [
    "require.resolve of a file that is renamed",
    { "old.js": "leak = 1;", "main.js": "console.log(require('fs').existsSync(require.resolve('./old')));" },
    { codes: ["computed-require", "sloppy-mode"] },
  ],
  [
    "import.meta.resolve of a file that is renamed",
    {
      "old.js": "leak = 1;",
      "where.mjs": "import fs from 'node:fs';\nexport default fs.existsSync(new URL(import.meta.resolve('./old.js')));",
      "main.js": "import('./where.mjs').then((found) => console.log(found.default));",
    },
    { codes: ["sloppy-mode"], has: { "where.mjs": "resolve('./old.cjs')" } },
  ],
  [
    "a module that is loaded afresh",
    {
      "n.js": "console.log('load');",
      "main.js": "require('./n');\ndelete require.cache[require.resolve('./n')];\nrequire('./n');",
    },
    { codes: ["module-object"] },
  ],
  [
    "module.parent as an entry check",
    {
      "tool.js": "console.log(!module.parent);",
      "main.js": "require('./tool');\nif (module.parent) console.log('child'); else console.log('top');",
    },
  ],
  [
    "module.parent in a file that stays",
    { "tool.js": "leak = 1;\nconsole.log(!module.parent);", "main.js": "require('./tool');" },
    { codes: ["module-object", "sloppy-mode"] },
  ],
  [
    "require.main as a value",
    { "lib.js": "module.exports = typeof require.main.filename;", "main.js": "console.log(require('./lib'));" },
    { codes: ["module-object"] },
  ],
  [
    "a top-level return",
    {
      "a.js": "exports.a = 1;\nif (exports.a) return;\nexports.b = 2;",
      "main.js": "const { a, b } = require('./a');\nconsole.log(a, b);",
    },
    { codes: ["top-level-return"] },
  ],
  [
    "ticks and promises",
    {
      "main.js":
        "Promise.resolve().then(() => console.log('promise'));\nprocess.nextTick(() => console.log('tick'));\nrequire('os');",
    },
    { codes: ["effect-order"] },
  ],
  [
    "JSON is one object for all",
    {
      "d.json": '\ufeff{"n":1}',
      "set.js": "require('./d.json').n = 2;",
      "main.js": "require('./set');\nconst d = require('./d');\nconsole.log(d.n, d === (() => require('./d.json'))());",
    },
    { has: { "main.js": "'./d.json' with { type: 'json' }" } },
  ],
  [
    "folders and odd file names",
    {
      "a #1%/index.js": "module.exports = require('../é b');",
      "é b.js": "module.exports = require('./pkg/');",
      "pkg/package.json": { main: "lib/x" },
      "pkg/lib/x.js": "module.exports = 5;",
      "main.js": "console.log(require('./a #1%'));",
    },
  ],
  [
    "a file that is neither code nor JSON",
    { "a.txt": "module.exports = 3;", "main.js": "console.log(require('./a.txt'));" },
    { codes: ["unloadable-import"] },
  ],
  [
    "names that Node sees in a dependency",
    {
      "node_modules/dep/index.js": "exports.a = 1;\nObject.assign(exports, { b: 2 });",
      "node_modules/dep/deep.js": "module.exports = 3;",
      "main.js":
        "const { a } = require('dep');\nconst { b } = require('dep');\nconsole.log(a, b, require('dep/deep'));",
    },
    { has: { "main.js": ["import dep, { a } from 'dep'", "const { b } = dep;", "'dep/deep.js'"] } },
  ],
  [
    "a dependency whose export changes",
    {
      "node_modules/dep/index.js": "exports.n = 0;\nexports.bump = () => exports.n++;",
      "bump.js": "require('dep').bump();",
      "main.js": "require('./bump');\nconst { n } = require('dep');\nconsole.log(n);",
    },
  ],
  [
    "a dependency with two builds",
    {
      "node_modules/dep/package.json": { exports: { import: "./a.mjs", require: "./a.js" } },
      "node_modules/dep/a.js": "module.exports = 'cjs';",
      "node_modules/dep/a.mjs": "export const other = 1;",
      "main.js": "console.log(require('dep'));",
    },
    { codes: ["dual-package"] },
  ],
  [
    "a dependency that is an ES module",
    {
      "node_modules/dep/package.json": { type: "module", exports: "./a.js" },
      "node_modules/dep/a.js": "export const a = 1;\nexport default 2;",
      "main.js": "const dep = require('dep');\nconst { a } = require('dep');\nconsole.log(a, dep.default);",
    },
  ],
  [
    "ES modules in the package",
    {
      "old.js": "leak = 1;\nexports.n = 1;",
      "lib.js": "exports.a = 1;\nexports.b = 2;",
      "esm.mjs":
        "import old, { n } from './old.js';\nimport lib, { b } from './lib.js';\nexport const all = [old, n, lib, b];",
      "main.js":
        "import('./esm.mjs').then(({ all }) => console.log(all));\nimport('./old.js').then((m) => console.log(m.n));",
    },
    { codes: ["sloppy-mode"] },
  ],
  [
    "a .cjs file stays, and gets the same values",
    {
      "lib.js": "module.exports = () => 1;",
      "user.cjs": "module.exports = require('./lib')();",
      "main.js": "console.log(require('./user.cjs'));",
    },
  ],
  [
    "a script that is started by its path",
    {
      "child.js": "leak = 1;\nconsole.log(require.main === module);",
      "main.js": "const path = require('path');\nrequire('child_process').fork(path.join(__dirname, 'child.js'));",
    },
    { codes: ["sloppy-mode"] },
  ],
  [
    "the package's own imports and name",
    {
      "package.json": { name: "me", exports: { ".": "./lib.js" }, imports: { "#old": "./old.js" } },
      "lib.js": "exports.a = 1;",
      "old.js": "leak = module.exports = 2;",
      "main.js": "const { a } = require('me');\nconsole.log(require('#old'), a);",
    },
    { codes: ["sloppy-mode"] },
  ],
]);
