// The plugin, the hosts and each command on Windows. run.mjs starts this under Wine, in a folder that has the package
// installed and holds the temporary folder, so that every project finds it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { node, stdoutOf, tsc } from "../support/run.mjs";
import { createTree, readFile, readTree, ROOT } from "../support/tree.mjs";

const installed = (file) => path.join(ROOT, "node_modules", file);
const BIN = installed("babel-plugin-respecify/dist/bin/respecify.cjs");

/** It must succeed, with no warning. */
function respecify(cwd, ...args) {
  const { status, output } = node(cwd, [BIN, ...args]);
  assert.equal(status, 0, output);
  assert.doesNotMatch(output, /warning/);
  return output;
}

const otherDriveCase = (file) => file[0].toLowerCase() + file.slice(1);

const TYPESCRIPT = {
  "package.json": { name: "app", type: "module" },
  "tsconfig.json": {
    compilerOptions: {
      module: "esnext",
      moduleResolution: "bundler",
      target: "es2022",
      lib: ["es5"],
      types: [],
      rootDir: "src",
      outDir: "dist",
      declaration: true,
      sourceMap: true,
      paths: { "@/*": ["./src/*"] },
    },
    include: ["src"],
  },
  "src/main.ts":
    'import { sum } from "@/util";\r\ndeclare const console: { log(n: number): void };\r\nconsole.log(sum);\r\n',
  "src/util/index.ts": 'export { sum } from "./sum";\r\n',
  "src/util/sum.ts": "export const sum = 3;\r\n",
};
const MODULES = {
  "package.json": { type: "module" },
  "src/main.js": 'import { sum } from "./util/sum.js";\r\nconsole.log(sum);\r\n',
  "src/util/sum.js": "export const sum = 3;\r\n",
};
const UNFIXED = { ...MODULES, "src/main.js": MODULES["src/main.js"].replace("sum.js", "sum") };

test("this is Windows, and letter case is ignored", () => {
  assert.equal(process.platform, "win32");
  assert.ok(fs.existsSync(path.join(createTree(MODULES), "SRC")));
});

test("the Babel plugin resolves aliases and folders", () => {
  const config = { presets: ["@babel/preset-typescript"], plugins: ["respecify"] };
  for (const spell of [String, otherDriveCase]) {
    const dir = spell(createTree({ ...TYPESCRIPT, "babel.config.json": config }));
    stdoutOf(dir, installed("@babel/cli/bin/babel.js"), "src", "-d", "out\\esm", "-x", ".ts");
    assert.match(readFile(dir, "out/esm/main.js"), /from "\.\/util\/index\.js"/);
    assert.equal(stdoutOf(dir, "out/esm/main.js"), "3\n");
  }
});

test("check finds what tsc leaves, and fix mends it", () => {
  const dir = createTree(TYPESCRIPT);
  assert.equal(tsc(dir).output, "");
  const unfixed = readTree(dir);
  const checked = node(dir, [BIN, "check"]);
  assert.equal(checked.status, 1);
  assert.match(checked.stdout, /^dist\/main\.js:1:\d+: error/m);
  assert.match(respecify(dir, "fix", "--dry"), /^\+\+\+ b\/dist\/main\.js$/m);

  for (const argsFor of [
    () => [],
    () => ["DIST", "-p", "TSCONFIG.json"],
    () => ["Dist\\**\\*.{js,ts}"],
    (copy) => [otherDriveCase(path.join(copy, "dist"))],
    (copy) => ["--cwd", otherDriveCase(copy.toUpperCase())],
  ]) {
    const copy = createTree(unfixed);
    respecify(copy, "fix", ...argsFor(copy));
    assert.equal(stdoutOf(copy, "dist/main.js"), "3\n", String(argsFor));
    assert.match(readFile(copy, "dist/util/index.d.ts"), /"\.\/sum\.js"/, String(argsFor));
    respecify(copy, "check", ...argsFor(copy));
  }
});

