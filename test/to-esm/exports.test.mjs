import { testPrograms } from "./differential.mjs";

/** A library, and a program that has it as `lib`. */
const pair = (lib, main) => ({ "lib.js": lib, "main.js": `const lib = require("./lib");\n${main}\n` });

testPrograms([
  [
    "assignments become declarations",
    pair(
      "exports.add = function (a, b) { return a + b; };\nexports.Box = class {};\nexports.run = async function* run() {};\nmodule.exports.limit = 3;\n",
      "console.log(lib.add(1, 2), typeof lib.Box, lib.run.name, lib.limit);",
    ),
    {
      has: {
        "lib.js": [
          "export function add(a, b)",
          "export class Box {}",
          "export async function* run()",
          "export const limit = 3;",
        ],
        "main.js": 'import * as lib from "./lib.js";',
      },
    },
  ],
  [
    "declared variables are exported where they stand",
    pair(
      "function a() { return 1; }\nconst b = 2;\nlet c = 3;\nexports.a = a;\nexports.bee = b;\nexports.c = c;\nc++;\n",
      "console.log(lib);",
    ),
    { has: { "lib.js": ["export function a()", "b as bee"] } },
  ],
  [
    "a literal is taken apart, with its comments and templates",
    pair(
      "const x = 1;\nmodule.exports = {\n  // first\n  x,\n\n  /**\n   * Doc.\n   */\n  async go(a) {\n    return `a\n  b`;\n  },\n  'quoted': () => 2, // why\n  fn: function () {},\n  *gen() {},\n  Math,\n  sum: (1, 2),\n};\n",
      "lib.go().then((text) => console.log(text, lib, lib.fn.name, lib.quoted.name));",
    ),
    {
      has: {
        "lib.js": [
          "// first",
          "/**\n * Doc.\n */\nexport async function go(a) {\n  return",
          "// why",
          "export function* gen()",
        ],
      },
    },
  ],
  [
    "a literal of variables stays a literal",
    pair("const a = 1, b = 2;\nmodule.exports = { b, z: a };\n", "console.log(lib);"),
    { has: { "lib.js": ["export default { b, z: a };", "export { b, a as z };"] } },
  ],
  [
    "a literal with accessors, spread and computed keys",
    pair(
      "let n = 0;\nmodule.exports = { a: 1, get next() { return ++n; }, ...{ a: 2 }, ['k' + 1]: 3 };",
      "const { a } = require('./lib');\nconsole.log(a, lib.next, lib.next, lib.k1);",
    ),
  ],
  [
    "a method whose name is taken or reserved",
    pair(
      "const parse = 1;\nmodule.exports = { parse() { return parse; }, delete() { return 2; }, escape(s) { return escape(s); } };",
      "console.log(lib.parse(), lib.delete(), lib.parse.name, lib.delete.name, lib.escape('a b'));",
    ),
  ],
  [
    "a value that reads a variable named like another key",
    pair("const a = 5;\nmodule.exports = { a: 1, b: a + 1 };", "console.log(lib.a, lib.b);"),
  ],
  [
    "state changed through this",
    pair(
      "module.exports = { count: 0, bump() { this.count++; } };",
      "lib.bump();\nconst { count } = require('./lib');\nlib.bump();\nconsole.log(count, lib.count);",
    ),
  ],
  [
    "state changed through exports",
    pair(
      "exports.count = 0;\nexports.bump = () => exports.count++;",
      "const { count, bump } = require('./lib');\nbump();\nconsole.log(count, lib.count, lib);",
    ),
  ],
  [
    "an exported variable is a copy",
    pair("let n = 0;\nmodule.exports = { n, bump: () => ++n };", "lib.bump();\nconsole.log(lib.n);"),
  ],
  [
    "an export that is added later",
    pair(
      "exports.init = () => { exports.ready = true; };",
      "console.log(lib.ready);\nlib.init();\nconsole.log(lib.ready);",
    ),
  ],
  ["an export that is deleted", pair("exports.a = 1;\nexports.b = 2;\ndelete exports.a;", "console.log(lib, lib.a);")],
  [
    "an export that exists only sometimes",
    pair("if (process.argv.length > 9) exports.a = 1;\nexports.b = 2;", "console.log(Object.keys(lib));"),
  ],
  [
    "exports read before they are set",
    pair(
      "const early = () => typeof exports.f;\nexports.seen = [exports.g, early()];\nexports.f = function () {};\nexports.g = 1;",
      "console.log(lib.seen);",
    ),
  ],
  [
    "exports that call each other",
    pair(
      "exports.a = (b) => exports.b(b);\nexports.b = function (n) { return n + 1; };",
      "console.log(lib.a(1), Object.keys(lib));",
    ),
  ],
  [
    "one value under several names",
    pair(
      "exports.a = exports.b = function () { return 1; };\nconst c = exports.c = {};",
      "console.log(Object.keys(lib), lib.a === lib.b, lib.c);",
    ),
  ],
  [
    "a patched export is seen by its module and by others",
    {
      "lib.js": "exports.name = () => 'old';\nexports.greet = () => exports.name();",
      "other.js": "const lib = require('./lib');\nmodule.exports = () => lib.name();",
      "main.js":
        "const lib = require('./lib');\nconst other = require('./other');\nlib.name = () => 'new';\nconsole.log(lib.greet(), other());",
    },
  ],
  [
    "an export that is patched through a helper or an alias",
    {
      "lib.js": "exports.a = 1;",
      "two.js": "exports.b = 1;",
      "all.js": "module.exports = { two: require('./two') };",
      "main.js":
        "const lib = require('./lib');\nconst two = require('./two');\nconst all = require('./all');\n((o) => { o.a = 2; })(lib);\nall.two.b = 3;\nconsole.log(lib.a, two.b);",
    },
  ],
  [
    "a copy taken after a patch",
    {
      "lib.js": "exports.a = 1;",
      "patch.js": "require('./lib').a = 2;",
      "main.js": "require('./patch');\nconst { a } = require('./lib');\nconsole.log(a);",
    },
  ],
  [
    "a function with properties",
    pair(
      "module.exports = function make() { return 1; };\nmodule.exports.version = 2;",
      "const { version } = require('./lib');\nconsole.log(lib(), lib.name, version);",
    ),
    {
      has: { "lib.js": ["export default function make()", "make.version = 2;"], "main.js": "import lib, { version }" },
    },
  ],
  [
    "exports and module.exports replaced together",
    pair(
      "exports = module.exports = create;\nfunction create() { return exports.kind; }\nexports.kind = 'k';",
      "console.log(lib(), lib.kind);",
    ),
  ],
  [
    "exports that start with an empty object",
    pair("exports = module.exports = {};\nexports.a = 1;", "console.log(lib);"),
    { has: { "lib.js": "export const a = 1;" } },
  ],
  ["a variable named exports", pair("var exports = module.exports = {};\nexports.a = 1;", "console.log(lib.a);")],
  [
    "exports after module.exports was replaced",
    pair("exports.lost = 1;\nmodule.exports = { kept: 2 };\nexports.gone = 3;", "console.log(lib);"),
  ],
  ["exports replaced alone", pair("exports.a = 1;\nexports = { b: 2 };\nexports.c = 3;", "console.log(lib);")],
  [
    "module.exports set in branches",
    pair(
      "if (process.argv.length > 9) {\n  module.exports = null;\n} else {\n  module.exports = { a: 1 };\n}",
      "console.log(lib.a);",
    ),
  ],
  [
    "module.exports set in a wrapper that runs at once",
    pair("(function () {\n  module.exports = () => 1;\n})();", "console.log(lib());"),
  ],
  [
    "module.exports replaced after loading",
    pair(
      "module.exports = { swap() { module.exports = 'new'; } };",
      "lib.swap();\nconsole.log((() => require('./lib'))());",
    ),
    { codes: ["late-exports"] },
  ],
  [
    "this at the top level",
    pair(
      "this.a = 1;\nconst f = () => this === module.exports;\nexports.same = f();\n(function () { this.b = 2; }).call(this);",
      "console.log(lib);",
    ),
  ],
  [
    "exports filled in bulk",
    pair(
      "Object.assign(exports, { a: 1 });\nfor (const k of ['b']) exports[k] = 2;\nObject.defineProperty(exports, 'c', { value: 3 });",
      "console.log(lib, lib.c, { exports: 1 });",
    ),
  ],
  [
    "exports in a shorthand",
    pair(
      "exports.self = { exports }.exports === exports;\nexports.dir = Object.keys({ __dirname });",
      "console.log(lib);",
    ),
  ],
  [
    "a frozen literal",
    pair(
      "module.exports = Object.freeze({ a: 1 });",
      "const { a } = require('./lib');\nconsole.log(a, Object.isFrozen(lib));",
    ),
  ],
  [
    "names of anonymous functions",
    {
      "a.js": "module.exports = function () {};",
      "b.js": "exports.f = () => {};",
      "c.js": "module.exports = class {};\nmodule.exports.x = 1;",
      "main.js":
        "const a = require('./a');\nconst { f } = require('./b');\nconst c = require('./c');\nconsole.log([a.name, f.name, c.name]);",
    },
  ],
  [
    "a function expression whose name is in use",
    pair(
      "const go = 1;\nmodule.exports = function go(n) { return n ? go(0) : 'done'; };",
      "console.log(lib(1), lib.name);",
    ),
  ],
  [
    "a value that starts like a declaration",
    pair("module.exports = function () { return 7; }();", "console.log(lib);"),
  ],
  ["a module that exports nothing", pair("console.log('side');", "console.log(lib);")],
  [
    "a property called default",
    pair(
      "exports.default = 1;\nexports.other = 2;",
      "const { default: d } = require('./lib');\nconsole.log(d, lib.default, lib.other);",
    ),
  ],
  [
    "a name that is not exported",
    pair(
      "exports.a = 1;",
      "const { missing, toString } = require('./lib');\nconsole.log(missing, lib.nope, typeof toString);",
    ),
  ],
  [
    "a module that hands on another",
    {
      "impl.js": "exports.a = 1;",
      "lib.js": "module.exports = require('./impl');",
      "main.js": "const { a } = require('./lib');\nconsole.log(a, require('./lib') === require('./impl'));",
    },
    { has: { "main.js": "import lib, { a }", "lib.js": "export * from './impl.js';" } },
  ],
  [
    "assignments in parentheses",
    pair("(exports.a = 1);\n(module.exports.b = (function () { return 2; }));", "console.log(lib.a, lib.b());"),
  ],
  [
    "state changed by a static method",
    pair(
      "class A { static bump() { this.n++; } }\nA.n = 1;\nmodule.exports = A;",
      "lib.bump();\nconsole.log(require('./lib').n);",
    ),
  ],
  [
    "comments inside what is rewritten",
    pair(
      "module.exports = /* in */ function f() {};",
      "const {\n  // first\n  sep,\n} = require(/* why */ 'path');\nconsole.log(lib.name, sep);",
    ),
    { has: { "lib.js": "/* in */", "main.js": ["// first", "/* why */"] } },
  ],
  [
    "code without semicolons",
    {
      "lib.js":
        "'use strict'\nconst a = require('path')\n;[1].forEach(() => {})\nexports.f = function () {}\n;(() => {})()\nconst z = 1\nexports.z = z\n;[2].map(String)\nexports.sep = a.sep\n",
      "main.js": "(console.log)(require('./lib').sep)\n",
    },
    { lacks: { "main.js": "undefined" } },
  ],
  [
    "everything on one line",
    {
      "lib.js": "'use strict';var p=require('path'),n=2;module.exports={f(){return n},g:p.sep};console.log(1)",
      "main.js": "var l=require('./lib');console.log(l.f(),l.g,require('os').EOL.length>0)//end",
    },
  ],
]);
