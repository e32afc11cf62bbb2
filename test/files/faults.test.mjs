import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { undo } from "babel-plugin-respecify/api";
import { runPlan } from "../../dist/esm/files/run.mjs";
import { node } from "../support/run.mjs";
import { createTree, readFile, readTree, writeFiles } from "../support/tree.mjs";
import sample from "./sample-job.cjs";

const { FILES, runSample } = sample;
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const snapshot = (dir) => ({ names: fs.readdirSync(dir, { recursive: true }).sort(), files: readTree(dir) });
const doNothing = (cwd, job) =>
  runPlan({ cwd }, { id: "other", makePlan: () => ({ operations: [], diagnostics: [] }), ...job });

function runWith(faults, dir = createTree(FILES)) {
  const env = { ...process.env, ...faults };
  return { dir, ...node(dir, ["--require", here("inject-fault.cjs"), here("sample-job.cjs")], { env }) };
}

function stepsOf(faults, dir) {
  const STEP_LOG = path.join(createTree(), "steps.json");
  runWith({ ...faults, STEP_LOG }, dir);
  return JSON.parse(fs.readFileSync(STEP_LOG, "utf8"));
}

/** What a kill at each step of one run would leave, as `[folder, step]`. A process for each would take seconds. */
function statesOf(faults, dir) {
  const STATES = createTree();
  return stepsOf({ ...faults, STATES }, dir).map((step, index) => [path.join(STATES, String(index + 1)), step]);
}

const untouched = snapshot(createTree(FILES));
const finished = snapshot(runWith({}).dir);
const steps = stepsOf({});
const numberOf = (pattern) => steps.findLastIndex((step) => pattern.test(step)) + 1;
const FIRST_CHANGE = /^rename .*tmp .*edit\.js$/;

function killedBefore(pattern) {
  const { dir, signal } = runWith({ KILL_AT: numberOf(pattern) });
  assert.equal(signal, "SIGKILL");
  return dir;
}

async function assertSurvives(dir, label) {
  const files = readTree(dir);
  assert.match(files["edit.js"], /^edit!?$/, label);
  assert.match(files["stale.js"], /^(stale|fresh)$/, label);
  assert.ok(files["old/deep/moved.js"] ?? files["new/deep/moved.js"], label);
  assert.ok(files["old/rewritten.js"] ?? files["new/rewritten.js"], label);
  const { changes, diagnostics } = await runSample(dir);
  assert.deepEqual(snapshot(dir), finished, label);
  assert.equal(changes.length, 8, label);
  assert.equal(diagnostics.at(-1).file, path.join(dir, "edit.js"), label);
}

test("the unbroken run does the job and leaves nothing else", () => {
  assert.deepEqual(finished.files, {
    "edit.js": "edit!",
    knot: "inner",
    "left.js": "right!",
    "new/deep/moved.js": "moved",
    "new/rewritten.js": "rewritten!",
    "right.js": "left",
    "stale.js": "fresh",
  });
  assert.ok(!finished.names.includes("old"));
});

test("after a kill at any step, the next run ends as an unbroken one", async () => {
  for (const [dir, step] of statesOf({})) await assertSurvives(dir, step);
  for (const pattern of [/^write/, FIRST_CHANGE, /^unlink .*\.tmp$/])
    await assertSurvives(killedBefore(pattern), pattern);
});

test("a failure at any step takes all back, unless the changes were complete", async () => {
  for (const [index, step] of steps.entries()) {
    const { dir, status, stderr } = runWith({ FAIL_AT: index + 1 });
    if (status === 0) {
      assert.ok(/^link |^unlink .*draft/.test(step) || index >= numberOf(/placing\.json .*cleaning/), step);
      await doNothing(dir);
    } else {
      assert.match(stderr, /^(write-failed|file-system) .*no space left/, step);
    }
    assert.deepEqual(snapshot(dir), status === 0 ? finished : untouched, step);
  }
});

test("a kill at any step of a rollback loses nothing", async () => {
  const FAIL_AT = numberOf(/placing\.json .*cleaning/);
  const rollback = statesOf({ FAIL_AT }).slice(FAIL_AT);
  assert.ok(rollback.length > 15);
  for (const [dir, step] of rollback) await assertSurvives(dir, step);
});

test("without backups, a failure still takes all back, and a kill on the way loses nothing", async () => {
  const UNDOABLE = "no";
  const own = stepsOf({ UNDOABLE });
  assert.equal(
    own.filter((step) => /^link /.test(step)).length,
    steps.filter((step) => /^link /.test(step)).length - 1,
  );
  const FAIL_AT = own.findLastIndex((step) => /placing\.json .*cleaning/.test(step)) + 1;
  const { dir, stderr } = runWith({ UNDOABLE, FAIL_AT });
  assert.match(stderr, /Nothing was changed/);
  assert.deepEqual(snapshot(dir), untouched);
  for (const [state, step] of statesOf({ UNDOABLE, FAIL_AT })) await assertSurvives(state, step);
});

