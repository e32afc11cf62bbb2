// `check` sees a package as those who install it will.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { check } from "babel-plugin-respecify/api";
import { node } from "../support/run.mjs";
import { createTree, writeFiles } from "../support/tree.mjs";

const PACKAGE = { name: "p", version: "1.0.0", type: "module", exports: "./index.js" };

/** Each finding as "severity code file". */
async function findings(files, options = { entries: true }) {
  const cwd = typeof files === "string" ? files : createTree(files);
  const { diagnostics } = await check({ cwd, ...options });
  const nameOf = (file) => (file ? path.relative(cwd, file).replaceAll("\\", "/") : "-");
  return diagnostics.map(({ severity, code, file }) => `${severity} ${code} ${nameOf(file)}`);
}

test("a file that npm leaves out is an error only if loading the package needs it", async () => {
  const cwd = createTree({
    "package.json": { ...PACKAGE, files: ["index.js", "index.d.ts", "old/*.js"], style: "look.css" },
    "index.js": `import "./needed.js"; import "./old/a.js"; export const later = () => import("./later.js");
      new URL("data.bin", import.meta.url); try { await import("./spare.js"); } catch {}`,
    "index.d.ts": 'import "./shapes.js";',
    "old/package.json": { type: "commonjs" },
    ...Object.fromEntries(
      ["needed.js", "later.js", "spare.js", "data.bin", "shapes.d.ts", "look.css", "old/a.js"].map((name) => [
        name,
        "",
      ]),
    ),
    "test.js": 'import "./spare.js";',
  });
  const summary = async (options) =>
    (await check({ cwd, ...options })).diagnostics.map(
      ({ severity, message }) => `${severity} ${/(\S+), which npm does not publish/.exec(message)[1]}`,
    );
  const rest = ["old/package.json", "later.js", "data.bin", "look.css"].map((name) => `warning ${name}`);
  assert.deepEqual(await summary({ entries: true }), ["warning shapes.d.ts", "error needed.js", ...rest]);
  assert.deepEqual(await summary({ target: "." }), ["warning shapes.d.ts", "warning needed.js", ...rest]);
});

test("a file that published types name by `/// <reference path>` must be packed too", async () => {
  const cwd = createTree({
    "package.json": { ...PACKAGE, files: ["index.*"] },
    "index.js": "export const size = 1;",
    "index.d.ts": '/// <reference path="src/globals.d.ts" />\nexport declare const size: Size;',
    "src/globals.d.ts": "type Size = number;",
  });
  assert.deepEqual(await findings(cwd), ["warning not-published index.d.ts"]);
  writeFiles(cwd, { "package.json": { ...PACKAGE, files: ["index.*", "src/*.d.ts"] } });
  assert.deepEqual(await findings(cwd), []);
});

test("an entry that an ignore file drops, unless the package is private or publishes other fields", async () => {
  const manifest = { ...PACKAGE, exports: { ".": "./dist/a.js", "./*": "./dist/*.js" } };
  const cwd = createTree({ "package.json": manifest, ".gitignore": "dist", "dist/a.js": "", "dist/b.js": "" });
  assert.deepEqual(await findings(cwd), Array(2).fill("error not-published package.json"));
  writeFiles(cwd, { ".npmignore": "b.js" });
  assert.deepEqual(await findings(cwd), []);
  const publishConfig = { exports: "./dist/a.js" };
  writeFiles(cwd, { "package.json": { ...manifest, exports: "./dist/b.js", publishConfig } });
  assert.deepEqual(await findings(cwd), []);
  writeFiles(cwd, { "package.json": { ...manifest, private: true }, ".npmignore": "dist" });
  assert.deepEqual(await findings(cwd), []);
});

test("packages that users will lack, and those that they need not have", async () => {
  const found = await findings({
    "package.json": {
      ...PACKAGE,
      imports: { "#mapped": "mapped" },
      dependencies: { listed: "1", "@types/typed": "1" },
      devDependencies: { "@types/kit": "1" },
      optionalDependencies: { native: "1" },
      peerDependencies: { chart: "1", host: "1" },
      peerDependenciesMeta: { chart: { optional: true } },
    },
    "index.js":
      'import "hoisted"; import "hoisted"; import "#mapped"; import "native"; import "chart"; import "./esm/a.js";',
    "index.d.ts": 'import "kit"; import "typed"; import "ambient";',
    "esm/package.json": { name: "p-esm", type: "module", main: "a.js" },
    "esm/a.js": 'import "listed"; import "chart"; import "host";',
    "node_modules/hoisted/index.js": "",
    "node_modules/listed/index.js": "",
    "node_modules/mapped/index.js": "",
  });
  assert.deepEqual(found, [
    "error not-installed esm/a.js",
    "warning dev-dependency index.d.ts",
    "warning unlisted-dependency index.js",
    "warning unlisted-dependency index.js",
  ]);
});

