import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { build, check, fix, move, toEsm } from "babel-plugin-respecify/api";
import { BIN, node, respecify } from "../support/run.mjs";
import { createTree, linkInstalled, readFile, writeFiles } from "../support/tree.mjs";

const WARNS = { "package.json": { type: "module" }, "dist/a.css": "", "dist/main.js": 'import "./a.css";\n' };
const configured = (config, files = WARNS) => createTree({ ...files, "respecify.config.json": config });
const levelsOf = ({ diagnostics }) => diagnostics.map(({ severity, code }) => `${severity} ${code}`);

test("one file serves every command, and a section wins over the top level", async () => {
  const cwd = configured(
    {
      entries: true,
      conditions: ["dev"],
      platforms: ["ios"],
      target: "nowhere",
      fix: { target: "lib" },
      check: { target: "." },
    },
    {
      "package.json": { name: "a", type: "module", exports: "./index.js" },
      "index.js": "export {};",
      "lib/a.js": "import './b'; import './c';",
      ...Object.fromEntries(["b.js", "b.ios.js", "c.js"].map((name) => [`lib/${name}`, "export {};"])),
    },
  );
  assert.deepEqual(levelsOf(await check({ cwd })), []);
  await fix({ cwd });
  assert.equal(readFile(cwd, "lib/a.js"), "import './b'; import './c.js';");
});

test("severity turns a code off, up or down, and strict counts what is left", async () => {
  const checked = async (config, options) =>
    levelsOf(await check({ cwd: configured(config), target: "dist", ...options }));
  assert.deepEqual(await checked({}), ["warning not-a-module"]);
  assert.deepEqual(await checked({}, { strict: true }), ["error not-a-module"]);
  assert.deepEqual(await checked({ check: { strict: true } }), ["error not-a-module"]);
  assert.deepEqual(await checked({ strict: true }), ["info strict-not-applied", "warning not-a-module"]);
  assert.deepEqual(await checked({ severity: { "not-a-module": "error" } }), ["error not-a-module"]);
  assert.deepEqual(await checked({ severity: { "not-a-module": "off" } }, { strict: true }), []);

  const files = { "package.json": { type: "module" }, "dist/a.js": "import './b'; import './gone';", "dist/b.js": "" };
  assert.equal((await fix({ cwd: configured({ strict: true }, files), target: "dist" })).changes.length, 0);
  const quiet = await fix({
    cwd: configured({ strict: true, severity: { unresolved: "off" } }, files),
    target: "dist",
  });
  assert.deepEqual([quiet.changes.length, quiet.diagnostics], [1, []]);
});

test("severity and strict reach build, move and to-esm", async () => {
  const cwd = configured(
    {},
    {
      "package.json": { name: "a", type: "module" },
      "babel.config.json": {},
      "src/a.css": "",
      "src/index.js": 'import "./a.css";',
    },
  );
  linkInstalled(cwd, "@babel");
  assert.ok(levelsOf(await build({ cwd, strict: true })).includes("error not-a-module"));

  const severity = { "stale-path": "error", "todo-engines": "off", "computed-require": "error" };
  const files = {
    "package.json": { name: "a" },
    "lib/a.js": "exports.a = (n) => require(n);",
    "NOTES.txt": "See lib/a.js",
  };
  assert.deepEqual(levelsOf(await move([["lib/a.js", "b.js"]], { cwd: configured({ severity }, files) })), [
    "error stale-path",
  ]);
  const converted = await toEsm({ cwd: configured({ severity }, files), input: "." });
  assert.ok(levelsOf(converted).includes("error computed-require"));
  assert.deepEqual(converted.todo, []);
});

test("a mistake in the config file gets the nearest right word, and a refusal cannot be turned off", async () => {
  for (const [config, message] of [
    [{ severity: { "not-a-modul": "off" } }, /The nearest is "not-a-module"/],
    [{ severity: { collision: "off" } }, /severity is fixed/],
    [{ severity: { unresolved: "loud" } }, /"off" or "warning" or "error"/],
    [{ sourcemaps: false }, /The nearest valid key is `sourceMap`\.$/],
    [{ build: { formats: "esm" } }, /`build.formats` is unknown/],
  ])
    await assert.rejects(check({ cwd: configured(config), target: "dist" }), { code: "invalid-option", message });
});

test("a config file in TypeScript is loaded where Node can, and reported where it cannot", async () => {
  const cwd = createTree({ "package.json": { type: "module" }, "dist/a.js": "export {};" });
  writeFiles(cwd, { "respecify.config.ts": 'const ext: string = ".mjs";\nexport default { ext };' });
  const result = await fix({ cwd, target: "dist" });
  const expected = process.features.typescript ? [["a.mjs"], []] : [["a.js"], ["warning config-not-loaded"]];
  assert.deepEqual([fs.readdirSync(path.join(cwd, "dist")), levelsOf(result)], expected);
});

test("--reporter github escapes names and messages, and starts paths at the checkout", () => {
  const top = createTree({ "app/package.json": { type: "module" }, "app/dist/a,b.js": '\nimport "./50%25 gone.js";' });
  const env = { ...process.env, GITHUB_WORKSPACE: top };
  const { status, stdout } = node(path.join(top, "app"), [BIN, "check", "dist", "--reporter", "github"], { env });
  assert.equal(status, 1);
  assert.match(stdout, /^::error file=app\/dist\/a%2Cb\.js,line=2,col=8,title=unresolved::"\.\/50%2525 gone\.js"/);
  assert.match(respecify(top, "check", "nowhere", "--reporter=github").stdout, /^::error .*title=missing-input::/);
  assert.match(respecify(top, "check", "--reporter", "xml").stderr, /text, json, github/);
});

test("--color and --no-color", () => {
  const cwd = createTree(WARNS);
  assert.ok(respecify(cwd, "check", "dist", "--color").stdout.includes("\x1b[33m"));
  assert.match(respecify(cwd, "check", "dist", "--no-color").stdout, /^dist\/main.js:1:8: warning/);
});