test("undo after a kill gives back the tree as it was, however far the run had come", async () => {
  for (const KILL_AT of [
    "^link",
    "^rename .*staging.json .*clearing",
    FIRST_CHANGE.source,
    "^rename .*pending",
    "^unlink .*tmp$",
  ]) {
    const { dir, signal } = runWith({ UNDOABLE: "yes", KILL_AT });
    assert.equal(signal, "SIGKILL", KILL_AT);
    await undo({ cwd: dir });
    assert.deepEqual(snapshot(dir), untouched, KILL_AT);
  }
});

test("a kill at any step of a recovery loses nothing", async () => {
  const killed = killedBefore(/^rename \S.*right\.js .*tmp$/);
  for (const [dir, step] of statesOf({}, killed)) await assertSurvives(dir, step);
});

test("another command finishes the interrupted one first; a dry run only warns", async () => {
  const dir = killedBefore(/^rename .*tmp .*stale\.js$/);
  const halfway = snapshot(dir);
  const dry = await runPlan({ cwd: dir, dry: true }, { id: "", makePlan: () => ({ operations: [], diagnostics: [] }) });
  assert.equal(dry.diagnostics[0].code, "run-unfinished");
  assert.deepEqual(snapshot(dir), halfway);
  const { changes, diagnostics } = await doNothing(dir);
  assert.deepEqual([changes.length, diagnostics.map(({ code }) => code)], [8, ["run-resumed", "note"]]);
  assert.deepEqual(snapshot(dir), finished);
});

/** Like `git checkout .`, at a later time: files that are not in FILES stay. */
function putBack(dir, names = Object.keys(FILES)) {
  const present = readTree(dir);
  if ("knot" in present) fs.rmSync(path.join(dir, "knot"));
  for (const name of names.filter((candidate) => present[candidate] !== FILES[candidate])) {
    writeFiles(dir, { [name]: FILES[name] });
    fs.utimesSync(path.join(dir, name), new Date(), new Date(Date.now() + 1000));
  }
}

test("once the files are put back, another command clears the run away, wherever it stopped", async () => {
  for (const [dir, step] of statesOf({}).slice(numberOf(/staging\.json .*clearing/) - 1)) {
    putBack(dir);
    const { changes, diagnostics } = await doNothing(dir);
    assert.deepEqual(snapshot(dir), untouched, step);
    assert.deepEqual([changes, diagnostics.map(({ code }) => code)], [[], ["run-discarded"]], step);
  }
});

test("once the files are put back, the same command starts afresh", async () => {
  const dir = killedBefore(/placing\.json .*cleaning/);
  putBack(dir);
  const { diagnostics } = await runSample(dir);
  assert.deepEqual(snapshot(dir), finished);
  assert.deepEqual(
    diagnostics.map(({ code }) => code),
    ["run-discarded", "note"],
  );
});

test("a new file that was edited since is kept when the run is given up", async () => {
  const dir = killedBefore(/placing\.json .*cleaning/);
  putBack(dir);
  const mine = { "new/rewritten.js": "mine", "new/deep/moved.js": "mine too" };
  writeFiles(dir, mine);
  fs.utimesSync(path.join(dir, "new/rewritten.js"), new Date(), new Date(Date.now() + 1000));
  const { diagnostics } = await doNothing(dir);
  assert.deepEqual(readTree(dir), { ...FILES, ...mine });
  assert.equal(diagnostics.filter(({ code }) => code === "changed-after-interruption").length, 2);
});

test("giving a run up keeps the only copy of a file whose old name now holds something else", async () => {
  for (const [pattern, name, content] of [
    [/placing\.json .*cleaning/, "old/rewritten.js", /^rewritten/],
    [/^rename .*tmp .*right\.js$/, "right.js", /^right/],
  ]) {
    const dir = killedBefore(pattern);
    putBack(dir);
    writeFiles(dir, { [name]: "a shim" });
    const { diagnostics } = await doNothing(dir);
    const kept = Object.entries(readTree(dir)).find(([, text]) => content.test(text));
    assert.equal(diagnostics[0].code, "run-discarded");
    assert.ok(
      diagnostics.some(({ file }) => file === path.join(dir, kept[0])),
      name,
    );
    assert.equal(readFile(dir, name), "a shim");
  }
});

