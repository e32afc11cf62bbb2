import { testPrograms } from "./differential.mjs";

const kept = (name, code, more) => [name, { "main.js": code, ...more }, { codes: ["sloppy-mode"] }];
const converted = (name, code) => [name, { "main.js": `require("os");\n${code}` }];

testPrograms([
  kept("an undeclared variable", "for (i = 0; i < 2; i++);\nconsole.log(i);"),
  kept("with", "with ({ a: 1 }) console.log(a);"),
  kept("an octal escape", "console.log('\\101');"),
  kept("await as a name", "var await = 1;\nconsole.log(await);"),
  kept("a reserved word", "var package = 1;\nconsole.log(package);"),
  kept("a function declared twice", "function f() { return 1; }\nfunction f() { return 2; }\nconsole.log(f());"),
  kept("an HTML comment", "<!-- old\nconsole.log(1);"),
  kept("a function used outside its block", "if (true) { function f() { return 1; } }\nconsole.log(f());"),
  kept("a parameter that changes arguments", "function f(a) { a = 2; return arguments[0]; }\nconsole.log(f(1));"),
  kept("arguments that change a parameter", "function f(a) { arguments[0] = 2; return a; }\nconsole.log(f(1));"),
  kept("arguments.callee", "console.log((function () { return typeof arguments.callee; })());"),
  kept("this in a plain call", "function f() { return this.Math === Math; }\nconsole.log(f());"),
  kept("this in a callback", "[1].forEach(function () { console.log(this.Math === Math); });"),
  kept("a primitive as this", "function f() { return this.length + typeof this; }\nconsole.log(f.call('a'));"),
  kept("this in an exported function", "const { f } = require('./lib');\nconsole.log(f());", {
    "lib.js": "exports.f = function () { return this.Math === Math; };",
  }),
  kept("a write to a getter", "const o = { get a() { return 1; } };\no.a = 2;\nconsole.log(o.a);"),
  kept("a write to a function's name", "function f() {}\nf.name = 'g';\nconsole.log(f.name);"),
  kept("a write to a string", "const s = 'a';\ns.x = 1;\nconsole.log(s.x);"),
  kept("a delete that fails", "console.log(delete Math.PI);"),
  kept(
    "a write to a read-only key",
    "const o = {};\nObject.defineProperty(o, 'a', { value: 1 });\no.a = 2;\nconsole.log(o.a);",
  ),
  kept("a write to what another file froze", "const set = require('./set');\nconsole.log(set(require('./config')));", {
    "config.js": "module.exports = Object.freeze({ a: 1 });",
    "set.js": "module.exports = (o) => { o.a = 2; return o.a; };",
  }),
  kept("a write to a compiled module's getter", "const lib = require('./lib');\nlib.a = 2;\nconsole.log(lib.a);", {
    "lib.js": "Object.defineProperty(exports, 'a', { get: () => 1 });",
  }),
  ["direct eval", { "main.js": "eval('var a = 1');\nconsole.log(a);" }, { codes: ["direct-eval"] }],
  ["a check for the module system", { "main.js": "console.log(typeof exports);" }, { codes: ["environment-check"] }],
  converted(
    "a constructor that may be called plainly",
    "function F() { if (!(this instanceof F)) return new F(); this.a = 1; }\nconsole.log(F().a);",
  ),
  converted(
    "arguments that do not meet a changed parameter",
    "function f(a) { if (arguments.length < 1) a = 2; return [a, [].slice.call(arguments, 1)]; }\nconsole.log(f());",
  ),
  converted("a function that stays in its block", "{ function f() { return 1; } console.log(f()); }"),
  converted(
    "a frozen constant beside ordinary writes",
    "const NONE = Object.freeze({});\nconst o = {};\no.a = 1;\nconsole.log(o, NONE);",
  ),
]);
