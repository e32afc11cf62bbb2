import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import respecify from "babel-plugin-respecify";
import { babel, COMMONJS, compile, IS_MODERN, TYPESCRIPT } from "../support/babel.mjs";
import { stdoutOf } from "../support/run.mjs";
import { createTree, writeFiles } from "../support/tree.mjs";
import { expectTable, paths } from "./support.mjs";

const ENV = createRequire(import.meta.url).resolve("@babel/preset-env");
const MJS = { extension: ".mjs" };

test("specifiers follow the files", () => {
  const files = {
    "src/a.b.ts": "",
    "src/s.css": "",
    "src/t.css.ts": "",
    "src/dir/index.tsx": "",
    "src/types.d.ts": "",
    "src/data.json": "{}",
    "src/pkg/package.json": { main: "lib/go" },
    "src/pkg/lib/go.js": "",
  };
  expectTable(
    {
      "./a.b": "./a.b.mjs",
      "./a.b.js?x#y": "./a.b.mjs?x#y",
      "./dir/../a.b.ts": "./dir/../a.b.mjs",
      "./s.css": "./s.css",
      "./t.css": "./t.css.mjs",
      "./dir/": "./dir/index.mjs",
      "./types": "./types.mjs",
      "./types.d.ts": "./types.d.ts",
      "./data": "./data.json",
      "./pkg": "./pkg/lib/go.mjs",
    },
    MJS,
    { files },
  );
});

test("extension as a map and as a function", () => {
  const files = ["src/a.ts", "src/b.mts", "src/c.scss", "src/d.tsx"];
  expectTable(
    { "./a": "./a.cjs", "./b.mjs": "./b.mjs", "./c.scss": "./c.css", "./d": "./d.js" },
    { extension: { ".ts": ".cjs", ".scss": ".css" } },
    { files },
  );
  const extension = (file) => (fs.existsSync(file) && file.endsWith("x") ? ".jsx" : ".cjs");
  expectTable({ "./a": "./a.cjs", "./c.scss": "./c.scss", "./d": "./d.jsx" }, { extension }, { files });
});

test("without an extension, aliases are replaced and nothing is completed", () => {
  const files = {
    "tsconfig.json": paths({ "@/*": ["./src/*"], api: ["./src/api/main.ts"] }),
    "src/a.ts": "",
    "src/api/main.ts": "",
    "node_modules/old/pick.js": "",
  };
  expectTable(
    { "@/a": "./a", "@/a.js": "./a.js", api: "./api/main", "./a": "./a", "old/pick": "old/pick" },
    {},
    { files },
  );
});

test("rules run first, and the resolver finishes", () => {
  const transform = { rules: [{ find: /^old-/, replace: "./" }] };
  expectTable({ "old-dir": "./dir/index.mjs" }, { ...MJS, transform }, { files: ["src/dir/index.ts"] });
});

test("the tsconfig that governs the file: extends, references, jsconfig, a path, or none", () => {
  const files = {
    "node_modules/@org/config/package.json": { exports: { "./base": "./base.json" } },
    "node_modules/@org/config/base.json": paths({ "#/*": ["${configDir}/src/*"] }),
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }] },
    "tsconfig.node.json": { include: ["*.ts"], ...paths({ "#/*": ["./other/*"] }) },
    "tsconfig.app.json": { extends: ["@org/config/base"], include: ["src/**/*.ts"] },
    "web/jsconfig.json": { compilerOptions: { baseUrl: "lib" } },
    "web/lib/util.js": "",
    "src/a.ts": "",
    "other/a.ts": "",
  };
  expectTable({ "#/a": "./a.mjs" }, MJS, { files });
  expectTable({ "#/a": "../other/a.mjs" }, { ...MJS, tsconfig: "tsconfig.node.json" }, { files });
  expectTable({ "#/a": "#/a" }, { ...MJS, tsconfig: false }, { files });
  expectTable({ "util.js": "./lib/util.mjs" }, MJS, { files, file: "web/main.js" });
});