test("fix renames, into a folder that was typed in another case", () => {
  const dir = createTree({ ...UNFIXED, "out/keep.txt": "" });
  respecify(dir, "fix", "SRC", "--ext", ".mjs", "--out", "Out");
  assert.match(readFile(dir, "out/src/main.mjs"), /"\.\/util\/sum\.mjs"/);
  assert.equal(stdoutOf(dir, "out/src/main.mjs"), "3\n");
});

test("check reports a specifier in the wrong case, which Windows would load", () => {
  const dir = createTree({ ...MODULES, "src/other.js": 'import "./Util/sum.js";' });
  assert.match(node(dir, [BIN, "check", "src"]).stdout, /\[wrong-case\]/);
});

test("build makes both formats", () => {
  const dir = createTree(TYPESCRIPT);
  respecify(otherDriveCase(dir), "build", "--format", "esm,cjs", "-p", "TSConfig.json");
  const entries = Object.keys(readTree(path.join(dir, "dist"))).filter((name) => /main\.[cm]?js$/.test(name));
  assert.deepEqual(
    entries.map((entry) => stdoutOf(dir, path.join("dist", entry))),
    ["3\n", "3\n"],
  );
  assert.deepEqual(fs.readdirSync(dir), ["dist", "package.json", "src", "tsconfig.json"]);
});

test("build --clean keeps its new output where the folder on disk has another letter case", () => {
  const dir = createTree({ ...TYPESCRIPT, "Dist/gone.mjs": "", "Dist/Util/sum.mjs": "" });
  for (const round of [1, 2]) {
    respecify(dir, "build", "--format", "esm,cjs", "--clean");
    assert.equal(stdoutOf(dir, "dist/main.mjs"), "3\n", `round ${round}`);
    assert.ok(!fs.existsSync(path.join(dir, "dist/gone.mjs")));
  }
});

test("build does not overwrite a hand-written file whose name differs in letter case", () => {
  const dir = createTree({ ...TYPESCRIPT, "scripts/Main.js": "mine" });
  assert.equal(node(dir, [BIN, "build", "--out-dir", "scripts"]).status, 2);
  assert.deepEqual(readTree(path.join(dir, "scripts")), { "Main.js": "mine" });
});

test("move follows a path however it is typed", () => {
  const expected = readTree(
    createTree({
      "package.json": MODULES["package.json"],
      "src/main.js": MODULES["src/main.js"].replace("util", "tools"),
      "src/tools/sum.js": MODULES["src/util/sum.js"],
    }),
  );
  for (const argsFor of [
    () => ["src\\util", "src\\tools"],
    () => ["src\\Util", "SRC\\tools"],
    () => ["Src\\UTIL\\*.js", "src\\tools\\"],
    (dir) => ["src\\util", "src\\tools"].map((name) => otherDriveCase(path.join(dir, name))),
    (dir) => ["src/util", "src/tools", "--cwd", otherDriveCase(dir.toUpperCase())],
  ]) {
    const dir = createTree(MODULES);
    respecify(dir, "move", ...argsFor(dir));
    assert.deepEqual(readTree(dir), expected, String(argsFor));
  }
  const dir = createTree(MODULES);
  respecify(otherDriveCase(path.join(dir, "SRC")), "move", "util", "tools");
  assert.deepEqual(readTree(dir), expected);
});

test("move keeps aliases, and writes `/` in every kind of file", () => {
  const filesWith = (folder) => ({
    "package.json": JSON.stringify({ main: `src/${folder}/sum.js` }),
    "jsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
    "index.html": `<script src="./src/${folder}/sum.js"></script>`,
    "README.md": `[sum](src/${folder}/sum.js)`,
    "src/main.js": `import "~/${folder}/sum"; import "@/${folder}/sum";`,
    [`src/${folder}/sum.js`]: "",
  });
  const dir = createTree(filesWith("util"));
  respecify(dir, "move", "src\\util", "src\\lib\\math", "--alias", "~=src");
  assert.deepEqual(readTree(dir), filesWith("lib/math"));
});

