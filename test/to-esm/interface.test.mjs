import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { toEsm } from "babel-plugin-respecify/api";
import { respecify, stdoutOf } from "../support/run.mjs";
import { createTree, readFile, readTree } from "../support/tree.mjs";

const PROJECT = {
  "package.json": {},
  "node_modules/dep/index.js": "module.exports = 1;",
  "node_modules/dep/deep.js": "module.exports = 2;",
  "data.json": "3",
  "a.js": "module.exports = 4;",
  "main.js":
    'const dep = require("dep");\nconst deep = require("dep/deep");\nconst data = require("./data");\nconst a = require("./a");\nconsole.log(dep, deep, data, a);\n',
};

async function mainWith(options) {
  const { files } = await toEsm({ cwd: createTree(PROJECT), input: ".", write: false, ...options });
  return files.find(({ fileName }) => fileName.endsWith("main.js")).text;
}

test("preserveModuleSpecifiers chooses what stays as written", async () => {
  const cases = [
    [undefined, "dep dep/deep.js ./data.json ./a.js"],
    ["internal", "dep/index.js dep/deep.js ./data ./a"],
    ["always", "dep dep/deep ./data ./a"],
    ["never", "dep/index.js dep/deep.js ./data.json ./a.js"],
    [(specifier) => specifier === "dep" || specifier === "./a", "dep dep/deep.js ./data.json ./a"],
  ];
  for (const [preserveModuleSpecifiers, expected] of cases)
    assert.equal((await mainWith({ preserveModuleSpecifiers })).match(/(?<=from ")[^"]+/g).join(" "), expected);
});

test("importAttributes can be turned off, also by a function", async () => {
  assert.match(await mainWith({ importAttributes: (specifier) => specifier === "./data" }), / with \{ type: "json" \}/);
  for (const importAttributes of [false, () => false])
    assert.doesNotMatch(await mainWith({ importAttributes }), / with /);
});

test("write: false gives the texts, reports progress, logs, and writes nothing", async () => {
  const dir = createTree({ ...PROJECT, "old.js": "\n  leak = 1;" });
  const [before, phases, logged] = [readTree(dir), new Set(), []];
  const logger = Object.fromEntries(
    ["debug", "info", "warn"].map((level) => [level, (text) => logged.push([level, text])]),
  );
  const result = await toEsm({
    cwd: dir,
    input: ".",
    write: false,
    logger,
    debug: "a.js",
    onProgress: ({ phase }) => phases.add(phase),
  });
  assert.deepEqual(readTree(dir), before);
  assert.deepEqual(
    result.files.map(({ fileName }) => path.relative(dir, fileName)),
    ["a.js", "main.js", "old.cjs", "package.json"],
  );
  const [{ code, file, line, column }] = result.diagnostics;
  assert.deepEqual([code, file, line, column], ["sloppy-mode", path.join(dir, "old.js"), 2, 3]);
  assert.deepEqual([...phases], ["analysing", "converting"]);
  assert.deepEqual(
    logged.map(([level]) => level),
    ["debug", "warn", "info"],
  );
});

test("a virtual file system is read and written in place of the disk", async () => {
  const root = path.resolve("/not on disk");
  const store = new Map(
    Object.entries({ "a.js": "leak = exports.n = 1;", "main.js": "console.log(require('./a').n);" }).map(
      ([name, text]) => [path.join(root, "src", name), text],
    ),
  );
  const namesIn = (folder) => [
    ...new Set(
      [...store.keys()]
        .filter((file) => file.startsWith(path.join(folder, path.sep)))
        .map((file) => path.relative(folder, file).split(path.sep)[0]),
    ),
  ];
  const listing = {
    list: (folder) =>
      new Map(namesIn(folder).map((name) => [name, store.has(path.join(folder, name)) ? "file" : "directory"])),
    readText: (file) => store.get(file),
  };
  const { files } = await toEsm({ cwd: root, input: "src/*.js", fileSystem: listing });
  await assert.rejects(toEsm({ cwd: root, input: "src", fileSystem: listing, write: true }), {
    code: "invalid-option",
  });

  const fileSystem = {
    readdirSync: namesIn,
    readFileSync: (file) => store.get(file) ?? assert.fail("absent"),
    statSync: (file) => ({ isDirectory: () => !store.has(file) }),
    mkdirSync() {},
    writeFileSync: (file, content) => store.set(file, String(content)),
    unlinkSync: (file) => store.delete(file),
  };
  await toEsm({ cwd: root, input: "src", fileSystem });
  assert.deepEqual(Object.fromEntries(store), Object.fromEntries(files.map(({ fileName, text }) => [fileName, text])));
  const dir = createTree(Object.fromEntries([...store].map(([file, text]) => [path.relative(root, file), text])));
  assert.equal(stdoutOf(dir, "src/main.js"), "1\n");
});

test("the command shows a diff, converts, and ends with the counts", () => {
  const dir = createTree({ ...PROJECT, "old.js": "leak = 1;" });
  const before = readTree(dir);
  assert.match(respecify(dir, "to-esm", ".", "--dry").stdout, /^\+import a from "\.\/a\.js";$/m);
  const { counts } = JSON.parse(respecify(dir, "to-esm", ".", "--dry", "--json").stdout);
  assert.deepEqual([counts, readTree(dir)], [{ clean: 2, withRequire: 0, kept: 1 }, before]);

  const { status, stdout, stderr } = respecify(
    dir,
    "to-esm",
    ".",
    "--import-attributes",
    "true",
    "--preserve-module-specifiers",
    "never",
  );
  assert.deepEqual(
    [status, stdout],
    [0, "3 CommonJS files: 2 converted in full, 0 converted with createRequire, 1 kept as CommonJS.\n"],
  );
  assert.match(stderr, /^old\.js:1:1: warning: `leak` .* as old\.cjs\./);
  assert.match(readFile(dir, "main.js"), /"dep\/index\.js"/);
  assert.equal(stdoutOf(dir, "main.js"), "1 2 3 4\n");
});

test("bad input is refused with nothing changed", () => {
  const dir = createTree({
    ...PROJECT,
    "broken.js": "\nconst = 1;",
    "deep/a.js": `module.exports = ${"[".repeat(50_000)}${"]".repeat(50_000)};`,
  });
  const before = readTree(dir);
  const cases = [
    [[], /needs an input/],
    [["nowhere"], /no file or folder "nowhere"/],
    [["*.coffee"], /No JavaScript file matches/],
    [["a.js", "main.js"], /Put a glob in quotes/],
    [[".", "--preserve-module-specifiers", "some"], /external, internal, always or never/],
    [[".", "--import-attributes=maybe"], /true or false/],
    [["."], /broken\.js:2:7: error/],
    [["deep"], /nested too deeply/],
  ];
  for (const [args, message] of cases) {
    const { status, stderr } = respecify(dir, "to-esm", ...args);
    assert.equal(status, 2, stderr);
    assert.match(stderr, message);
  }
  assert.deepEqual(readTree(dir), before);
});
