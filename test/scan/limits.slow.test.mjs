// Large and odd input, through the command.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { BIN, node, respecify, stdoutOf } from "../support/run.mjs";
import { createTree, readFile } from "../support/tree.mjs";

/** A computed specifier is one of the things that only the parser reads. */
const NEEDS_PARSER = "import(`./${a}`+b);";
const underHeap = (megabytes, dir) =>
  node(dir, [`--max-old-space-size=${megabytes}`, BIN, "fix", "."], { timeout: 120_000 });

test("a 20 MB minified file on one line is fixed in a small heap, or refused if it needs the parser", () => {
  const code = `${'function f(a,b){if(a)return/"[/]/.test(b)?a/2:`${b}`;for(;;){}}'.repeat(330_000)}import"./a";`;
  assert.ok(code.length > 20e6);
  const dir = createTree({ "a.js": "", "big.js": code });
  assert.equal(underHeap(200, dir).status, 0);
  assert.ok(readFile(dir, "big.js") === code.replace("./a", "./a.js"));

  const { status, stderr } = underHeap(200, createTree({ "big.js": code + NEEDS_PARSER }));
  assert.equal(status, 2);
  assert.match(stderr, /^big\.js: error: .*max-old-space-size.*\[too-large\]\n$/);
});

test("the densest code that the memory check lets through does fit", () => {
  for (const statement of ["a;", "a(b,c+1);"]) {
    const dir = createTree({ "big.js": statement.repeat(640_000 / statement.length) + NEEDS_PARSER });
    assert.equal(underHeap(200, dir).status, 0);
    assert.match(underHeap(180, dir).stderr, /too-large/);
  }
});

test("a file over the size limit is refused unread", () => {
  const dir = createTree({ "huge.js": "" });
  fs.truncateSync(path.join(dir, "huge.js"), 65 * 1024 * 1024);
  assert.match(respecify(dir, "fix", ".").stderr, /^huge\.js: error: .*64 MB.*\[too-large\]/);
});

test("nesting works up to the stated limit, and is refused past it", () => {
  const nest = (open, close, depth) => `x=${open.repeat(depth)}0${close.repeat(depth)};import "./a";`;
  const run = (code) => respecify(createTree({ "a.js": "", "deep.js": code }), "fix", ".");
  for (const code of [
    nest("f(function(){", "})", 100) + NEEDS_PARSER,
    nest("{a:", "}", 250) + NEEDS_PARSER,
    nest("", "", 0) + "if(a);else ".repeat(1000) + NEEDS_PARSER,
    nest("[", "]", 1e6),
  ]) {
    assert.match(run(code).output, /1 file edited/);
  }
  const { status, stderr } = run(nest("[", "]", 100_000) + NEEDS_PARSER);
  assert.equal(status, 2);
  assert.match(stderr, /^deep\.js: error: .*\[too-deep\]\n$/);
});

test("20,000 files in a chain, with few file descriptors", { skip: process.platform === "win32" }, () => {
  const name = (index) => `${index % 100}/${index}`;
  const files = Array.from({ length: 20_000 }, (_, index) => [
    `${name(index)}.js`,
    index > 0 ? `import "../${name(index - 1)}";` : "",
  ]);
  const dir = createTree(Object.fromEntries(files));
  for (const [command, summary] of [
    ["fix", /^19999 files edited/],
    ["check", /^No problem found/],
  ]) {
    const { stdout } = spawnSync(
      "sh",
      ["-c", 'ulimit -n 256 && exec "$@"', "sh", process.execPath, BIN, command, "."],
      { cwd: dir, encoding: "utf8" },
    );
    assert.match(stdout, summary);
  }
});

test("links that go in a circle", () => {
  const dir = createTree({
    "lang/en.js": "",
    "main.js": "import './loop/a'; import(`./lang/${a}/en.js`); import './lang/up/lang/en';",
  });
  fs.symlinkSync("loop", path.join(dir, "loop"));
  fs.symlinkSync("..", path.join(dir, "lang/up"));
  fs.symlinkSync("lang/en.js", path.join(dir, "default.js"));
  assert.match(
    respecify(dir, "fix", ".", "--ext", ".mjs").output,
    /"\.\/loop\/a" names no file.*\ndefault\.js: .*broken-link/,
  );
  assert.equal(
    readFile(dir, "main.mjs"),
    "import './loop/a'; import(`./lang/${a}/en.js`); import './lang/up/lang/en.mjs';",
  );
});

test("folder names with spaces, brackets, %, # and accents, above and inside the project", () => {
  const name = "é [x] 50% #1";
  const dir = createTree(
    {
      "package.json": Buffer.from('\ufeff{ "type": "module" }\r\n'),
      "tsconfig.json": { compilerOptions: { rootDir: "src", outDir: "dist", paths: { "@/*": [`./src/${name}/*`] } } },
      [`dist/${name}/a.js`]: "console.log(1);",
      "dist/main.js": `import "@/a"; import "./${name}/a";`,
    },
    name,
  );
  assert.equal(respecify(dir, "fix", "--ext", ".mjs").status, 0);
  assert.equal(stdoutOf(dir, "dist/main.mjs"), "1\n");
  assert.equal(respecify(dir, "check").status, 0);
});
