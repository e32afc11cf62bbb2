import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { toEsm } from "babel-plugin-respecify/api";
import { rollup } from "rollup";
import { respecify, stdoutOf, tsc } from "../support/run.mjs";
import { createTree, readFile, readTree, writeFiles } from "../support/tree.mjs";

const SLOPPY = "leak = 1;\nmodule.exports = () => 'old';\n";
const manifestOf = (dir, folder = ".") => JSON.parse(readFile(dir, `${folder}/package.json`));

async function convert(files, options) {
  const dir = createTree({ "package.json": {}, ...files });
  return { dir, ...(await toEsm({ cwd: dir, input: ".", ...options })) };
}

test("package.json keeps its layout, and its paths follow the files", async () => {
  const manifest = {
    name: "pkg",
    main: "lib",
    bin: { old: "./bin/old", new: "bin/new" },
    exports: { ".": "./lib/index.js", "./old": { require: "./old.js" } },
    files: ["lib", "old.js"],
    scripts: { start: "node old.js --flag && node old" },
  };
  const spelt = (value) => `\ufeff${JSON.stringify(value, null, "\t").replaceAll("\n", "\r\n")}\r\n`;
  const { dir } = await convert({
    "package.json": spelt(manifest),
    "lib/index.js": "exports.a = 1;",
    "old.js": SLOPPY,
    "bin/old": `#!/usr/bin/env node\n${SLOPPY}console.log(require("../lib").a);`,
    "bin/new": '#!/usr/bin/env node\nconsole.log(require("../old")());',
  });
  const expected = {
    name: "pkg",
    type: "module",
    main: "lib/index.js",
    bin: { old: "./bin/old.cjs", new: "bin/new" },
    exports: { ".": "./lib/index.js", "./old": { require: "./old.cjs" } },
    files: ["lib", "old.cjs"],
    scripts: { start: "node old.cjs --flag && node old.cjs" },
  };
  assert.equal(readFile(dir, "package.json"), spelt(expected));
  assert.equal(stdoutOf(dir, "bin/old.cjs") + stdoutOf(dir, "bin/new"), "1\nold\n");
});

test("other packages get what they got, by import and by require", async () => {
  const dir = createTree({
    "node_modules/pkg/package.json": { name: "pkg", exports: { ".": "./index.js", "./parts/*": "./parts/*.js" } },
    "node_modules/pkg/index.js": "module.exports = require('./impl');",
    "node_modules/pkg/impl.js": "exports = module.exports = () => 1;\nexports.extra = 2;",
    "node_modules/pkg/parts/old.js": SLOPPY,
    "user.cjs": "console.log(require('pkg')(), require('pkg').extra, require('pkg/parts/old')());",
    "user.mjs": "import f, { extra } from 'pkg';\nimport old from 'pkg/parts/old';\nconsole.log(f(), extra, old());",
  });
  fs.renameSync(path.join(dir, "node_modules/pkg"), path.join(dir, "pkg"));
  fs.symlinkSync(path.join(dir, "pkg"), path.join(dir, "node_modules/pkg"), "junction");
  await toEsm({ cwd: path.join(dir, "pkg"), input: "." });
  assert.equal(stdoutOf(dir, "user.cjs") + stdoutOf(dir, "user.mjs"), "1 2 old\n1 2 old\n");
});

test("an entry check holds however the file is started", async () => {
  const { dir } = await convert({
    "package.json": { main: "cli/index.js" },
    "cli/index.js": "console.log(require.main === module);",
    "other.js": "require('./cli');",
  });
  fs.symlinkSync(path.join(dir, "cli/index.js"), path.join(dir, "link"));
  for (const start of ["cli/index.js", "cli/index", "cli", ".", "link"])
    assert.equal(stdoutOf(dir, start), "true\n", start);
  assert.equal(stdoutOf(dir, "other.js") + stdoutOf(dir, "-e", "import('./cli/index.js')"), "false\nfalse\n");
});

test("config files, page scripts and nested packages", async () => {
  const page = "counter = 0;\ndocument.title = 'x';\n";
  const { dir, diagnostics } = await convert({
    ".eslintrc.js": "module.exports = { root: true };",
    "public/page.js": page,
    "tools/package.json": { type: "commonjs" },
    "tools/a.js": "module.exports = 1;",
    "main.js": "console.log(require('./tools/a'));",
    "src/typed.ts": "export {};",
  });
  assert.deepEqual(
    diagnostics.map(({ code }) => code),
    ["config-file", "typescript-sources"],
  );
  assert.equal(stdoutOf(dir, "-p", "require('./.eslintrc.cjs').root"), "true\n");
  assert.equal(readFile(dir, "public/page.js"), page);
  assert.equal(manifestOf(dir, "tools").type, "module");
  assert.equal(stdoutOf(dir, "main.js"), "1\n");
});

