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

test("an alias is replaced in a bundler's folders, globs and URLs, and nothing else there changes", () => {
  const files = {
    "jsconfig.json": paths({ "@/*": ["./src/*"], "logs/*": ["./src/logs/*"] }, { baseUrl: "." }),
    ...Object.fromEntries(["icons/a.svg", "pages/a.js", "job.ts"].map((name) => [`src/${name}`, ""])),
  };
  const table = {
    'require.context("@/icons", false, /svg$/)': 'require.context("../icons", false, /svg$/)',
    'require.context("src/pages")': 'require.context("../pages")',
    'require.context("../pages")': 'require.context("../pages")',
    'import.meta.webpackContext("@/icons/")': 'import.meta.webpackContext("../icons/")',
    'import.meta.glob(["@/pages/**/?.js", "!@/pages/a.js", "**/*.md"])':
      'import.meta.glob(["../pages/**/?.js", "!../pages/a.js", "**/*.md"])',
    'import.meta.glob("@/pages/*.js")["/src/pages/a.js"]': 'import.meta.glob("/src/pages/*.js")["/src/pages/a.js"]',
    'new URL("@/icons/a.svg#top", import.meta.url)': 'new URL("../icons/a.svg#top", import.meta.url)',
    "new URL(`@/icons/${name}.svg`, import.meta.url)": "new URL(`../icons/${name}.svg`, import.meta.url)",
    'new URL("@/job.ts", import.meta.url)': 'new URL("../job.mjs", import.meta.url)',
    'new URL("src/icons/a.svg", import.meta.url)': 'new URL("src/icons/a.svg", import.meta.url)',
    'new URL("logs/today.txt", import.meta.url)': 'new URL("logs/today.txt", import.meta.url)',
  };
  const options = { extension: ".mjs", format: "bundler" };
  const settings = { dir: createTree(files), file: "src/ui/main.js" };
  for (const [source, result] of Object.entries(table))
    assert.deepEqual(compile(source, options, settings), { code: `${result};`, warnings: [] });
  assert.match(compile('require.context("@/icon");', options, settings).warnings[0], /"@\/icons"\?/);
  assert.equal(
    compile('require.context("@/x");', {}, { ...settings, caller: LOADER }).code,
    'require.context("../x");',
  );
});

test("a specifier that Jest maps to a stand-in is left to Jest, wherever its config is", () => {
  const moduleNameMapper = {
    "^@/(mail)$": ["<rootDir>/none", "<rootDir>/test/$1.js"],
    "^@/virtual$": "<rootDir>/test/mail",
    "\\.css$": "identity-obj-proxy",
    "^@/stale$": "<rootDir>/gone",
    "^@/(.*)$": "<rootDir>/src/$1",
  };
  const json = JSON.stringify(moduleNameMapper);
  const configs = [
    { "package.json": { jest: { moduleNameMapper } } },
    { "jest.config.json": { moduleNameMapper } },
    { "jest.config.ts": `const own = ${json} as const; export default { moduleNameMapper: { ...own } } satisfies X;` },
    {
      "jest.config.js": 'module.exports = { ...require("./base") };',
      "base.js": `exports.moduleNameMapper = ${json};`,
    },
    { "jest.config.mjs": `export default { moduleNameMapper: { "^@/(mail|virtual|a.css)$": path.resolve("x") } };` },
  ];
  const sources = Object.fromEntries(
    ["src/mail.ts", "src/a.ts", "src/a.css", "src/stale.ts", "test/mail.js"].map((name) => [name, ""]),
  );
  const left = { "@/mail": "@/mail", "@/virtual": "@/virtual", "@/a.css": "@/a.css" };
  for (const config of configs) {
    const dir = createTree({ ...sources, ...config, "tsconfig.json": paths({ "@/*": ["./src/*"] }) });
    expectTable({ ...left, "@/a": "./a", "@/a.js": "./a.ts", "@/stale": "./stale" }, {}, { dir, caller: JEST });
    expectTable({ "@/mail": "./mail" }, {}, { dir, caller: LOADER });
  }
});
