import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { move } from "babel-plugin-respecify/api";
import { expectMarked, expectMove } from "./support.mjs";

test("dry returns the edits", async () => {
  const { cwd, changes } = await expectMove(
    { "a.js": "", "m.js": "import './a';" },
    { "a.js": "b.js" },
    {},
    { dry: true },
  );
  assert.deepEqual(changes, [
    { type: "move", file: path.join(cwd, "b.js"), from: path.join(cwd, "a.js") },
    { type: "edit", file: path.join(cwd, "m.js"), before: "import './a';", after: "import './b';" },
  ]);
});

test("include, exclude and ignore", async () => {
  const files = { "a.js": "import './m';", "m.js": "import './«a|x/a»';", "n.js": "import './a';" };
  await expectMarked(files, { "a.js": "x/a.js" }, { include: /^m/, warnings: ["not-updated x/a.js"] });
  await expectMarked(files, { "a.js": "x/a.js", "gone.js": "z.js" }, { exclude: "n.js", ignore: ["a.js", /gone/] });
});

test("alreadyMoved repairs, and a second time changes nothing", async () => {
  const files = {
    "package.json": '{"main":"ui/a.js"}',
    "v/ui/a.js": "import '../b'; import './c';",
    "v/ui/c.js": "",
    "lib/b.js": "",
    "m.js": "import './ui/a'; import './b'; import './lib/b';",
  };
  const renames = [
    ["ui", "v/ui"],
    ["b.js", "lib"],
  ];
  const changed = {
    "package.json": '{"main":"v/ui/a.js"}',
    "v/ui/a.js": "import '../../lib/b'; import './c';",
    "m.js": "import './v/ui/a'; import './lib/b'; import './lib/b';",
  };
  const { cwd } = await expectMove(files, renames, changed, { alreadyMoved: true });
  assert.deepEqual((await move(renames, { cwd, alreadyMoved: true })).changes, []);
});

test("a graph explains a bundler's aliases and other types of file", async () => {
  const files = {
    "src/ui/a.js": "",
    "m.js": "import 'App/ui/«a|x/a»'; import 'ui/«a|x/a».js';",
    "p.pug": "include './src/ui/«a|x/a»'",
  };
  const edges = [
    ["m.js", "App/ui/a"],
    ["m.js", "ui/a.js"],
    ["p.pug", "./src/ui/a"],
  ];
  const dependents = { "src/ui/a.js": edges.map(([id, userRequest]) => ({ id, userRequest })) };
  const dependencies = new Map(
    ["m.js", "p.pug"].map((file) => [
      file,
      edges.filter(([id]) => id === file).map(([, userRequest]) => ({ id: "src/ui/a.js", userRequest })),
    ]),
  );
  for (const graph of [{ dependents }, { dependencies }])
    await expectMarked(files, { "src/ui/a.js": "src/ui/x/a.js" }, { graph });
});

test("additionalRequests and optimize", () =>
  expectMarked(
    { "a.js": "", "m.js": "import '«./a|b.js from m.js for ./a»'; import '«old|new»'; load('«plug|in»');" },
    { "a.js": "b.js" },
    {
      additionalRequests: { "m.js": { old: "new", plug: "in", absent: "x" } },
      optimize: (target, importer, { request }) =>
        `${path.basename(target)} from ${path.basename(importer)} for ${request}`,
      warnings: ["not-followed m.js"],
    },
  ));

const includes = {
  when: (file) => file.endsWith(".tpl"),
  use: {
    parse: (text) => [...text.matchAll(/(?<=^use )\S+/gm)],
    walk: (matches, visit) =>
      matches.forEach(({ 0: value, index }) => visit({ value, start: index, end: index + value.length })),
  },
};

test("a parser adds a type of content", () =>
  expectMarked(
    { "a.js": "", "p.tpl": "use «./a|../b»\nnot ./a" },
    { "a.js": "b.js", "p.tpl": "x/p.tpl" },
    { parsers: [includes], warnings: ["stale-path x/p.tpl:2:5"] },
  ));

test("a mod edits lines, or returns text", async () => {
  const apply = ({ file, lines, walk, requests, follow, stats, originals, renamed }) => {
    assert.equal(renamed[originals[file]], file);
    assert.deepEqual(requests, { x: "y" });
    walk(({ value }) => (lines[1] = `use ${follow(value)}`));
    stats.warnings.push("Look.");
  };
  await expectMarked(
    { "a.js": "", "p.tpl": "top\r\nuse «.|..»/a\n«end|END»" },
    { "p.tpl": "x/p.tpl" },
    {
      parsers: [includes],
      additionalRequests: { "p.tpl": { x: "y" } },
      mods: [
        { when: includes.when, apply },
        { when: includes.when, apply: ({ text }) => text.replace("end", "END") },
      ],
      warnings: ["mod-warning x/p.tpl"],
    },
  );
});

test("bad arguments are named", async () => {
  await assert.rejects(move(["a", "b"]), /renames\[0\]/);
  await assert.rejects(move([], { exlude: "a" }), /`exclude`/);
  await assert.rejects(move([], { parsers: [{ when() {}, use: {} }] }), /parsers\[0\]\.use\.parse/);
});