const PARTS = {
  "main.js": "const lib = require('./lib');\nconsole.log(lib(), require('./lib/b').n);",
  "lib/index.js": "const { n } = require('./b');\nmodule.exports = () => n + require('../data.json').n;",
  "lib/b.js": "exports.n = 1;",
  "data.json": { n: 2 },
};

test("one folder of a package gets a package.json of its own", async () => {
  const { dir } = await convert(PARTS, { input: "lib" });
  assert.deepEqual([manifestOf(dir), manifestOf(dir, "lib")], [{}, { type: "module" }]);
  assert.equal(readFile(dir, "main.js"), PARTS["main.js"]);
  assert.equal(stdoutOf(dir, "main.js"), "3 1\n");
  assert.deepEqual((await toEsm({ cwd: dir, input: "lib" })).changes, []);
});

test("where there is no package.json, the input gets one", async () => {
  const dir = createTree({ "src/main.js": "console.log(require('os').EOL.length > 0);" });
  await toEsm({ cwd: dir, input: "src" });
  assert.deepEqual(Object.keys(readTree(dir)), ["src/main.js", "src/package.json"]);
  assert.equal(stdoutOf(dir, "src/main.js"), "true\n");
});

test("one file of a package becomes .mjs, and the rest can follow later", async () => {
  const { dir } = await convert(PARTS, { input: "lib/b.js" });
  assert.match(readFile(dir, "lib/b.mjs"), /export const n = 1;/);
  assert.equal(stdoutOf(dir, "main.js"), "3 1\n");
  await toEsm({ cwd: dir, input: "." });
  assert.equal(stdoutOf(dir, "main.js"), "3 1\n");
});

test("a .cjs file is converted when it is named", async () => {
  const { dir } = await convert(
    { "a.cjs": "exports.n = 1;", "main.js": "console.log(require('./a.cjs').n);" },
    { input: "a.cjs" },
  );
  assert.deepEqual(Object.keys(readTree(dir)), ["a.mjs", "main.js", "package.json"]);
  assert.equal(stdoutOf(dir, "main.js"), "1\n");
});

test("an output folder works by itself, and the input stays", async () => {
  const files = {
    ...PARTS,
    "lib/old.js": SLOPPY,
    "lib/note.txt": "text",
    "lib/run.js": "console.log(require('.')(), require('./old')());",
  };
  const { dir } = await convert(files, { input: "lib", outDir: "build/esm" });
  for (const [name, text] of Object.entries(files)) if (name.endsWith(".js")) assert.equal(readFile(dir, name), text);
  assert.equal(readFile(dir, "build/esm/note.txt"), "text");
  assert.equal(stdoutOf(dir, "build/esm/run.js"), "3 old\n");

  const options = { cwd: dir, input: "lib", outDir: "build/esm" };
  assert.deepEqual((await toEsm(options)).changes, []);
  writeFiles(dir, { "lib/b.js": "exports.n = 5;" });
  await assert.rejects(toEsm(options), { code: "collision" });
  await toEsm({ ...options, overwrite: true });
  assert.equal(stdoutOf(dir, "build/esm/run.js"), "7 old\n");
});

test("a whole package, and a glob, can go to a folder inside the package", async () => {
  for (const input of [".", "**/*.js"]) {
    const { dir } = await convert({ ...PARTS, "package.json": { name: "p", main: "main" } }, { input, outDir: "out" });
    assert.deepEqual(
      [manifestOf(dir).type, manifestOf(dir, "out")],
      [undefined, { name: "p", type: "module", main: "main.js" }],
    );
    assert.equal(stdoutOf(dir, "out"), "3 1\n");
    assert.deepEqual((await toEsm({ cwd: dir, input, outDir: "out" })).changes, []);
  }
});

test("declarations follow their code", async () => {
  const { dir } = await convert({
    "index.js": "module.exports = require('./old');",
    "index.d.ts":
      "import old = require('./old');\nimport type { Kind } from './types';\ndeclare const main: typeof old & Kind;\nexport = main;\n",
    "old.js": SLOPPY,
    "old.d.ts": "declare function old(): string;\nexport = old;\n",
    "types.d.ts": "export interface Kind { kind?: 1 }\n",
    "user.mts":
      "import main from './index.js';\nexport const text: string = main();\nexport const kind: 1 | undefined = main.kind;\n",
  });
  assert.ok(readFile(dir, "old.d.cts"));
  const { status, output } = tsc(dir, "--noEmit", "--strict", "--module", "nodenext", "--lib", "es5", "user.mts");
  assert.equal(status, 0, output);
});