test("an alias for types, for node_modules or for a linked workspace is not made relative", () => {
  const files = {
    "app/package.json": { imports: { "#db": "./db.js" }, peerDependencies: { react: "*" } },
    "app/tsconfig.json": paths({
      legacy: ["./types/legacy.d.ts"],
      "*": ["./types/*"],
      react: ["./node_modules/preact/compat"],
      "@org/lib": ["../lib/src"],
      "#db": ["./db.ts"],
    }),
    "app/types/legacy.d.ts": "",
    "app/types/old/pick.d.ts": "",
    "app/db.ts": "",
    "app/node_modules/preact/compat/index.js": "",
    "app/node_modules/old/pick.js": "",
    "lib/package.json": {},
    "lib/src/index.ts": "",
  };
  const dir = createTree(files);
  fs.mkdirSync(path.join(dir, "app/node_modules/@org"));
  fs.symlinkSync(path.join(dir, "lib"), path.join(dir, "app/node_modules/@org/lib"), "junction");
  const table = { legacy: "legacy", "old/pick": "old/pick.js", react: "react", "@org/lib": "@org/lib", "#db": "#db" };
  expectTable(table, { ...MJS, unresolved: "error" }, { dir, file: "app/main.ts" });
});

test("deep imports name the package's real file, and never a link's real path", () => {
  const dir = createTree({
    "store/ui/package.json": {},
    "store/ui/Button/package.json": { main: "../node/Button/index.js" },
    "store/ui/node/Button/index.js": "",
    "store/ui/data.json": "{}",
  });
  fs.mkdirSync(path.join(dir, "node_modules"));
  fs.symlinkSync(path.join(dir, "store/ui"), path.join(dir, "node_modules/ui"), "junction");
  expectTable(
    { "ui/Button": "ui/node/Button/index.js", "ui/data": "ui/data.json", ui: "ui", "ui/none": "ui/none" },
    MJS,
    { dir },
  );
  expectTable({ "ui/Button": "ui/Button" }, { ...MJS, packages: false }, { dir });
  expectTable(
    { "kit/Button": "ui/node/Button/index.js", kit: "ui", "kit/none": "ui/none" },
    { ...MJS, alias: { kit: "ui" } },
    { dir },
  );
});

test("names with URL syntax in them load under both loaders", () => {
  const dir = createTree({
    "src/c#/100%.mjs": "console.log('esm');",
    "src/c#/100%.cjs": "console.log('cjs');",
    "src/c#/100%.ts": "",
  });
  for (const [extension, after, printed] of [
    [".mjs", [], "esm\n"],
    [".cjs", [COMMONJS], "cjs\n"],
  ]) {
    writeFiles(dir, { [`src/out${extension}`]: compile('import "./c#/100%";', { extension }, { dir, after }).code });
    assert.equal(stdoutOf(dir, `src/out${extension}`), printed);
  }
});

test("JSON attributes load in Node, and are not doubled", () => {
  const dir = createTree({
    "src/d.json": "7",
    "node_modules/ids/package.json": { main: "ids.json" },
    "node_modules/ids/ids.json": "8",
  });
  const source = `import a from "./d"; import b from "./d.json" with { type: "json" }; import c from "ids";
    export { default } from "./d"; console.log(a, b, c, (await import("./d")).default);`;
  writeFiles(dir, { "src/out.mjs": compile(source, { ...MJS, importAttributes: true }, { dir }).code });
  assert.equal(stdoutOf(dir, "src/out.mjs"), "7 7 8 7\n");
});

test("platform variants stay open, even through an alias", () => {
  const files = ["src/a.ios.ts", "src/b/index.ts", "src/b/index.native.ts", "src/c.ts", "src/c.web.ts"];
  const options = { ...MJS, platforms: ["ios"], alias: { "~": "./src" }, unresolved: "error" };
  expectTable({ "./a": "./a", "~/b": "./b", "./c": "./c.mjs" }, options, { files });
});

test("calls", () => {
  const source = `load.lazy("./a"); vi.importActual("./a"); require(x ? "./a" : "./a.js"); require.resolve("./a", { paths });
    new URL("a.ts", import.meta.url); new URL("./a", import.meta.url); new URL(".", import.meta.url); new URL("./a.ts", base);`;
  const { code, warnings } = compile(
    source,
    { ...MJS, interop: false, calls: ["load.lazy"] },
    { files: ["src/a.ts", "src/index.ts"] },
  );
  assert.deepEqual(code.match(/"[^"]*"/g).map(JSON.parse), [
    "./a.mjs",
    "./a.mjs",
    "./a.mjs",
    "./a.mjs",
    "./a",
    "a.mjs",
    "./a",
    ".",
    "./a.ts",
  ]);
  assert.deepEqual(warnings, []);
});