/** Fields of package.json, more files, how a user loads it, and the finding. Node must refuse the errors alone. */
const ENTRIES = [
  [{ exports: { import: "./index.js", "./b": "./index.js" } }, {}, "import", "error invalid-exports package.json"],
  [{ exports: "./lib/../index.js" }, {}, "import", "error invalid-exports package.json"],
  [{ exports: "./a/Node_Modules/a.js" }, { "a/Node_Modules/a.js": "" }, "import", "error invalid-exports package.json"],
  [
    { exports: { deno: "./a/../index.js", default: "./index.js" } },
    {},
    "import",
    "warning invalid-exports package.json",
  ],
  [{ exports: { require: "./to.js" } }, {}, "require", "error require-async package.json"],
  [{ exports: { import: "./index.js", default: "./waits.js" } }, {}, "require", "error require-async package.json"],
  [
    { exports: { "module-sync": "./waits.js", default: "./index.js" } },
    {},
    "require",
    "error require-async package.json",
  ],
  [{ exports: "./waits.js" }, {}, "import"],
  [
    { exports: { require: "./index.js" }, engines: { node: ">=18" } },
    {},
    "require",
    "warning require-module package.json",
  ],
  [{ exports: { require: "./index.js" }, engines: { node: "^20.19 || >=23" } }, {}, "require"],
  [{}, { "index.js": 'import "https://example.invalid/a.js";' }, "import", "error unsupported-scheme index.js"],
  [{}, { "index.js": 'import "data:text/javascript,"; if (globalThis.Bun) await import("bun:ffi");' }, "import"],
  [{}, { "index.js": Buffer.from("\ufeffexport {};", "utf16le") }, "import", "error wrong-encoding index.js"],
  [{ bin: "a.js" }, { "a.js": "console.log();" }, "import", "warning no-shebang a.js"],
  [{ bin: "a" }, { a: "#!/usr/bin/env node\r\n" }, "import", "warning bad-shebang a"],
  [{ bin: "a.js" }, { "a.js": "\ufeff#!/usr/bin/env node\n" }, "import", "warning bad-shebang a.js"],
  [{ bin: { a: "a.js", b: "b" } }, { "a.js": "#!/usr/bin/env node\n;\r\n", b: "\x7fELF\0\0\0" }, "import"],
];

test("each entry is held to what Node does with it", async () => {
  for (const [fields, files, loader, expected] of ENTRIES) {
    const cwd = createTree({
      "package.json": { ...PACKAGE, ...fields },
      "index.js": "",
      "waits.js": "await 0;",
      "to.js": 'import "./waits.js";',
      "use.cjs": `${loader}("p");`,
      ...files,
    });
    const label = JSON.stringify([fields, files]);
    assert.deepEqual(await findings(cwd), expected ? [expected] : [], label);
    assert.equal(node(cwd, ["use.cjs"]).status !== 0, /^error/.test(expected), label);
  }
});

test("--entries keeps out of builds for bundlers and browsers, and follows a worker", async () => {
  const broken = 'import "./absent";';
  const cwd = createTree({
    "package.json": { ...PACKAGE, module: "es/index.js", exports: { ".": "./index.js", "./*": "./*" } },
    "index.js": 'import "./start.js"; new URL("./es/web.js", import.meta.url); import.meta.resolve("./es/web.js");',
    "index.d.ts": 'declare module "./es/web.js" {}\nexport {};',
    "start.js":
      'import { Worker } from "node:worker_threads"; new Worker(new URL("./.inner/job.js", import.meta.url));',
    ".inner/job.js": broken,
    "es/index.js": broken,
    "es/web.js": 'import "https://example.invalid/a.js";',
    "open.js": broken,
  });
  assert.deepEqual(await findings(cwd), ["error unresolved .inner/job.js", "error unresolved open.js"]);
  assert.deepEqual(await findings(cwd, { target: "es/web.js" }), ["warning unsupported-scheme es/web.js"]);
});

