import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { runPlan } from "../../dist/esm/files/run.mjs";
import { createTree, readFile, readTree, ROOT } from "../support/tree.mjs";

const namesIn = (dir) => fs.readdirSync(dir, { recursive: true }).sort();
const move = (from, file, more) => ({ type: "move", from, file, ...more });
const edit = (file, before, after) => ({ type: "edit", file, before, after });
const create = (file, after, more) => ({ type: "create", file, after, ...more });

/** Takes operations with relative paths and text. */
function run(cwd, operations, { dry, ...job } = {}) {
  const convert = ([key, value]) => {
    if (["file", "from", "modeFrom"].includes(key)) return [key, path.resolve(cwd, value)];
    return [key, key === "before" || key === "after" ? Buffer.from(value) : value];
  };
  const plan = {
    diagnostics: [],
    operations: operations.map((step) => Object.fromEntries(Object.entries(step).map(convert))),
  };
  return runPlan({ cwd, dry }, { id: "test", makePlan: () => plan, ...job });
}

test("any mapping of files to free or freed names is carried out", async () => {
  const name = fc.array(fc.constantFrom("a", "b", "A"), { minLength: 1, maxLength: 3 }).map((parts) => parts.join("/"));
  const layout = fc
    .uniqueArray(name, { minLength: 1, maxLength: 7 })
    .map((names) => names.filter((one) => !names.some((other) => other.startsWith(`${one}/`))));
  const property = fc.asyncProperty(layout, layout, fc.boolean(), async (sources, targets, rewrites) => {
    const pairs = sources.slice(0, targets.length).map((source, index) => [source, targets[index]]);
    const dir = createTree(Object.fromEntries(pairs.map(([source]) => [source, source])));
    await run(
      dir,
      pairs.map(([from, to]) => move(from, to, rewrites && { before: from, after: `${from}!` })),
    );
    const expected = createTree(Object.fromEntries(pairs.map(([from, to]) => [to, rewrites ? `${from}!` : from])));
    assert.deepEqual([namesIn(dir), readTree(dir)], [namesIn(expected), readTree(expected)]);
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
});

for (const [label, code, operations] of [
  ["an existing destination", "collision", [move("a", "b")]],
  ["two sources for one destination", "collision", [move("a", "c"), move("b", "c")]],
  ["one source used twice", "collision", [move("a", "c"), edit("a", "a", "x")]],
  ["a file where a folder is needed", "collision", [move("a", "b/a")]],
  ["a folder where a file is to go", "collision", [create("d", "x", { overwrite: true })]],
  ["a path that is to be file and folder", "collision", [move("a", "c"), move("b", "c/b")]],
  ["a file changed since it was read", "changed-on-disk", [edit("a", "old", "x")]],
  ["a missing source", "changed-on-disk", [move("z", "y")]],
  ["a path outside the project", "outside-project", [move("a", "../a")]],
]) {
  test(`refuses ${label}, also in a dry run`, async () => {
    const files = { a: "a", b: "b", "d/e": "e" };
    const dir = createTree(files);
    for (const dry of [true, false])
      await assert.rejects(run(dir, [create("new", "x"), ...operations], { dry }), { code });
    assert.deepEqual(readTree(dir), files);
  });
}

test("a dry run reports the changes and touches nothing", async () => {
  const dir = createTree({ a: "\ufeffé" });
  const { mtimeMs } = fs.statSync(dir);
  const { changes } = await run(dir, [edit("a", "\ufeffé", "\ufeffè")], { dry: true });
  assert.deepEqual(changes, [{ type: "edit", file: path.join(dir, "a"), before: "é", after: "è" }]);
  assert.equal(fs.statSync(dir).mtimeMs, mtimeMs);
});

test("overwriting with the same bytes is no change", async () => {
  const dir = createTree({ a: "1", b: "1", c: "2", d: "3", e: "4" });
  const overwrite = { overwrite: true };
  const copy = (file) => ({ type: "copy", from: "a", file, ...overwrite });
  const { changes } = await run(dir, [copy("b"), copy("c"), move("d", "e", overwrite)]);
  assert.deepEqual(
    changes.map(({ file }) => path.basename(file)),
    ["c", "e"],
  );
  assert.deepEqual(readTree(dir), { a: "1", b: "1", c: "1", e: "3" });
});

test("modes stay", { skip: process.platform === "win32" }, async () => {
  const dir = createTree({ a: "a", b: "b" });
  fs.chmodSync(path.join(dir, "a"), 0o777);
  fs.chmodSync(path.join(dir, "b"), 0o400);
  await run(dir, [
    edit("a", "a", "x"),
    move("b", "c", { before: "b", after: "y" }),
    create("d", "z", { modeFrom: "a" }),
  ]);
  assert.deepEqual(
    ["a", "c", "d"].map((name) => fs.statSync(path.join(dir, name)).mode & 0o777),
    [0o777, 0o400, 0o777],
  );
});

test("links move as links, and lead no write out of the tree unless the user named the place", async () => {
  const outside = createTree({ x: "x" });
  const dir = createTree({ a: "a" });
  fs.symlinkSync(outside, path.join(dir, "out"), "junction");
  fs.symlinkSync(path.join(outside, "x"), path.join(dir, "x"));
  for (const operation of [edit("out/x", "x", "y"), edit("x", "x", "y"), move("a", "out/new/a")]) {
    await assert.rejects(run(dir, [operation]), { code: "outside-project", message: /symbolic link/ });
  }
  await run(dir, [move("x", "y"), edit("out/x", "x", "z")], { roots: ["out"] });
  assert.ok(fs.lstatSync(path.join(dir, "y")).isSymbolicLink());
  assert.deepEqual(readTree(outside), { x: "z" });
});

test("a named root outside the project need not exist yet", async () => {
  const dir = createTree();
  await run(dir, [create("../far/out/a", "a")], { roots: ["../far/out"] });
  assert.deepEqual(readTree(path.dirname(dir)), { "far/out/a": "a" });
});

test("runs in one process, from different folders of a project, take turns", async () => {
  const dir = createTree({ "package.json": {}, "sub/package.json": {}, count: "0" });
  const file = path.join(dir, "count");
  async function makePlan() {
    const before = fs.readFileSync(file);
    await new Promise((resolve) => setTimeout(resolve, 20));
    return { diagnostics: [], operations: [edit(file, before, Buffer.from(String(Number(before) + 1)))] };
  }
  await Promise.all([".", "sub", ".", "sub"].map((cwd) => runPlan({ cwd: path.join(dir, cwd) }, { id: "", makePlan })));
  assert.deepEqual(readTree(dir), { count: "4", "package.json": "{}", "sub/package.json": "{}" });
});

test("a living process keeps the lock, and a dead one loses it", async () => {
  const dir = createTree({ a: "a" });
  const script = `require(process.argv[1]).runPlan({}, { id: "", makePlan: () => new Promise(() => {
    console.log("locked"); setInterval(() => {}, 1000); }) })`;
  const holder = spawn(process.execPath, ["-e", script, path.join(ROOT, "dist/cjs/files/run.cjs")], { cwd: dir });
  try {
    await once(holder.stdout, "data");
    await assert.rejects(run(dir, [move("a", "b")], { patience: 100 }), { code: "locked" });
    assert.equal(readFile(dir, "a"), "a");
  } finally {
    holder.kill("SIGKILL");
  }
  await run(dir, [move("a", "b")]);
  assert.deepEqual(namesIn(dir), ["b"]);
});

test("an error in planning passes through and releases the lock", async () => {
  const dir = createTree();
  await assert.rejects(run(dir, [], { makePlan: () => Promise.reject(new RangeError("mine")) }), RangeError);
  assert.deepEqual(namesIn(dir), []);
});