test("computed specifiers change only where every file agrees", () => {
  const files = ["src/lang/en.ts", "src/lang/en.json", "src/pages/a/view.ts", "src/mixed/a.ts", "src/mixed/b.mts"];
  const options = { extension: { ".ts": ".cjs", ".mts": ".mjs" }, alias: { "~": "./src" } };
  const run = (source) => compile(`import(${source});`, options, { files });
  assert.equal(run("'~/lang/' + code + '.js'").code, "import('./lang/' + code + '.cjs');");
  assert.equal(run("`./pages/${name}/view`").code, "import(`./pages/${name}/view.cjs`);");
  assert.deepEqual(run("`./lang/${code}.json`"), { code: "import(`./lang/${code}.json`);", warnings: [] });
  assert.deepEqual(run("`${base}/lang/en.js`"), { code: "import(`${base}/lang/en.js`);", warnings: [] });
  const open = run("`~/mixed/${name}`");
  assert.equal(open.code, "import(`./mixed/${name}`);");
  assert.match(open.warnings[0], /no fixed end/);
});

test("type positions; an ambient module stays", () => {
  const settings = { files: ["src/a.ts"], parserOpts: { plugins: ["typescript"] } };
  const options = { ...MJS, alias: { "~": "./src" } };
  const source = 'type T = typeof import("~/a");\nexport import a = require("./a");\ndeclare module "~/a" {}';
  assert.equal(compile(source, options, settings).code.match(/"\.\/a\.mjs"/g).length, 3);
  assert.equal(compile('declare module "~/a" {}', options, settings).code, 'declare module "~/a" {}');
});

test("what names no file stays, and is reported with its position and a guess", () => {
  const settings = {
    files: { "src/ui/Button.ts": "", "tsconfig.json": paths({ "@/*": ["./src/*"] }) },
    presets: [[TYPESCRIPT, { onlyRemoveTypeImports: false }]],
  };
  const source = `import "./UI/button";\nimport "@/ui/Buton.js";\nimport { T } from "./erased";\nimport "uninstalled";\ntry { require("./optional"); } catch {}\nlet t: T;`;
  const { code, warnings } = compile(source, MJS, settings);
  assert.match(code, /"\.\/UI\/button"/);
  assert.deepEqual(warnings, [
    `${path.normalize("src/main.ts")}:1:8: warning: "./UI/button" differs in letter case from the name on disk. Did you mean "./ui/Button"? [wrong-case]`,
    `${path.normalize("src/main.ts")}:2:8: warning: "@/ui/Buton.js" names no file. Did you mean "@/ui/Button.js"? [unresolved]`,
  ]);
  assert.deepEqual(compile(source, { ...MJS, unresolved: "ignore" }, settings).warnings, []);
  assert.throws(
    () => compile(source, { ...MJS, unresolved: "error" }, { ...settings, after: [COMMONJS], highlightCode: false }),
    /ui\/Button[^]*> 1 \|/,
  );
});

test("one instance of the plugin sees files and configs change", async () => {
  const dir = createTree({ "a.ts": "", "x/a.ts": "", "tsconfig.json": paths({ "@/*": ["./*"] }) });
  const options = { cwd: dir, filename: "main.ts", configFile: false, plugins: [[respecify, MJS]] };
  const run = () => babel.transformSync('import "@/a";', options).code;
  // Long enough for the listings to be cached.
  await new Promise((resolve) => setTimeout(resolve, 100));
  assert.equal(run(), 'import "./a.mjs";');
  fs.rmSync(path.join(dir, "a.ts"));
  writeFiles(dir, ["a/index.ts"]);
  assert.equal(run(), 'import "./a/index.mjs";');
  writeFiles(dir, { "tsconfig.json": paths({ "@/*": ["./x/*"] }) });
  assert.equal(run(), 'import "./x/a.mjs";');
});

test(
  "what another plugin adds is completed, in each form, beside code that is compiled to ES5",
  { skip: IS_MODERN },
  () => {
    const added = ['require("./a")', 'import("./a")', 'jest.mock("./a")', 'new URL("./a.ts", import.meta.url)'];
    for (const code of added) {
      const inject = ({ template }) => ({
        post: ({ ast }) => void ast.program.body.push(template.statement.ast(`() => { ${code} };`)),
      });
      const settings = { files: ["src/a.ts"], before: [inject], presets: [[ENV, { modules: false }]] };
      assert.match(compile("class A extends B {}", { ...MJS, interop: false }, settings).code, /"\.\/a\.mjs"/);
    }
  },
);

test("a declaration is completed, and is not taken for code that runs", () => {
  const settings = {
    files: ["src/a.d.ts"],
    file: "src/main.d.ts",
    parserOpts: { plugins: [["typescript", { dts: true }]] },
  };
  assert.deepEqual(compile('export * from "./a";', { extension: ".cjs" }, settings), {
    code: 'export * from "./a.cjs";',
    warnings: [],
  });
});