test("encodings, line ends and modes stay", async () => {
  const source =
    "// caf\xe9\r\nconst os = require('os');\r\nmodule.exports = {\r\n  a() {\r\n    return os.EOL;\r\n  },\r\n};\r\n";
  const expected =
    "// caf\xe9\r\nimport os from 'os';\r\nexport function a() {\r\n  return os.EOL;\r\n}\r\n\r\nexport default { a };\r\n";
  const forms = {
    "latin.js": (text) => Buffer.from(text, "latin1"),
    "marked.js": (text) => Buffer.from(`\ufeff${text}`),
    "wide.js": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  };
  const dir = createTree({
    "package.json": {},
    "main.js": Object.keys(forms)
      .map((name) => `require('./${name}');`)
      .join("\n"),
    ...Object.fromEntries(Object.entries(forms).map(([name, form]) => [name, form(source)])),
  });
  fs.chmodSync(path.join(dir, "latin.js"), 0o755);
  const { mode } = fs.statSync(path.join(dir, "latin.js"));
  await toEsm({ cwd: dir, input: "." });
  for (const [name, form] of Object.entries(forms))
    assert.deepEqual(fs.readFileSync(path.join(dir, name)), form(expected), name);
  assert.equal(fs.statSync(path.join(dir, "latin.js")).mode, mode);
});

test("Rollup drops an export that nothing uses", async () => {
  const { dir } = await convert({
    "a.js": "exports.used = () => 'USED';\nexports.spare = () => 'SPARE';",
    "b.js": "module.exports = { taken() { return 'TAKEN'; }, left() { return 'LEFT'; } };",
    "main.js": "const a = require('./a');\nconst { taken } = require('./b');\nconsole.log(a.used(), taken());",
  });
  const { output } = await (await rollup({ input: path.join(dir, "main.js") })).generate({});
  assert.deepEqual(output[0].code.match(/[A-Z]{4,}/g), ["USED", "TAKEN"]);
});

test("a chain of 5,000 modules", async () => {
  const link = (index) => [`m${index}.js`, `const { n } = require("./m${(index + 1) % 5001}");\nexports.n = n + 1;\n`];
  const files = {
    ...Object.fromEntries(Array.from({ length: 5000 }, (_, index) => link(index))),
    "m5000.js": "exports.n = 0;",
  };
  const { counts } = await convert(files, { write: false });
  assert.deepEqual(counts, { clean: 5001, withRequire: 0, kept: 0 });
});

test("a folder beside TypeScript sources gets its own type, and the package keeps its own", () => {
  const dir = createTree({
    "package.json": "{}",
    "src/a.ts": "export {};",
    "old/a.js": "exports.a = 1;",
    "old/b.js": "console.log(require('./a').a);",
  });
  assert.equal(respecify(dir, "to-esm", "old").status, 0);
  assert.deepEqual([readFile(dir, "package.json"), manifestOf(dir, "old").type], ["{}", "module"]);
  assert.equal(stdoutOf(dir, "old/b.js"), "1\n");
});

test("two files that would get one name both survive", async () => {
  const dir = createTree({
    "package.json": {},
    "lib/a.js": "exports.from = 'js';",
    "lib/a.cjs": "exports.from = 'cjs';",
    "main.js": "console.log(require('./lib/a.js').from, require('./lib/a.cjs').from);",
  });
  await toEsm({ cwd: dir, input: ["lib/a.js", "lib/a.cjs"] });
  assert.deepEqual(fs.readdirSync(path.join(dir, "lib")).sort(), ["a-2.mjs", "a.mjs"]);
  assert.equal(stdoutOf(dir, "main.js"), "js cjs\n");
});

test("the module that takes the place of a kept script can be started like it", async () => {
  const dir = createTree({
    "package.json": { name: "pkg", exports: { "./*": "./lib/*.js" } },
    "lib/a.js": "exports.a = 1;",
    "lib/tool.js": `#!/usr/bin/env node\n${SLOPPY}console.log("ran");`,
  });
  const tool = path.join(dir, "lib/tool.js");
  fs.chmodSync(tool, 0o755);
  await toEsm({ cwd: dir, input: "." });
  assert.match(readFile(dir, "lib/tool.js"), /^#!\/usr\/bin\/env node\nexport \{ default, /);
  assert.equal(fs.statSync(tool).mode, fs.statSync(path.join(dir, "lib/tool.cjs")).mode);
  assert.equal(stdoutOf(dir, "lib/tool.js"), "ran\n");
});