test("move changes only the letter case of a file or a folder", () => {
  const dir = createTree(MODULES);
  respecify(dir, "move", "src\\util\\sum.js", "src\\util\\Sum.js");
  respecify(dir, "move", "src\\util", "src\\Util");
  assert.deepEqual(Object.keys(readTree(dir)).sort(), ["package.json", "src/Util/Sum.js", "src/main.js"]);
  assert.match(readFile(dir, "src/main.js"), /"\.\/Util\/Sum\.js"/);
});

test("to-esm converts, and keeps the line ends", () => {
  for (const argsFor of [() => ["."], (dir) => [otherDriveCase(dir.toUpperCase())], () => ["SRC"]]) {
    const dir = createTree({
      "package.json": {},
      "src/main.js": 'const { sum } = require("./util");\r\nconsole.log(sum);\r\n',
      "src/util/index.js": "exports.sum = 3;\r\n",
    });
    respecify(dir, "to-esm", ...argsFor(dir));
    const [entry, text] = Object.entries(readTree(dir)).find(([name]) => name.startsWith("src/main."));
    assert.match(text, /^import \{ sum \} from "\.\/util\/index\.m?js";\r\n/, String(argsFor));
    assert.equal(stdoutOf(dir, entry), "3\n");
  }
});

test("the ESLint rule completes a specifier", () => {
  const config = `import respecify from "babel-plugin-respecify/eslint";
    export default [{ plugins: { respecify }, rules: { "respecify/fully-specified": "error" } }];`;
  const dir = createTree({ ...UNFIXED, "eslint.config.js": config });
  stdoutOf(dir, installed("eslint/bin/eslint.js"), "--fix", "src");
  assert.equal(readFile(dir, "src/main.js"), MODULES["src/main.js"]);
});

test("a file that is held open is waited for; one that stays open changes nothing", async () => {
  const dir = createTree(UNFIXED);
  const before = readTree(dir);
  const handle = fs.openSync(path.join(dir, "src/main.js"), "r");
  const refused = node(dir, [BIN, "fix", "src"]);
  assert.equal(refused.status, 2);
  assert.match(refused.stderr, /src\/main\.js: error: .*has the file open/);
  assert.deepEqual(readTree(dir), before);

  const child = spawn(process.execPath, [BIN, "fix", "src"], { cwd: dir });
  const [closed, printed] = [once(child, "close"), text(child.stderr)];
  const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));
  while (child.exitCode === null && !fs.existsSync(path.join(dir, ".respecify-journal-placing.json"))) await pause(5);
  await pause(100);
  fs.closeSync(handle);
  assert.deepEqual(await closed, [0, null], await printed);
  assert.equal(stdoutOf(dir, "src/main.js"), "3\n");
});

test("undo takes back a move, and one that changed only letter case", () => {
  const dir = createTree(MODULES);
  const before = readTree(dir);
  for (const destination of ["lib\\tools", "src\\Util"]) {
    respecify(dir, "move", "src\\util", destination);
    assert.notDeepEqual(readTree(dir), before);
    respecify(otherDriveCase(dir), "undo");
    assert.deepEqual(readTree(dir), before);
  }
});

test("--verify runs its command through cmd, and takes a failed change back", () => {
  const dir = createTree(MODULES);
  const before = readTree(dir);
  const run = `"${process.execPath}" src\\main.js`;
  assert.equal(node(dir, [BIN, "move", "src\\main.js", "main.js", "--verify", run]).status, 1);
  assert.deepEqual(readTree(dir), before);
  assert.match(respecify(dir, "move", "src\\util", "lib", "--verify", `${run} && echo fine`), /still passes/);
});