test("if only some files are put back, another command refuses and names the rest", async () => {
  const dir = killedBefore(/^rename .*tmp .*knot$/);
  putBack(dir, ["edit.js"]);
  const halfway = readTree(dir);
  const error = await doNothing(dir).catch((thrown) => thrown);
  assert.equal(error.code, "run-unfinished");
  assert.ok(error.diagnostics.some(({ file }) => file === path.join(dir, "left.js")));
  assert.deepEqual(
    readTree(dir),
    Object.fromEntries(Object.entries(halfway).filter(([name]) => !name.includes("-lock-"))),
  );
  putBack(dir);
  await doNothing(dir);
  assert.deepEqual(snapshot(dir), untouched);
});

test("a refusal still tells of the run that was finished before it", async () => {
  const dir = killedBefore(/^rename .*tmp .*stale\.js$/);
  const operations = [{ type: "create", file: path.join(dir, "edit.js"), after: Buffer.from("") }];
  const error = await doNothing(dir, { makePlan: () => ({ operations, diagnostics: [] }) }).catch((thrown) => thrown);
  assert.deepEqual(
    [error.code, error.diagnostics.map(({ code }) => code)],
    ["collision", ["run-resumed", "collision"]],
  );
});

test("a file that is busy for a moment fails no rename and no removal", () => {
  for (const pattern of [/draft\.json .*staging/, /^rename \S.*right\.js .*tmp$/, FIRST_CHANGE, /^unlink .*tmp$/]) {
    const { dir, status, stderr } = runWith({ BUSY_AT: numberOf(pattern) });
    assert.equal(status, 0, stderr);
    assert.deepEqual(snapshot(dir), finished);
  }
});

test("an idempotent job plans again after its journal is finished", async () => {
  const dir = killedBefore(FIRST_CHANGE);
  const operations = [{ type: "create", file: path.join(dir, "more.js"), after: Buffer.from("more") }];
  const makePlan = () => ({ operations, diagnostics: [] });
  const { changes } = await doNothing(dir, { id: "sample", idempotent: true, makePlan });
  assert.equal(changes.length, 9);
  assert.deepEqual(readTree(dir), { ...finished.files, "more.js": "more" });
});

test("what was changed after the interruption is kept, with a warning", async () => {
  const dir = killedBefore(FIRST_CHANGE);
  writeFiles(dir, { "edit.js": "my work", "old/rewritten.js": "more work" });
  const { diagnostics } = await runSample(dir);
  assert.deepEqual(readTree(dir), { ...finished.files, "edit.js": "my work", "old/rewritten.js": "more work" });
  assert.equal(diagnostics.filter(({ code }) => code === "changed-after-interruption").length, 2);
});

test("a source stays if its staged successor was deleted", async () => {
  const dir = killedBefore(FIRST_CHANGE);
  for (const [name, content] of Object.entries(readTree(dir))) {
    if (content === "rewritten!" || content === "right!") fs.rmSync(path.join(dir, name));
  }
  await runSample(dir);
  assert.equal(readFile(dir, "old/rewritten.js"), "rewritten");
  assert.ok(Object.values(readTree(dir)).includes("right"));
});

test("a file that appeared at a destination is not overwritten", async () => {
  const dir = killedBefore(FIRST_CHANGE);
  writeFiles(dir, { "left.js": "mine" });
  await assert.rejects(runSample(dir), { code: "collision" });
  fs.rmSync(path.join(dir, "left.js"));
  await runSample(dir);
  assert.deepEqual(snapshot(dir), finished);
});

test("a journal that is damaged, of another version, or reaches outside is refused", async () => {
  const template = readTree(killedBefore(FIRST_CHANGE));
  const name = ".respecify-journal-placing.json";
  const journal = JSON.parse(template[name]);
  const placing = (to) => ({ ...journal, place: [{ from: "edit.js", to }] });
  for (const [content, message] of [
    [template[name].slice(0, 50), /damaged/],
    ["null", /damaged/],
    [{ ...journal, place: [7] }, /damaged/],
    [{ ...journal, version: 2 }, /version 2/],
    [placing("../outside/new.js"), /may not touch/],
    [placing("link/new.js"), /may not touch/],
    [placing(".git/config"), /may not touch/],
    [{ ...journal, scratch: ["edit.js"] }, /may not touch/],
    [{ ...journal, leftFolders: ["../outside"] }, /may not touch/],
  ]) {
    const dir = createTree({ ...template, [name]: content });
    fs.mkdirSync(path.join(dir, "../outside"));
    fs.symlinkSync(path.join(dir, "../outside"), path.join(dir, "link"), "junction");
    await assert.rejects(doNothing(dir), { code: "bad-journal", message });
    assert.deepEqual(fs.readdirSync(path.join(dir, "../outside")), []);
    assert.equal(readFile(dir, "edit.js"), "edit");
  }
});
