import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { transformSync } from "@babel/core";
import { fix } from "babel-plugin-respecify/api";
import { BIN, stdoutOf, until } from "../support/run.mjs";
import { createTree, readFile, readTree, ROOT, writeFiles } from "../support/tree.mjs";
import { ESM, fixed, N, refused, succeed } from "./support.mjs";

const config = (options) => ({ "respecify.config.json": options });

test("what loads already stays", () => {
  const files = {
    "dist/a/index.js": "",
    "dist/b.json": "1",
    "node_modules/old/c.js": "",
    "dist/main.js": "require('./a'); require('./b'); require('old/c'); import('./a/../a/index.js');",
  };
  assert.equal(fixed(files, "dist").tree["dist/main.js"], files["dist/main.js"]);
});

test("bytes and modes stay, in every encoding", () => {
  const text = "#!/usr/bin/env node\r\n// é\r\nimport './a';\r\n";
  const encoders = {
    utf8: (s) => Buffer.from(`\ufeff${s}`),
    latin1: (s) => Buffer.from(s, "latin1"),
    utf16le: (s) => Buffer.from(`\ufeff${s}`, "utf16le"),
    utf16be: (s) => Buffer.from(`\ufeff${s}`, "utf16le").swap16(),
    unmarked: (s) => Buffer.from(s, "utf16le"),
  };
  const dir = createTree({
    "a.js": N,
    ...Object.fromEntries(Object.entries(encoders).map(([name, encode]) => [`${name}.js`, encode(text)])),
  });
  fs.chmodSync(path.join(dir, "utf8.js"), 0o751);
  const { mode } = fs.statSync(path.join(dir, "utf8.js"));
  fixed(dir, ".", "--ext", ".mjs");
  for (const [name, encode] of Object.entries(encoders))
    assert.deepEqual(fs.readFileSync(path.join(dir, `${name}.mjs`)), encode(text.replace("./a", "./a.mjs")));
  assert.equal(fs.statSync(path.join(dir, "utf8.mjs")).mode, mode);
});

test("--ext leaves files that have a format of their own, and updates them", () => {
  const { dir, tree, output } = fixed(
    {
      "package.json": { main: "dist/a.js" },
      "dist/a.js": N,
      "dist/lang/en.js": N,
      "dist/env.d.ts": "",
      "dist/a.d.ts": '/// <reference path="env.d.ts" />',
      "dist/main.cjs":
        "Promise.all([import('./a.js'), import(`./lang/${'en'}.js`)]).then(([a, b]) => console.log(a.n + b.n));",
    },
    "dist",
    "--ext=mjs",
  );
  assert.equal(stdoutOf(dir, "dist/main.cjs"), "2\n");
  assert.equal(tree["dist/a.d.mts"], '/// <reference path="env.d.mts" />');
  assert.match(output, /package\.json:1:10: warning: .*"dist\/a\.mjs".*\[stale-manifest\]/);
});

test("--no-unlink gives both formats a folder to share; --overwrite replaces old output", () => {
  const { dir, tree } = fixed(
    { "dist/a.js": "exports.n = 1;", "dist/main.js": "require('./a');" },
    "dist",
    "--ext",
    ".cjs",
    "--no-unlink",
  );
  assert.deepEqual([tree["dist/main.js"], tree["dist/main.cjs"]], ["require('./a');", "require('./a.cjs');"]);
  writeFiles(dir, { "dist/a.js": "exports.n = 2;" });
  refused(readTree(dir), ["fix", "dist", "--ext", ".cjs"], /dist\/a\.cjs.*--overwrite/);
  succeed(dir, "fix", "dist", "--ext", ".cjs", "--overwrite", "--unlink=true");
  assert.deepEqual(readTree(path.join(dir, "dist")), { "a.cjs": "exports.n = 2;", "main.cjs": "require('./a.cjs');" });
});

test("a rename to the wrong format is a warning", () => {
  assert.match(
    fixed({ "a.js": "import 'node:fs';" }, ".", "--ext", ".cjs").output,
    /a\.js:1:1: warning: .*\[wrong-format\]/,
  );
});