test("it checks something, or says that it did not", async () => {
  const app = { name: "app", private: true, type: "module" };
  const files = { "dist/serve.js": 'import "./routes";', "dist/routes.js": "" };
  assert.deepEqual(await findings({ ...files, "package.json": app }), ["warning nothing-checked package.json"]);
  await assert.rejects(findings({ ...files, "package.json": app }, {}), /nothing to work on/);
  const started = { ...app, scripts: { start: "NODE_ENV=x node --enable-source-maps dist/serve" } };
  assert.deepEqual(await findings({ ...files, "package.json": started }, {}), [
    "error missing-extension dist/serve.js",
  ]);
  const library = { name: "p", main: "index.js" };
  assert.deepEqual(await findings({ ...files, "package.json": library }), ["error missing-entry package.json"]);

  const workspace = createTree({
    "package.json": { private: true, workspaces: ["packages/*"] },
    "packages/a/package.json": PACKAGE,
    "packages/a/index.js": 'import "./gone.js";',
    "packages/app/package.json": app,
    "packages/data/package.json": { name: "data", main: "a.json" },
    "packages/data/a.json": "{}",
    "packages/empty/package.json": { name: "empty" },
  });
  assert.deepEqual(await findings(workspace), [
    "error unresolved packages/a/index.js",
    "warning nothing-checked packages/empty/package.json",
    "info nothing-checked -",
  ]);
  assert.equal((await check({ cwd: workspace })).checked, 1);
});

test("a package finds itself by name as it will once installed, and not another copy", async () => {
  const exports = { ".": "./cjs/a.js", "./b": "./cjs/b.js" };
  const files = {
    "cjs/package.json": { type: "commonjs" },
    "cjs/a.js": 'require("p/b");',
    "cjs/b.js": "",
  };
  assert.deepEqual(await findings({ ...files, "package.json": { ...PACKAGE, exports } }), []);
  const withCopy = createTree({ ...files, "package.json": { ...PACKAGE, exports }, "node_modules/p/b.js": "" });
  assert.deepEqual(await findings(withCopy), []);
  assert.deepEqual(await findings(withCopy, { target: "cjs" }), []);
  const plain = {
    "package.json": { name: "p", version: "1.0.0", main: "a.js", files: ["a.js"] },
    "a.js": 'require("p"); require("p/b"); require("p/gone");',
    "b.js": "",
  };
  assert.deepEqual(await findings(plain), ["error unresolved a.js", "error not-published a.js"]);
  writeFiles(withCopy, { "package.json": { ...PACKAGE, exports, private: true }, "cjs/a.js": 'require("p/cjs/b");' });
  assert.deepEqual(await findings(withCopy), ["error unresolved cjs/a.js"]);
});

test("`require` is not said to get an ES module from a file with no extension, or from a bundler's build", async () => {
  const manifest = { ...PACKAGE, engines: { node: ">=18" } };
  const bare = { "package.json": { ...manifest, exports: { import: "./a.js", require: "./a" } }, "a.js": "", a: "" };
  assert.deepEqual(await findings(bare), []);
  const exports = { "./*": { import: "./esm/*.mjs", module: "./esm/*.js", default: "./*.js" } };
  const builds = { "a.js": "", "esm/a.mjs": "", "esm/a.js": 'import "./b";', "esm/b.js": "" };
  assert.deepEqual(await findings({ ...builds, "package.json": { ...manifest, type: undefined, exports } }), []);
});

test("a target of `exports` that lacks its extension or its index file gets the full path as a hint", async () => {
  const exports = { ".": "./lib", "./a": "./lib/a" };
  const cwd = createTree({ "package.json": { ...PACKAGE, exports }, "lib/index.js": "", "lib/a.js": "" });
  assert.deepEqual(
    (await check({ cwd, entries: true })).diagnostics.map(({ suggestion }) => suggestion),
    ['Did you mean "./lib/index.js"?', 'Did you mean "./lib/a.js"?'],
  );
});

test("`require` does not swap extensions", async () => {
  const cwd = createTree({ "main.js": 'require("./a.js");', "a.cjs": "" });
  const [{ suggestion }] = (await check({ cwd, target: "." })).diagnostics;
  assert.match(suggestion, /Write "\.\/a\.cjs"/);
  assert.notEqual(node(cwd, ["main.js"]).status, 0);
});

test("an ignore comment silences the one use of the wrong format that follows it", async () => {
  const ignored = 'export function f() {\n  // respecify-ignore\n  return [\n    require("bun:ffi")];\n}\n';
  const files = {
    "a.mjs": ignored,
    "b.mjs": `${ignored}require("fs");`,
    "c.cjs": "// respecify-ignore\nimport.meta.url;",
  };
  assert.deepEqual(await findings(files, { target: "." }), ["error wrong-format b.mjs"]);
});

test("a React Native variant is named as the cause", async () => {
  const cwd = createTree({
    "package.json": { type: "module", peerDependencies: { "react-native": "*" } },
    "dist/a.js": 'import "./tap"; import "./only";',
    "dist/tap.js": "",
    "dist/tap.ios.js": "",
    "dist/only.android.js": "",
  });
  const { diagnostics } = await check({ cwd, target: "dist" });
  assert.deepEqual(
    diagnostics.map(({ code, message }) => `${code} ${/\w+\.\w+\.js/.exec(message)}`),
    ["platform-variant tap.ios.js", "platform-variant only.android.js"],
  );
});
