// package.json, assets and --clean.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { build } from "babel-plugin-respecify/api";
import { stdoutOf } from "../support/run.mjs";
import { readFile, readTree, writeFiles } from "../support/tree.mjs";
import { babelProject, block, dual, dualQuietly, manifestOf, placesOf } from "./support.mjs";

/** Each module, with a declaration. */
const modules = (...stems) =>
  Object.fromEntries(
    stems.flatMap((stem) => [
      [`src/${stem}.js`, `export const name = "${stem}";`],
      [`src/${stem}.d.ts`, "export const name: string;"],
    ]),
  );

test("the entry points that package.json has are mapped back to their sources, and nothing else is exposed", async () => {
  const dir = babelProject({
    ...modules("index", "web", "extras/index", "icons/a", "locales/en", "internal", "cli"),
    "src/cli.js": "#!/usr/bin/env node\n",
    "src/theme.css": "",
    "package.json": {
      name: "lib",
      main: "dist/cjs/index",
      module: "dist/lib.esm.js",
      typings: "dist/types/index.d.ts",
      bin: { lib: "dist/cli.js" },
      sideEffects: ["*.css", "./dist/cli.js", "**/web.js"],
      exports: {
        ".": {
          source: "./src/index.js",
          browser: "./dist/web.js",
          types: "./dist/index.d.ts",
          default: "./dist/index.js",
        },
        "./extras": { import: "./dist/esm/extras/index.js", require: "./dist/cjs/extras/index.js" },
        "./icons/*": "./dist/icons/*.js",
        "./icons/private": null,
        "./locales/*": "./dist/locales/*",
        "./theme.css": "./dist/theme.css",
        "./package.json": "./package.json",
      },
    },
  });
  const before = readFile(dir, "package.json");
  const { diagnostics, fields } = await dual(dir);
  assert.equal(readFile(dir, "package.json"), before);
  assert.deepEqual(
    new Set(diagnostics.map(({ code, message }) => `${code} ${message.split("`")[1]}`)),
    new Set(["main", "module", "typings", "bin", "sideEffects", "exports"].map((field) => `stale-manifest ${field}`)),
  );

  const lost = (await dual(dir, { writeExports: true })).diagnostics.map(({ message }) => message.split(" gave")[0]);
  assert.deepEqual(lost, ['`import x from "lib"`, `import x from "lib/icons/*"`']);
  const { typesVersions, ...manifest } = manifestOf(dir);
  assert.deepEqual({ ...manifest, typesVersions }, { name: "lib", ...fields });
  assert.deepEqual(manifest, {
    name: "lib",
    main: "dist/index.cjs",
    module: "dist/index.mjs",
    typings: "dist/index.d.cts",
    bin: { lib: "dist/cli.cjs" },
    sideEffects: ["*.css", "./dist/cli.mjs", "./dist/cli.cjs", "**/web.js", "**/web.mjs", "**/web.cjs"],
    exports: {
      ".": { source: "./src/index.js", browser: block("dist/web"), ...block("dist/index") },
      "./extras": block("dist/extras/index"),
      "./icons/*": block("dist/icons/*"),
      "./icons/private": null,
      "./locales/*.js": block("dist/locales/*"),
      "./locales/*": "./dist/locales/*",
      "./theme.css": "./dist/theme.css",
      "./package.json": "./package.json",
    },
  });
  assert.deepEqual(typesVersions["*"].extras, ["./dist/extras/index.d.cts"]);
  const load = '["", "/extras", "/icons/a", "/locales/en.js"].map((subpath) => require("lib" + subpath).name).join()';
  assert.equal(stdoutOf(dir, "-p", load), "index,extras/index,icons/a,locales/en\n");
  if (process.platform !== "win32") assert.ok(fs.statSync(path.join(dir, "dist/cli.cjs")).mode & 0o100);
  const again = await dualQuietly(dir, { writeExports: true });
  assert.deepEqual([again.changes, again.fields], [[], undefined]);
});

test("--write-exports keeps the layout, line ends and byte-order mark, and publishes the output", async () => {
  const text = (middle, files) =>
    `\ufeff{\n\t"name": "lib",\n\t"keywords": [ "a","b" ],\n\t"files": [${files}],\n${middle}\t"scripts": {}\n}`.replaceAll(
      "\n",
      "\r\n",
    );
  const dir = babelProject({ "src/index.js": "", "package.json": text('\t"main": "dist/index.js",\n', '"dist/*.js"') });
  // Babel itself cannot read a package.json with a byte-order mark.
  writeFiles(dir, { "babel.config.json": { babelrc: false, browserslistConfigFile: false } });
  await dual(dir, { writeExports: true, dry: true });
  assert.doesNotMatch(readFile(dir, "package.json"), /exports/);
  await dual(dir, { writeExports: true });
  const exports =
    '\t"exports": {\n\t\t".": {\n\t\t\t"import": "./dist/index.mjs",\n\t\t\t"require": "./dist/index.cjs"\n\t\t},\n\t\t"./package.json": "./package.json"\n\t},\n';
  assert.equal(
    readFile(dir, "package.json"),
    text(`\t"main": "dist/index.cjs",\n${exports}`, '"dist/*.js", "dist/*.mjs", "dist/*.cjs"'),
  );

  const ignored = babelProject({ "src/index.js": "", ".gitignore": "dist/" });
  assert.deepEqual((await dual(ignored)).fields.files, ["dist"]);
});

test("entries that are not the build's stay, and are reported if they lead nowhere", async () => {
  const exports = { ".": "./index.js", "./gone": "./dist/gone/index.js" };
  const dir = babelProject({
    ...modules("index"),
    "index.js": '\nmodule.exports = require("./dist");',
    "dist/index.umd.js": "",
    "package.json": { main: "index.js", unpkg: "dist/index.umd.js", exports },
  });
  const result = await dual(dir, { writeExports: true, clean: true });
  assert.deepEqual(placesOf(dir, result), ["not-cleaned :0", "missing-entry package.json:1", "not-built index.js:2"]);
  assert.deepEqual(manifestOf(dir), { main: "index.js", unpkg: "dist/index.umd.js", exports });
});

test("short paths that still lead to the output are left in peace", async () => {
  const dir = babelProject({ ...modules("index"), "package.json": { main: "dist", types: "./dist/index" } });
  const { diagnostics, fields } = await build({ cwd: dir });
  assert.deepEqual([diagnostics, fields], [[], undefined]);
  assert.equal(stdoutOf(dir, "-p", 'require("./").name'), "index\n");
});

test("a command with no shebang is reported", async () => {
  const dir = babelProject({ "src/cli.js": "", "package.json": { type: "module", bin: "dist/cli.js" } });
  assert.deepEqual(placesOf(dir, await dual(dir, { writeExports: true })), ["no-shebang dist/cli.mjs:1"]);
  assert.deepEqual(manifestOf(dir), { type: "module", bin: "dist/cli.mjs" });
});

test("`publishConfig` is where the published paths go, and one format leaves the other's alone", async () => {
  const dir = babelProject({
    ...modules("index"),
    "package.json": { main: "src/index.js", publishConfig: { main: "dist/index.js" } },
  });
  await dualQuietly(dir, { writeExports: true });
  assert.deepEqual(
    [manifestOf(dir).main, manifestOf(dir).publishConfig.exports],
    ["src/index.js", { ".": block("dist/index"), "./package.json": "./package.json" }],
  );

  const halves = babelProject({
    "src/index.js": "",
    "package.json": { exports: { import: "./dist/index.mjs", require: "./dist/index.js" } },
  });
  for (const format of ["esm", "cjs", "esm"]) {
    const { diagnostics, fields } = await build({ cwd: halves, format });
    assert.deepEqual([diagnostics, fields], [[], undefined]);
  }
});

const ASSETS = {
  "src/index.js": `import "./look/a.css"; import "./gone";
    import { join } from "path";
    export const paths = [new URL("./x.wasm", import.meta.url), join(__dirname, "views"), join(__dirname, ".env")];
    export const load = (name) => require(\`./locales/\${name}.json\`);`,
  "src/gone.js": 'import "./gone.svg";',
  "src/look/a.css": '@import "b.css"; a { background: url(../star.png?v=1) }',
  ...Object.fromEntries(
    ["look/b.css", "star.png", "x.wasm", "views/a.html", "gone.svg", "notes.md", ".env"].map((name) => [
      `src/${name}`,
      name,
    ]),
  ),
  "src/locales/en.json": {},
};
const assetsIn = (dir) => Object.keys(readTree(path.join(dir, "dist"))).filter((name) => !/^index\.[cm]js$/.test(name));

test("the assets that the output names are copied, and --clean removes only what has lost its source", async () => {
  const dir = babelProject(ASSETS);
  await dual(dir);
  const lasting = ["locales/en.json", "look/a.css", "look/b.css", "star.png", "views/a.html", "x.wasm"];
  assert.deepEqual(assetsIn(dir), ["gone.cjs", "gone.mjs", "gone.svg", ...lasting]);

  fs.rmSync(path.join(dir, "src/gone.js"));
  writeFiles(dir, { "src/index.js": ASSETS["src/index.js"].replace('import "./gone";', ""), "src/star.png": "new" });
  writeFiles(dir, {
    "dist/old/a.d.ts": "",
    "dist/old/a.js.map": "",
    "dist/zz.txt": "",
    "dist/look/b.css": "processed",
  });
  await dual(dir, { clean: true, dry: true });
  assert.ok(assetsIn(dir).includes("gone.mjs"));
  await dual(dir, { clean: true });
  assert.deepEqual(assetsIn(dir), [...lasting, "zz.txt"]);
  assert.deepEqual([readFile(dir, "dist/star.png"), readFile(dir, "dist/look/b.css")], ["new", "processed"]);
});

test("--clean refuses a folder that holds sources or a package", async () => {
  for (const [files, code] of [
    [{ "dist/mine.ts": "" }, "unsafe-clean"],
    [{ "dist/inner/package.json": { name: "inner" } }, "unsafe-clean"],
    [{}, "no-out-dir"],
  ]) {
    const dir = babelProject({ "src/index.js": "", "dist/old.js": "", ...files });
    const before = readTree(dir);
    await assert.rejects(dual(dir, { clean: true, outDir: code === "no-out-dir" ? "." : "dist" }), { code });
    assert.deepEqual(readTree(dir), before);
  }
});

test("--clean leaves a hand-written declaration that package.json names", async () => {
  const dir = babelProject({
    "package.json": { name: "lib", files: ["dist", "dist/globals.d.ts"] },
    "src/index.js": "export const a = 1;",
    "dist/globals.d.ts": "declare const mine: 1;",
    "dist/gone.d.ts": "",
  });
  await dual(dir, { clean: true });
  assert.deepEqual(fs.readdirSync(path.join(dir, "dist")).sort(), ["globals.d.ts", "index.cjs", "index.mjs"]);
});
