import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { move } from "babel-plugin-respecify/api";
import { BIN, node, respecify } from "../support/run.mjs";
import { createTree, readTree, ROOT, writeFiles } from "../support/tree.mjs";
import { expectMarked, expectMove } from "./support.mjs";

const A = { "src/a.js": "src/x/a.js" };

test("the alias option and flag", async () => {
  const files = { "src/a.js": "", "src/b.js": "import '~/«|x/»a';" };
  await expectMarked(files, A, { alias: { "~": "./src" } });
  await expectMarked(
    { ...files, "src/b.js": "import '~/a';" },
    { src: "lib" },
    { alias: { "~": "./src" }, warnings: ["not-followed"] },
  );
  const dir = createTree({ ...files, "src/b.js": "import '~/a';" });
  assert.equal(respecify(dir, "move", "src/a.js", "src/c.js", "--alias", "~=src").stderr, "");
  assert.equal(readTree(dir)["src/b.js"], "import '~/c';");
});

test("the config file gives alias and exclude, from any folder below it", async () => {
  const files = { "src/a.js": "", "src/b.js": "import '~/a';", "fixtures/c.js": "import '../src/a'; `" };
  for (const config of [
    { alias: { "~": "./src" }, exclude: "fixtures" },
    { ext: ".mjs", move: { alias: { "~": "./src" }, exclude: ["fixtures"] } },
  ]) {
    const dir = createTree({ ...files, "package.json": {}, "respecify.config.json": config });
    assert.deepEqual((await move([["a.js", "z.js"]], { cwd: path.join(dir, "src") })).diagnostics, []);
    assert.equal(readTree(dir)["src/b.js"], "import '~/z';");
    await assert.rejects(move([["src/z.js", "src/a.js"]], { cwd: dir, config: "none.json" }), {
      code: "invalid-config",
    });
  }
});

test("what a config file says to other commands changes no move", async () => {
  const files = (config, specifier = "./«|x/»a") => ({
    ...config,
    "src/a.js": "",
    "src/a.test.js": `import '${specifier}';`,
  });
  const forFix = { target: "dist", include: "dist", exclude: "**/*.test.js", dry: true, cwd: "dist" };
  await expectMarked(files({ "respecify.config.json": forFix }), A);
  await expectMarked(files({ "respecify.config.cjs": "require('not-installed');" }), A, {
    warnings: ["invalid-config"],
  });
  await expectMarked(files({ "respecify.config.json": { exclude: "**/*.test.js" } }), A, { config: false });
  await expectMarked(files({ "respecify.config.json": { exclude: "**/*.test.js" } }, "./a"), A, {
    warnings: ["not-updated src/a.test.js"],
  });
});

test("a destination without an extension is a folder, unless the file can do without one", async () => {
  const files = { "a.ts": "", "b.css": "", "cli.js": "#!/usr/bin/env node", "LICENSE.md": "", "rc.json": "{}" };
  const renames = {
    "a.ts": "helpers",
    "b.css": "styles",
    "cli.js": "bin/cli",
    "LICENSE.md": "LICENSE",
    "rc.json": ".toolrc",
  };
  const places = ["helpers/a.ts", "styles/b.css", "bin/cli", "LICENSE", ".toolrc"];
  const changed = Object.entries(files).flatMap(([name, text], index) => [
    [name, null],
    [places[index], text],
  ]);
  const { cwd } = await expectMove(files, renames, Object.fromEntries(changed));
  await assert.rejects(move([["helpers/a.ts", "**/*.ts"]], { cwd }), { code: "invalid-move", message: /is a glob/ });
});

test("names with braces", async () => {
  const { cwd } = await expectMove(
    { "a.js": "", "{id}.js": "", "c.js": "", "d.js": "", "t/{name}/x.js": "" },
    { "a.js": "lib/{{slug}}.js", "{id}.js": "lib/{id}.js", "c.js": "t/{name}/c.js", "d.js": "{{{name}}}-{name}.js" },
    {
      "a.js": null,
      "{id}.js": null,
      "c.js": null,
      "d.js": null,
      "lib/{slug}.js": "",
      "lib/{id}.js": "",
      "t/{name}/c.js": "",
      "{{name}}-d.js": "",
    },
  );
  await assert.rejects(move([["t/{name}/c.js", "{page}.js"]], { cwd }), /write \{\{page\}\}/);
});

test("a map file may have comments, and a mistake in it names the file and the key", () => {
  const dir = createTree({ "a.js": "", "b.js": "" });
  const run = (text) => {
    writeFiles(dir, { "moves.json": text });
    return respecify(dir, "move", "--map", "moves.json");
  };
  assert.match(run('{\n"a.js": "c.js",\n"b.js": 3 }').stderr, /moves\.json:3:9: .*"b\.js"/);
  assert.match(run('[["a.js", "c.js"],\n["bb.js", "d.js"]]').stderr, /moves\.json:2:1: .*"bb\.js".*Did you mean/);
  assert.match(run('{ "a.js" "c.js" }').stderr, /moves\.json:1:10: .*not valid JSON/);
  assert.equal(run('{ // why\n"a.js": "c.js", }').output, "1 file moved.\n");
});

test("where letter case is ignored, paths are taken as the disk spells them", () => {
  const dir = createTree({
    "package.json": {},
    "src/util/a.js": "",
    "src/ui/b.js": "",
    "main.js": "import './src/util/a.js'; import './src/ui/b.js';",
  });
  const run = (...args) =>
    node(dir, ["--require", path.join(ROOT, "test/support/ignore-case.cjs"), BIN, "move", ...args]);
  for (const args of [
    ["SRC/Util", "Src/tools"],
    ["src/Tools/*.js", "SRC/UI"],
    ["Src/ui/B.js", "Src/ui/C.js"],
    ["SRC/ui/C.js", "SRC/ui/c.js"],
  ]) {
    const { status, stderr } = run(...args);
    assert.deepEqual([status, stderr], [0, ""]);
  }
  assert.deepEqual(readTree(dir), {
    "package.json": "{}",
    "src/ui/a.js": "",
    "src/ui/c.js": "",
    "main.js": "import './src/ui/a.js'; import './src/ui/c.js';",
  });
});

test("a path that a shell would expand is not written into a script", async () => {
  const manifest = (word) => JSON.stringify({ scripts: { start: `node ${word}` } });
  const files = { "package.json": manifest("src/a.js"), "src/a.js": "" };
  const moved = (to) => ({ "src/a.js": null, [to]: "" });
  for (const to of ["src/$id.js", "src/`id`.js", 'src/"a".js'])
    await expectMove(files, { "src/a.js": to }, moved(to), { warnings: ["not-followed package.json"] });
  const spaced = { ...moved("src/a b.js"), "package.json": manifest('"src/a b.js"') };
  await expectMove(files, { "src/a.js": "src/a b.js" }, spaced);
});

test("inherited rootDirs start at the config that states them", () =>
  expectMarked(
    {
      "config/base.json": { compilerOptions: { rootDirs: ["../src", "../generated"] } },
      "tsconfig.json": { extends: "./config/base.json" },
      "src/main.ts": "import './«|x/»schema';",
      "generated/schema.ts": "",
    },
    { "generated/schema.ts": "generated/x/schema.ts" },
  ));