test("--out takes assets along, and reaches what stays behind", () => {
  const files = {
    ...ESM,
    "v.json": "2",
    "dist/d.json": "1",
    "dist/main.js": "import d from './d'; import v from '../v.json'; console.log(d, v);",
  };
  const { dir, tree } = fixed(files, "dist", "--out", "build/x", "--ext", ".mjs");
  assert.equal(stdoutOf(dir, "build/x/dist/main.mjs"), "1 2\n");
  assert.equal(tree["dist/main.js"], files["dist/main.js"]);
});

test("--src spells what tsc will emit, and renames nothing", () => {
  const files = {
    "src/a.ts": N,
    "src/b/index.tsx": N,
    "src/c.mts": N,
    "src/main.ts": "import './a'; import './b'; import './c'; import './a.ts'; __dirname;",
  };
  assert.equal(
    fixed(files, "--src", "src").tree["src/main.ts"],
    "import './a.js'; import './b/index.js'; import './c.mjs'; import './a.ts'; __dirname;",
  );
  const { tree } = fixed(files, "--src", "src/**/*.{ts,tsx}", "--ext", ".mjs", "--dirname-var=false");
  assert.deepEqual(tree, {
    ...files,
    "src/main.ts": "import './a.mjs'; import './b/index.mjs'; import './c.mjs'; import './a.mjs'; __dirname;",
  });
  refused(files, ["fix", "src"], /--src/);
  refused(
    { ...files, "dist/a.js": "" },
    ["fix", "dist", "--src", "src", "--ext", ".mjs"],
    /`src` cannot go with `target`/,
  );
});

test("__dirname and __filename are replaced only where they are free, in ES modules", () => {
  const kept = {
    "guard.js": "export const d = typeof __dirname === 'undefined' ? '' : __dirname;",
    "own.js": "const __dirname = ''; export default { __dirname, a: a.__filename, __filename: 1 };",
    "old.cjs": "exports.d = __dirname;",
  };
  const dir = createTree(
    {
      ...ESM,
      ...kept,
      "main.js":
        "import fs from 'fs'; console.log(fs.existsSync(`${__dirname}/old.cjs`), fs.existsSync({ __filename }.__filename));",
    },
    "100% #1 é",
  );
  const { tree } = fixed(dir, ".");
  assert.equal(stdoutOf(dir, "main.js"), "true true\n");
  for (const [name, text] of Object.entries(kept)) assert.equal(tree[name], text);
  assert.equal(
    fixed({ "a.mjs": "f(__dirname, __filename);" }, ".", "--no-filenameVar").tree["a.mjs"],
    "f(import.meta.dirname, __filename);",
  );
});

test("--fillBlank and --forceDefaultExport", () => {
  const files = {
    ...ESM,
    "blank.js": "// none\r\n//# sourceMappingURL=x.map",
    "a.js": "export const a = 1 // end",
    "b.js": "export { a as default } from './a.js';",
    "c.cjs": "",
    "global.d.ts": "declare const g: 1;",
  };
  const { tree } = fixed(files, ".", "--fill-blank", "--forceDefaultExport");
  assert.equal(tree["blank.js"], "// none\r\nexport {};\r\nexport default undefined;\r\n//# sourceMappingURL=x.map");
  assert.equal(tree["a.js"], "export const a = 1 // end\nexport default undefined;\n");
  for (const name of ["b.js", "c.cjs", "global.d.ts"]) assert.equal(tree[name], files[name]);
});

test("--js-ext and --ts-ext say which files are code", () => {
  const files = { "a.es6": "import './b';", "b.es6": "", "c.js": "import './b';" };
  assert.deepEqual(fixed(files, ".", "--js-ext", ".es6").tree, { ...files, "a.es6": "import './b.es6';" });
  assert.equal(
    fixed({ "a.ats": "import './b'; <T>a;", "b.ts": "" }, "--src", ".", "--ts-ext=ats,ts").tree["a.ats"],
    "import './b.js'; <T>a;",
  );
});

