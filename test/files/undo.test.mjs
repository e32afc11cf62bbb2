import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fix, move, toEsm, undo } from "babel-plugin-respecify/api";
import fc from "fast-check";
import { runPlan } from "../../dist/esm/files/run.mjs";
import { BIN, node, respecify } from "../support/run.mjs";
import { createTree, readFile, writeFiles } from "../support/tree.mjs";

const PROJECT = {
  "package.json": { type: "module" },
  "lib/rate.js": "\ufeffexport const rate = 2;\r\n",
  "lib/tax.js": "import './rate.js';\n",
  "main.js": "import { rate } from './lib/rate.js';\nconsole.log(rate);\n",
};
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

/** Every name, with its mode and its bytes or its link. */
function snapshot(dir, folder = dir) {
  return fs
    .readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const file = path.join(folder, name);
      const entry = fs.lstatSync(file);
      const content = entry.isFile()
        ? fs.readFileSync(file, "latin1")
        : entry.isSymbolicLink() && fs.readlinkSync(file);
      return [[path.relative(dir, file), entry.mode, content], ...(entry.isDirectory() ? snapshot(dir, file) : [])];
    });
}

function withOwnCache(t) {
  const shared = process.env.XDG_CACHE_HOME;
  t.after(() => (process.env.XDG_CACHE_HOME = shared));
  return path.join((process.env.XDG_CACHE_HOME = createTree()), "respecify/undo");
}

test("a move comes back with every byte, mode and folder, once", async () => {
  const cwd = createTree(PROJECT);
  fs.chmodSync(path.join(cwd, "lib/tax.js"), 0o751);
  fs.chmodSync(path.join(cwd, "lib"), 0o750);
  fs.mkdirSync(path.join(cwd, "core"));
  const before = snapshot(cwd);
  await move(
    [
      ["lib/rate.js", "core/deep/tariff.js"],
      ["lib/tax.js", "tax.js"],
    ],
    { cwd },
  );
  const moved = snapshot(cwd);
  const dry = JSON.parse(respecify(cwd, "undo", "--dry", "--json").stdout);
  assert.deepEqual(dry.changes.map(({ type }) => type).sort(), ["edit", "move", "move"]);
  assert.deepEqual(snapshot(cwd), moved);
  await undo({ cwd: path.join(cwd, "core") });
  assert.deepEqual(snapshot(cwd), before);
  const again = respecify(cwd, "undo");
  assert.deepEqual([again.status, /nothing to take back/.test(again.output)], [0, true]);
});

test("folders that moved as a whole come back, and a private folder stays private", async () => {
  const cwd = createTree({
    ...PROJECT,
    "lib/package.json": {},
    "lib/node_modules/dep/index.js": "",
    "lib/keys/a.pem": "",
  });
  fs.mkdirSync(path.join(cwd, "lib/uploads"));
  fs.chmodSync(path.join(cwd, "lib/keys"), 0o700);
  const [before, inside] = [snapshot(cwd), snapshot(path.join(cwd, "lib"))];
  await move([["lib", "packages/core"]], { cwd });
  assert.deepEqual(snapshot(path.join(cwd, "packages/core")), inside);
  await undo({ cwd });
  assert.deepEqual(snapshot(cwd), before);

  await move([["lib", "core"]], { cwd });
  writeFiles(cwd, { "lib/uploads/new.png": "new", "core/node_modules/more/index.js": "more" });
  assert.deepEqual(codesOf(await undo({ cwd })), ["undoing", "changed-since-run"]);
  assert.deepEqual(fs.readdirSync(path.join(cwd, "core")), ["uploads"]);
  assert.equal(readFile(cwd, "lib/uploads/new.png") + readFile(cwd, "lib/node_modules/more/index.js"), "newmore");
});

test("to-esm and fix --src come back; a plain fix is not recorded, and hides no earlier run", async () => {
  const cwd = createTree({
    "package.json": { name: "a" },
    "a.js": "exports.a = require('./b');",
    "b.js": "exports.b = 1;",
  });
  const before = snapshot(cwd);
  await toEsm({ cwd, input: "." });
  writeFiles(cwd, { "dist/a.mjs": "import './b';", "dist/b.mjs": "" });
  await fix({ cwd, target: "dist" });
  await undo({ cwd });
  assert.equal(readFile(cwd, "dist/a.mjs"), "import './b.mjs';");
  fs.rmSync(path.join(cwd, "dist"), { recursive: true });
  assert.deepEqual(snapshot(cwd), before);

  writeFiles(cwd, { "src/a.ts": "import './b';", "src/b.ts": "" });
  assert.equal((await fix({ cwd, src: "src" })).changes.length, 1);
  await undo({ cwd });
  assert.equal(readFile(cwd, "src/a.ts"), "import './b';");
});

test("what fix overwrote comes back, though other output was built again since", async () => {
  const cwd = createTree({
    "package.json": {},
    "dist/a.js": "export {};",
    "dist/b.js": "export {};",
    "dist/a.mjs": "// by hand",
  });
  await fix({ cwd, target: "dist", ext: ".mjs", overwrite: true });
  writeFiles(cwd, { "dist/b.mjs": "// rebuilt" });
  await undo({ cwd });
  assert.deepEqual([readFile(cwd, "dist/a.mjs"), readFile(cwd, "dist/b.mjs")], ["// by hand", "// rebuilt"]);
});

