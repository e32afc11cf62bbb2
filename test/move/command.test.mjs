import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fillTokens } from "../../dist/esm/relocate/moves/tokens.mjs";
import { BIN, node, respecify } from "../support/run.mjs";
import { createTree, readFile, readTree, ROOT } from "../support/tree.mjs";
import { expectMove } from "./support.mjs";

test("each token", () => {
  const root = path.resolve("/project");
  const fill = (destination) =>
    path.relative(root, fillTokens(destination, path.join(root, "src/lib/module.spec.js"), root));
  assert.equal(fill("{rootDir}/test/{dir}/{base}"), path.normalize("test/src/lib/module.spec.js"));
  assert.equal(fill("../{name}-{ext}-{.}"), path.normalize("src/module-spec.js-module.spec.js"));
  assert.equal(
    fill("{dirs.0}-{exts.0}-{ancestors.0}-{..}-{ancestors.1}-{...}"),
    path.normalize("src/lib/src-spec-lib-lib-src-src"),
  );
  assert.throws(() => fill("{....}"), { code: "unknown-token" });
});

test("globs: folders go whole, exclusions stay, and a path that exists is no glob", async () => {
  const files = { "src/a.js": "a", "src/ui/b.js": "b", "src/ui/c.js": "c", "src/lib/d.js": "d" };
  await expectMove(
    files,
    [
      ["src/*", "src/lib"],
      ["!**/c.js", "src/lib"],
    ],
    {
      "src/a.js": null,
      "src/ui/b.js": null,
      "src/lib/a.js": "a",
      "src/lib/ui/b.js": "b",
    },
  );
  await expectMove({ "[id].js": "1", "i.js": "2" }, { "[id].js": "[slug].js" }, { "[id].js": null, "[slug].js": "1" });
});

test("a folder takes along what is ignored, installed or empty, unread", async () => {
  const dir = createTree({ ".gitignore": "out", "p/out/x.js": "(", "p/node_modules/q/i.js": "(", "p/a.js": "" });
  fs.mkdirSync(path.join(dir, "p/empty"));
  const inside = fs.readdirSync(path.join(dir, "p"), { recursive: true }).sort();
  assert.equal(respecify(dir, "move", "p", "x/p").status, 0);
  assert.deepEqual(fs.readdirSync(path.join(dir, "x/p"), { recursive: true }).sort(), inside);
  assert.deepEqual(fs.readdirSync(dir).sort(), [".gitignore", "x"]);
});

test("from a folder within the project, importers above it follow, and git sees renames", () => {
  const dir = createTree({
    "src/a.js": "export const a = 1;",
    "src/b.js": "export const b = 2;",
    "main.js": "import './src/a.js';",
  });
  const git = (...args) => spawnSync("git", args, { cwd: dir, encoding: "utf8" }).stdout;
  git("init");
  git("add", ".");
  const before = git("write-tree").trim();
  assert.equal(
    respecify(path.join(dir, "src"), "move", "a.js", "b.js", "../lib").stdout,
    "1 file edited, 2 files moved.\n",
  );
  git("add", ".");
  assert.equal(
    git("diff", "--cached", "-M", "--name-status", before),
    "R100\tsrc/a.js\tlib/a.js\nR100\tsrc/b.js\tlib/b.js\nM\tmain.js\n",
  );
  assert.equal(readFile(dir, "main.js"), "import './lib/a.js';");
});

test("a folder that is named from beside it goes when it is emptied", () => {
  const dir = createTree({ "package.json": {}, "here/a.js": "", "old/b.js": "" });
  assert.equal(respecify(path.join(dir, "here"), "move", "../old", "../new").status, 0);
  assert.deepEqual(fs.readdirSync(dir).sort(), ["here", "new", "package.json"]);
});

test("a swap from --map is done once, wherever it is killed", () => {
  const files = {
    "a.js": "import './b.js'; // a",
    "b.js": "// b",
    "map.json": '\ufeff{ "a.js": "b.js", "b.js": "a.js" }',
  };
  const args = ["move", "--map", "map.json"];
  for (let step = 1; ; step += 2) {
    const dir = createTree(files);
    const preload = path.join(ROOT, "test/files/inject-fault.cjs");
    const { signal } = node(dir, ["--require", preload, BIN, ...args], { env: { ...process.env, KILL_AT: step } });
    if (signal) assert.equal(respecify(dir, ...args).status, 0);
    assert.deepEqual(readTree(dir, "utf8"), { ...files, "a.js": "// b", "b.js": "import './a.js'; // a" });
    if (!signal) return assert.ok(step > 10);
  }
});

test("refusals leave the tree untouched", () => {
  const dir = createTree({
    "x/a.js": "",
    "y/a.js": "",
    "bad.vue": "<p/>\n<script>import './x/a';\n'open</script>",
    "map.json": "[1]",
  });
  const outside = createTree();
  fs.symlinkSync(outside, path.join(dir, "out"), "junction");
  const before = readTree(dir);
  for (const [line, message] of [
    ["x/a.js", /source and a destination/],
    ["x/a.js z.js", /bad\.vue:3.*--exclude/],
    ["x/a.js y --exclude bad.vue", /x\/a\.js cannot become y\/a\.js/],
    ["x/a.js y/a.js z --exclude bad.vue", /Both x\/a\.js and y\/a\.js/],
    ["x/a.js out --exclude bad.vue", /outside/],
    ["x/aa.js z.js", /Did you mean "x\/a\.js"/],
    ["x x/z", /into itself/],
    ["*/*.ts z", /No file matches/],
    ["*/a.js {nmae}.js", /Did you mean \{name\}/],
    ["q.js z.js --already-moved", /no such file/],
    ["--map map.json", /pair of paths/],
  ]) {
    const { status, stderr } = respecify(dir, "move", ...line.split(" "));
    assert.equal(status, 2, line);
    assert.match(stderr, message);
    assert.deepEqual([readTree(dir), readTree(outside)], [before, {}]);
  }
});