test("from, pattern, and ext as a function", async () => {
  const files = {
    "a.esm.js": "import './b';",
    "a.esm.d.ts": "",
    "b.jsx": "",
    "c.js": "import './b'; import './a.esm';",
  };
  assert.deepEqual(fixed(files, ".", "--from", "jsx", "--ext", ".js").tree, {
    "a.esm.d.ts": "",
    "a.esm.js": "import './b.js';",
    "b.js": "",
    "c.js": "import './b.js'; import './a.esm';",
  });
  assert.deepEqual(fixed(files, ".", "--pattern", "\\.esm\\.js$", "--ext", ".mjs").tree, {
    "a.d.mts": "",
    "a.mjs": "import './b.jsx';",
    "b.jsx": "",
    "c.js": "import './b.jsx'; import './a.mjs';",
  });

  const dir = createTree({ "a.js": "import './b';", "b.js": "" });
  const { changes } = await fix({ cwd: dir, target: ".", ext: (file) => (file.endsWith("b.js") ? ".cjs" : ".mjs") });
  assert.deepEqual(readTree(dir), { "a.mjs": "import './b.cjs';", "b.cjs": "" });
  assert.deepEqual(
    changes.map(({ type }) => type),
    ["move", "move"],
  );
});

test("absolute and mandatory", () => {
  const files = {
    "dist/a.js": "",
    "node_modules/old/x.js": "",
    "dist/main.js":
      "import 'own/x.js'; import 'own/y'; import 'own'; import 'old/x.js'; import 'fs/promises'; import 'other/x.js';",
  };
  const specifiersAfter = (...args) =>
    fixed(files, "dist", "--ext", ".mjs", ...args)
      .tree["dist/main.mjs"].match(/'.*?'/g)
      .join(" ");
  assert.equal(specifiersAfter("--absolute"), "'own/x.mjs' 'own/y.mjs' 'own' 'old/x.js' 'fs/promises' 'other/x.mjs'");
  assert.equal(
    specifiersAfter("--absolute=^own"),
    "'own/x.mjs' 'own/y.mjs' 'own' 'old/x.js' 'fs/promises' 'other/x.js'",
  );

  const main = "import './a'; export * from './a'; import('./a'); import './a.js';";
  const run = (mandatory) =>
    fixed({ ...config({ mandatory, ext: ".mjs" }), "a.js": "", "main.js": main }, ".").tree["main.mjs"];
  assert.equal(run(false), main.replace(".js", ".mjs"));
  assert.equal(
    run({ call: false, exportAll: false }),
    "import './a.mjs'; export * from './a'; import('./a'); import './a.mjs';",
  );
});

test("rules and aliases, from each kind of config file", () => {
  const options = `{ "target": "dist", "rules": [{ "test": { "regexp": "css" }, "find": { "regexp": "$" }, "replace": ".js" }],
    "aliases": [{ "find": "./kept", "replacement": null }, { "find": "~", "replacement": "./dist" }, { "find": { "regexp": "^old(.*)" }, "replacement": "new$1" }] }`;
  const forms = {
    json: options,
    cjs: `module.exports = ${options}`,
    js: `module.exports = ${options}`,
    mjs: `export default ${options}`,
  };
  for (const [extension, text] of Object.entries(forms)) {
    const files = {
      [`respecify.config.${extension}`]: text,
      "dist/kept.js": "",
      "dist/a.css": "",
      "dist/a.css.js": "",
      "dist/x/main.js": "import './kept'; import '~/kept'; import 'old/a'; import '../a.css';",
    };
    assert.equal(
      fixed(files).tree["dist/x/main.js"],
      "import './kept'; import '../kept.js'; import 'new/a'; import '../a.css.js';",
    );
  }
  refused({ ...config({ extt: ".mjs" }), "a.js": "" }, ["fix", "."], /respecify\.config\.json: error: .*`extt`.*`ext`/);
  refused({ "respecify.config.mjs": "export default {", "a.js": "" }, ["fix", "."], /does not load/);
});

test("--strict writes nothing", () => {
  refused(
    { "a.js": "import './b'; import './gone';", "b.js": "" },
    ["fix", ".", "--strict"],
    /a\.js:1:22: error: "\.\/gone"/,
    1,
  );
});