test("a later edit, removal or new file is named and kept; --force sets it aside", async () => {
  for (const [change, name] of [
    [(cwd) => fs.appendFileSync(path.join(cwd, "main.js"), "// later"), "main.js"],
    [(cwd) => fs.appendFileSync(path.join(cwd, "rate.js"), "// later"), "rate.js"],
    [(cwd) => fs.rmSync(path.join(cwd, "rate.js")), "rate.js"],
    [(cwd) => writeFiles(cwd, { "lib/rate.js": "// later" }), "lib/rate.js"],
  ]) {
    const cwd = createTree(PROJECT);
    await move([["lib/rate.js", "rate.js"]], { cwd });
    change(cwd);
    const changed = snapshot(cwd);
    const { diagnostics } = await undo({ cwd }).catch((error) => error);
    assert.deepEqual(
      diagnostics.map(({ code, file }) => [code, file]),
      [["changed-since-run", path.join(cwd, name)]],
    );
    assert.deepEqual(snapshot(cwd), changed);

    await undo({ cwd, force: true });
    assert.equal(readFile(cwd, "main.js"), PROJECT["main.js"]);
    assert.equal(String(snapshot(cwd)).includes("// later"), String(changed).includes("// later"));
  }
});

test("files that git has put back are no obstacle", async () => {
  const cwd = createTree(PROJECT);
  const before = snapshot(cwd);
  await move([["lib/rate.js", "rate.js"]], { cwd });
  writeFiles(cwd, PROJECT);
  await undo({ cwd });
  assert.deepEqual(snapshot(cwd), before);
});

test("any plan that the writer takes comes back", async () => {
  const name = fc.constantFrom("a", "b", "c", "d/a", "d/b", "e/f/a", "a/b", "link");
  const text = fc.constantFrom("same", "other", "");
  const type = fc.constantFrom("edit", "create", "move", "rewrite", "copy", "remove", "chmod");
  let accepted = 0;
  const property = fc.asyncProperty(
    fc.array(fc.tuple(type, name, name, text), { minLength: 1, maxLength: 4 }),
    async (steps) => {
      const cwd = createTree({ "package.json": {}, a: "same", b: "same", "d/a": "third" });
      fs.chmodSync(path.join(cwd, "b"), 0o700);
      fs.symlinkSync("nowhere", path.join(cwd, "link"));
      const before = snapshot(cwd);
      const toOperation = ([kind, one, other, content]) => {
        const [from, file, after] = [path.join(cwd, one), path.join(cwd, other), Buffer.from(content)];
        if (kind === "edit") return { type: kind, file, before: fs.readFileSync(file), after };
        if (kind === "chmod") return { ...toOperation(["edit", one, other, content]), mode: 0o755 };
        if (kind === "rewrite")
          return { type: "move", from, file, before: fs.readFileSync(from), after, overwrite: true };
        if (kind === "create") return { type: kind, file, after, overwrite: true };
        return kind === "remove" ? { type: kind, file } : { type: kind, from, file, overwrite: true };
      };
      const makePlan = () => ({ operations: steps.map(toOperation), diagnostics: [] });
      if (await runPlan({ cwd }, { id: "any", makePlan, undoable: () => true }).catch(() => false)) accepted++;
      await undo({ cwd });
      assert.deepEqual(snapshot(cwd), before);
    },
  );
  await fc.assert(property, { seed: 22, numRuns: 300 });
  assert.ok(accepted > 50, String(accepted));
});

test("the record is private, old ones go, and one that cannot be written stops nothing", async (t) => {
  const folder = withOwnCache(t);
  writeFiles(folder, { "old.json": "", "recent.json": "" });
  fs.utimesSync(path.join(folder, "old.json"), 0, 0);
  const cwd = createTree(PROJECT, "app");
  await move([["main.js", "start.js"]], { cwd });
  const [record, ...others] = fs.readdirSync(folder).sort();
  assert.deepEqual([fs.statSync(path.join(folder, record)).mode & 0o777, others], [0o600, ["recent.json"]]);

  const env = { ...process.env, XDG_CACHE_HOME: path.join(cwd, "package.json") };
  const { status, stderr } = node(cwd, [BIN, "move", "start.js", "go.js"], { env });
  assert.deepEqual(
    [status, /cannot take this run back/.test(stderr), fs.existsSync(path.join(cwd, "go.js"))],
    [0, true, true],
  );
});

test("a stored record of version 1 opens; a damaged one or one of another version is refused", async (t) => {
  const folder = withOwnCache(t);
  const cwd = createTree({ "package.json": {}, "a.js": "" }, "app");
  await move([["a.js", "b.js"]], { cwd });
  writeFiles(cwd, { "main.js": "new" });
  const [name] = fs.readdirSync(folder);
  assert.match(name, /^app-[\da-f]+\.json$/);
  const at = (file) => path.join(cwd, file);
  const stored = {
    version: 1,
    id: ':["move"]',
    root: cwd,
    roots: [cwd],
    paths: [
      { file: at("old/a.js"), before: "0-2166136261", mode: 33188, movedTo: at("b.js") },
      { file: at("b.js"), after: "0-2166136261" },
      { file: at("main.js"), before: "3-3391150127", after: "3-3568390046", content: "b2xk", mode: 33188 },
    ],
    folders: [{ folder: at("old"), mode: 16872 }],
  };
  for (const content of ["{", { ...stored, version: 2 }, { ...stored, paths: [{}] }]) {
    writeFiles(folder, { [name]: content });
    await assert.rejects(undo({ cwd }), { code: "bad-undo-record" });
  }
  writeFiles(folder, { [name]: stored });
  assert.deepEqual(codesOf(await undo({ cwd })), ["undoing"]);
  assert.deepEqual(
    [readFile(cwd, "main.js"), readFile(cwd, "old/a.js"), fs.statSync(at("old")).mode],
    ["old", "", 16872],
  );
});
