// What the plugin does under each caller. hosts.slow.test.mjs runs the real ones.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import respecify from "babel-plugin-respecify";
import { babel, COMMONJS, compile } from "../support/babel.mjs";
import { expectTable, paths } from "./support.mjs";
import { createTree } from "../support/tree.mjs";

const METRO = { name: "metro", bundler: "metro", platform: "vr" };
const LOADER = { name: "babel-loader" };
const JEST = { name: "babel-jest" };

test("a folder with a build for bundlers is named in full only where Node's import needs it", () => {
  const files = {
    "node_modules/ui/package.json": {},
    "node_modules/ui/Button/package.json": { main: "../node/Button.js", module: "./index.js" },
    "node_modules/ui/Button/index.js": "",
    "node_modules/ui/node/Button.js": "",
    "node_modules/ui/twin.js": "",
    "node_modules/ui/twin.mjs": "",
    "node_modules/ui/only.js": "",
  };
  const open = { "ui/Button": "ui/Button", "ui/twin": "ui/twin", "ui/only": "ui/only.js" };
  const pinned = { "ui/Button": "ui/node/Button.js", "ui/twin": "ui/twin.js", "ui/only": "ui/only.js" };
  expectTable(open, { extension: ".js" }, { files: { ...files, "package.json": {} } });
  expectTable(open, { extension: ".mjs" }, { files, caller: LOADER });
  expectTable(open, { extension: ".mjs", format: "bundler" }, { files });
  expectTable(pinned, { extension: ".mjs" }, { files });
  expectTable(pinned, { extension: ".js", format: "module" }, { files });
  expectTable(pinned, { extension: ".js" }, { files: { ...files, "package.json": { type: "module" } } });
  const { code } = compile(
    'import "ui/Button"; import("ui/Button");',
    { extension: ".cjs" },
    { files, after: [COMMONJS] },
  );
  assert.match(code, /require\("ui\/Button"\);\s+import\("ui\/node\/Button\.js"\)/);
});

test("a file with platform variants keeps no extension in a React Native package, and under Metro", () => {
  const files = { "src/a.js": "", "src/a.ios.js": "", "src/b/index.native.js": "", "src/c.js": "", "src/c.vr.js": "" };
  const native = { files: { ...files, "package.json": { peerDependencies: { "react-native": "*" } } } };
  expectTable({ "./a": "./a", "./b": "./b", "./c": "./c.js" }, { extension: ".js" }, native);
  expectTable({ "./a": "./a", "./b": "./b", "./c": "./c" }, { extension: ".js" }, { files, caller: METRO });
  expectTable({ "./a": "./a.js" }, { extension: ".js" }, { files });
  expectTable({ "./a": "./a.mjs" }, { extension: ".mjs", platforms: [] }, native);
  const { code, warnings } = compile('import "./a";', { extension: ".mjs", unresolved: "error" }, native);
  assert.equal(code, 'import "./a.mjs";');
  assert.match(warnings[0], /a\.ios\.js.*\[platform-variant\]/);
});

test("a host that resolves for itself gets an alias replaced with no file to go by", () => {
  const files = {
    "package.json": { dependencies: { "@/real": "*", forms: "*" } },
    "tsconfig.json": paths({ "@/*": ["./none/*", "./src/*"], "remote/*": ["./generated/*"] }, { baseUrl: "." }),
    "art/dot@2x.png": "",
    "src/App.vue": "",
    "src/ui/index.vue": "",
    "forms/a.js": "",
  };
  const options = { alias: { art: "./art", cdn: "/static" } };
  const settings = { files, caller: LOADER };
  expectTable(
    { "art/dot.png": "../art/dot.png", "@/App": "./App", "@/ui": "./ui", "./App": "./App" },
    options,
    settings,
  );
  expectTable(
    {
      "@/later?raw": "./later?raw",
      "src/later": "./later",
      "cdn/a.js": "/static/a.js",
      "remote/Button": "remote/Button",
      "@/real": "@/real",
      "forms/b": "forms/b",
    },
    { ...options, unresolved: "ignore" },
    settings,
  );
  assert.match(compile('import "@/later";', options, settings).warnings[0], /"@\/later" names no file/);
});

test("an alias to a file does not become the folder of its name", () => {
  const settings = { files: ["src/units.js", "src/units/index.js"], file: "src/units/metre.js" };
  expectTable({ "~/units": "../units", "~/units/": "./" }, { alias: { "~": "./src" } }, settings);
});

test("nothing is said of a file in node_modules", () => {
  const settings = { file: "node_modules/a/index.js", caller: LOADER };
  assert.deepEqual(compile('import "./gone";', { unresolved: "error" }, settings).warnings, []);
});

test("a runner gets the source that a .js name stands for", () => {
  const files = ["src/a.ts", "src/b.mts", "src/c.js", "src/c.ts", "src/d.d.ts", "src/lang/en.tsx"];
  const options = { alias: { "~": "./src" } };
  const table = { "./a.js": "./a.ts", "~/b.mjs": "./b.mts", "./a": "./a", "./c.js": "./c.js", "./d.js": "./d.js" };
  expectTable(table, options, { files, caller: JEST });
  expectTable({ "./a.js": "./a.js" }, options, { files, caller: LOADER });
  expectTable({ "./a.js": "./a.ts", "./a": "./a.ts" }, { extension: ".mjs" }, { files, caller: JEST });
  assert.equal(compile("import(`./lang/${x}.js`);", {}, { files, caller: JEST }).code, "import(`./lang/${x}.tsx`);");
});

test("the tsconfigs are external dependencies, with those that they extend and reference", () => {
  const dir = createTree({
    "base.json": {},
    "tsconfig.json": { extends: "./base", references: [{ path: "./tsconfig.app.json" }] },
    "tsconfig.app.json": {},
    "tsconfig.unused.json": {},
    "packages/a/jsconfig.json": {},
    "fixtures/tsconfig.json": "{ broken",
  });
  function dependencies(options) {
    const settings = { cwd: dir, filename: "a.js", configFile: false, plugins: [[respecify, options]] };
    const files = [...babel.transformSync("", settings).externalDependencies].filter((file) => file.startsWith(dir));
    return files.map((file) => path.relative(dir, file).replaceAll(path.sep, "/")).sort();
  }
  const nested = ["fixtures/tsconfig.json", "packages/a/jsconfig.json"];
  assert.deepEqual(dependencies({}), ["base.json", ...nested, "tsconfig.app.json", "tsconfig.json"]);
  assert.deepEqual(dependencies({ tsconfig: "tsconfig.unused.json" }), ["tsconfig.unused.json"]);
  assert.deepEqual(dependencies({ tsconfig: false }), []);
});