test("every file that cannot be scanned is named, and --exclude gets past it", () => {
  const files = { "a.js": "import './b';", "b.js": "", "bad/x.js": "\n`open", "bad/y.js": "f(" };
  refused(files, ["fix", "."], /x\.js:2:.*--exclude.*\n.*y\.js:1:/);
  assert.equal(fixed(files, ".", "--exclude", "bad").tree["a.js"], "import './b.js';");
});

test("a source map behind a link out of the project is left", () => {
  const outside = createTree({ "a.js.map": '{"version":3,"file":"a.js","sources":[],"names":[],"mappings":""}' });
  const dir = createTree({ "dist/a.js": "//# sourceMappingURL=maps/a.js.map" });
  fs.symlinkSync(outside, path.join(dir, "dist/maps"), "junction");
  assert.match(fixed(dir, "dist", "--ext", ".mjs").output, /\[source-map\]/);
  assert.deepEqual(fs.readdirSync(outside), ["a.js.map"]);
});

test("--watch keeps up, through a broken file and a removed folder", async () => {
  const dir = createTree({ "tsconfig.json": { compilerOptions: { outDir: "dist" } } });
  const child = spawn(process.execPath, [BIN, "fix", "--watch", "--ext", ".mjs"], { cwd: dir });
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  const reaches = (text) =>
    until(() => readFile(dir, "dist/main.mjs") === text && !fs.existsSync(path.join(dir, "dist/main.js")));
  try {
    writeFiles(dir, { "dist/a.js": "", "dist/main.js": "import './a';" });
    await reaches("import './a.mjs';");
    writeFiles(dir, { "dist/main.js": "import './a" });
    await until(() => errors.includes("syntax-error"));
    writeFiles(dir, { "dist/main.js": "export * from './a';" });
    await reaches("export * from './a.mjs';");
    fs.rmSync(path.join(dir, "dist"), { recursive: true });
    writeFiles(dir, { "dist/a/index.js": "", "dist/main.js": "import './a';" });
    await reaches("import './a/index.mjs';");
  } finally {
    child.kill();
    await once(child, "exit");
  }
});

test("--ext keeps the declarations of assets, follows scripts, URLs and built paths, and warns of other old names", () => {
  const { tree, output } = fixed(
    {
      "a.js": "",
      "s.css": "",
      "s.css.d.ts": "",
      "index.d.ts": "import './s.css';",
      cli: "#!/usr/bin/env node\nimport('./a.js');",
      "main.js": "new URL(`./${name}.js`, import.meta.url);",
      "far.cjs": "const here = __dirname; // 'a.js'\nfork(p().join(here, 'a')); fork('./a.js');",
      "old.cjs": "\nfork(path.join(__dirname, 'a.js'));",
    },
    ".",
    "--ext",
    ".mjs",
  );
  assert.deepEqual([tree["s.css.d.ts"], tree["index.d.mts"]], ["", "import './s.css';"]);
  assert.equal(tree.cli, "#!/usr/bin/env node\nimport('./a.mjs');");
  assert.equal(tree["main.mjs"], "new URL(`./${name}.mjs`, import.meta.url);");
  assert.equal(tree["old.cjs"], "\nfork(path.join(__dirname, 'a.mjs'));");
  assert.equal(tree["far.cjs"], "const here = __dirname; // 'a.js'\nfork(p().join(here, 'a.mjs')); fork('./a.js');");
  assert.deepEqual(output.match(/\S+: warning: .*/g), [
    'far.cjs:2:34: warning: "./a.js" is now "./a.mjs". Change it, if it means that path. [stale-path]',
  ]);
});

test("Babel's CommonJS form of a computed import() is followed", () => {
  const plugins = ["@babel/plugin-transform-dynamic-import", "@babel/plugin-transform-modules-commonjs"];
  const source = "const a = 'en'; import('./' + a + '.js').then(({ n }) => console.log(n)); import(`./${a}.js`);";
  const { code } = transformSync(source, { cwd: ROOT, configFile: false, plugins });
  assert.equal(
    stdoutOf(fixed({ "main.js": code, "en.js": "exports.n = 1;" }, ".", "--ext", ".cjs").dir, "main.cjs"),
    "1\n",
  );
});
