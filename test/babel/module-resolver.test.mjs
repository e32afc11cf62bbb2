// Configs that were written for babel-plugin-module-resolver.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import respecify, { resolvePath } from "babel-plugin-respecify";
import { COMMONJS, compile, createProject, runBabel } from "../support/babel.mjs";
import { expectTable } from "./support.mjs";
import { stdoutOf } from "../support/run.mjs";
import { createTree } from "../support/tree.mjs";

const QUIET = { loglevel: "silent" };

test("root: folders and globs, before packages and built-ins", () => {
  const files = [
    ...["src/ui/Card/index.jsx", "src/constants.js", "src/note.txt", "src/typed.ts", "src/redux.ts", "src/main.js"],
    ...["parts/a/lib/left.js", "parts/b/lib/right.es6", "node_modules/redux/index.js"],
  ];
  const settings = { files, file: "src/main.js" };
  expectTable(
    {
      "ui/Card": "./ui/Card",
      "ui/Card/index.jsx": "./ui/Card/index.jsx",
      constants: "./constants",
      left: "../parts/a/lib/left",
      right: "../parts/b/lib/right",
      typed: "./typed",
      redux: "redux",
      note: "note",
      main: "main",
    },
    { root: ["./src", "./parts/*/lib"] },
    settings,
  );
  expectTable({ note: "./note", typed: "typed" }, { root: "src", extensions: [".txt"] }, settings);
  expectTable({ Card: "./ui/Card/index.jsx" }, { root: "./src/**", stripExtensions: [".js"] }, settings);
});

test("alias: the first key that matches, as a prefix, a pattern, a list or a function", () => {
  const alias = [
    { "^@kit/(\\w+)(/x)?": "./kits/\\1\\2/main", vue$: "vue/esm", "~": "./src/", "~/late": "./never" },
    { pick: ["./none", "./kits/", "./src"], made: ([, rest]) => rest && `./kits${rest}`, "@/*": "./src/*" },
  ];
  expectTable(
    {
      "@kit/saw": "../kits/saw/main",
      vue: "vue/esm",
      "vue/other": "vue/other",
      "~/late": "./late",
      "pick/a": "./a",
      "pick/none": "pick/none",
      "made/saw/main": "../kits/saw/main",
      made: "made",
      "@/a": "./a",
    },
    { alias, ...QUIET },
    { files: ["kits/saw/main.js", "src/a.ts"] },
  );
  assert.throws(() => compile('import "a";', { alias: { a: () => 1 } }), /`alias\["a"\]` must return a string/);
});

test("an alias is applied once: beside the CommonJS transform, and when the plugin is listed twice", () => {
  for (const more of [{}, QUIET]) {
    const options = { alias: { kit: "kit/lib" }, ...more };
    const { code } = compile('import "kit/a";', options, { after: [[respecify, options, "again"], COMMONJS] });
    assert.match(code, /require\("kit\/lib\/a"\)/);
  }
});

test("cwd: a folder, or the nearest with a Babel config or a package.json", () => {
  const files = { "a/package.json": {}, "a/b/.babelrc": {}, "a/x.js": "", "a/b/x.js": "", "x.js": "", "c/x.js": "" };
  const settings = { files, file: "a/b/c/main.js", babelrc: false };
  for (const [cwd, wanted] of [
    [undefined, "../../../x"],
    ["c", "../../../c/x"],
    ["packagejson", "../../x"],
    ["babelrc", "../x"],
  ])
    expectTable({ x: wanted, "~/x": wanted }, { root: ".", alias: { "~": "./" }, cwd }, settings);
});

test("transformFunctions, resolvePath and loglevel", () => {
  const dir = createTree(["src/a.js", "src/b.js"]);
  const options = {
    root: path.join(dir, "src"),
    transformFunctions: ["require", "proxy.load"],
    resolvePath: (specifier, file, given) => specifier !== "b" && resolvePath(specifier.toLowerCase(), file, given),
  };
  const { code } = compile('proxy.load("A"); System.import("a"); require("b"); other("a");', options, { dir });
  assert.deepEqual(code.match(/".*?"/g), ['"./a"', '"./a"', '"b"', '"a"']);
  assert.equal(compile('import "./gone";', { loglevel: "warn" }).warnings.length, 1);
  assert.equal(compile('import "./gone";', QUIET).warnings.length, 0);
});

test("a platform among the extensions is never named in full", () => {
  const options = { root: "src", extensions: [".ios.js", ".js"], extension: ".js" };
  expectTable({ a: "./a", b: "./b.js" }, options, { files: ["src/a.ios.js", "src/a.android.js", "src/b.js"] });
});

test("no absolute path of this machine reaches the output", () => {
  const dir = createTree({ "src/a.js": "", "node_modules/kit/package.json": {}, "node_modules/kit/saw.js": "" });
  const [a, saw] = ["src/a", "node_modules/kit/saw"].map((name) => path.join(dir, name));
  const table = { a: "./a.mjs", saw: "kit/saw.js" };
  const rules = Object.entries({ a, saw }).map(([name, file]) => ({
    find: new RegExp(`^${name}$`),
    replace: () => file,
  }));
  for (const options of [
    { alias: { "^a$": () => a, saw: [saw] } },
    { resolvePath: (name) => ({ a, saw })[name] },
    { transform: { rules } },
  ])
    expectTable(table, { ...options, extension: ".mjs" }, { dir });
  expectTable({ later: "./later" }, { alias: { later: path.join(dir, "src/later") }, unresolved: "ignore" }, { dir });
});

test("a build warns of an alias to a package that is not there", () => {
  const options = { alias: { "@": "src", old: "kit" }, extension: ".js" };
  const files = { "package.json": { peerDependencies: { kit: "*" } }, "src/a.js": "" };
  const { warnings } = compile('import "@/a"; import "old";', options, { files });
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /"@\/a" to the package "src".*\[alias-to-missing-package\]/);
});

test("under the command line, the result is complete and runs", () => {
  const dir = createProject(
    {
      "src/pages/main.js": 'import "a"; import "@kit/b"; await import(`~/lang/${"en"}.js`);',
      "src/a/index.es6": "console.log(1);",
      "src/kits/b.js": "console.log(2);",
      "src/lang/en.js": "console.log(3);",
    },
    { options: { root: ["./src"], alias: { "^@kit/(.+)": "./src/kits/\\1", "~": "./src" } } },
  );
  assert.doesNotMatch(runBabel(dir, "src", "-d", "dist", "--out-file-extension", ".mjs").output, /warning/);
  assert.equal(stdoutOf(dir, "dist/pages/main.mjs"), "1\n2\n3\n");
});

test("every form of alias reaches a bundler's folders, globs and URLs", () => {
  const options = { root: ["./src"], alias: { "~": "./src", "^@art/(.+)": "./src/art/\\1" } };
  const source = `require.context("~/art"); import.meta.glob("!@art/icons/*.svg");
    new URL("@art/icons/a.svg?x", import.meta.url); new URL("art/icons/a.svg", import.meta.url);`;
  const { code, warnings } = compile(source, options, { files: ["src/art/icons/a.svg"], file: "src/ui/main.js" });
  const expected = ["../art", "!../art/icons/*.svg", "../art/icons/a.svg?x", "art/icons/a.svg"];
  assert.deepEqual([code.match(/".*"/g).map((text) => JSON.parse(text)), warnings], [expected, []]);
});
