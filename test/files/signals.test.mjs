// Ctrl-C and its kin, through the real command.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { BIN, node, respecify, until } from "../support/run.mjs";
import { createTree, readTree, writeFiles } from "../support/tree.mjs";

const INJECT = fileURLToPath(new URL("inject-fault.cjs", import.meta.url));
const BEFORE = { "a.js": 'import "./b";', "b.js": 'import "./a";' };
const AFTER = { "a.js": 'import "./b.js";', "b.js": 'import "./a.js";' };
const FIX_SOURCES = ["fix", "--src", "."];
const skip = process.platform === "win32";

function interrupt(SIGNAL, KILL_AT, args = ["fix", "."], dir = createTree(BEFORE)) {
  const env = { ...process.env, SIGNAL, KILL_AT };
  return { dir, ...node(dir, ["--require", INJECT, BIN, ...args], { env }) };
}

function start(dir, ...args) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd: dir });
  const printed = { text: "" };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (printed.text += chunk));
  return { child, printed, closed: once(child, "close") };
}

test("a signal before the renames takes the run back, and says so", { skip }, () => {
  for (const [sent, step, args] of [
    ["SIGINT", "^open .*\\.tmp"],
    // Sources get a backup, and output does not.
    ["SIGTERM", "^link ", FIX_SOURCES],
    ["SIGHUP", "-lock-"],
  ]) {
    const { dir, signal, output } = interrupt(sent, step, args);
    assert.deepEqual(
      [signal, output],
      [sent, `error: Interrupted by ${sent}. This run changed nothing. [interrupted]\n`],
    );
    assert.deepEqual(readTree(dir), BEFORE);
  }
});

test("a signal among the renames lets the run finish, and says so", { skip }, () => {
  const { dir, signal, stdout, stderr } = interrupt("SIGINT", "^rename .*b\\.js$");
  assert.deepEqual([signal, stdout], ["SIGINT", "2 files edited.\n"]);
  assert.match(stderr, /Interrupted by SIGINT.*the run was finished/);
  assert.deepEqual(readTree(dir), AFTER);
  const { exitCode, changes } = JSON.parse(
    interrupt("SIGTERM", "^unlink .*\\.tmp$", [...FIX_SOURCES, "--json"]).stdout,
  );
  assert.deepEqual([exitCode, changes.length], [143, 2]);
});

test("Ctrl-C cuts planning short, and leaves no lock", { skip, timeout: 60_000 }, async (context) => {
  const config = `module.exports = { babel: { plugins: [() => { require("fs").writeSync(1, "busy"); for (;;); }] } };`;
  const dir = createTree({ ...BEFORE, "respecify.config.cjs": config });
  const { child, printed, closed } = start(dir, "fix", "a.js");
  context.after(() => child.kill("SIGKILL"));
  await until(() => printed.text === "busy");
  child.kill("SIGINT");
  assert.deepEqual(await closed, [null, "SIGINT"]);
  assert.match(printed.text, /This run changed nothing/);
  assert.deepEqual(fs.readdirSync(dir).sort(), ["a.js", "b.js", "respecify.config.cjs"]);
});

test("a watcher ends on a signal, at work or idle", { skip, timeout: 60_000 }, async (context) => {
  const atWork = interrupt("SIGINT", "^open .*\\.tmp", ["fix", ".", "--watch"]);
  assert.deepEqual([atWork.signal, readTree(atWork.dir)], ["SIGINT", BEFORE]);
  const dir = createTree(BEFORE);
  const { child, printed, closed } = start(dir, "fix", ".", "--watch");
  context.after(() => child.kill("SIGKILL"));
  await until(() => printed.text.includes("2 files edited"));
  child.kill("SIGTERM");
  assert.deepEqual([await closed, readTree(dir)], [[null, "SIGTERM"], AFTER]);
});

test("after a killed to-esm, move says first what it finishes, and converts nothing that was put back", () => {
  const files = { "package.json": "{}", "a.js": "exports.a = 1;\n", "b.js": "exports.b = 1;\n", "x.txt": "x" };
  const killed = () => interrupt("SIGKILL", "^rename .*b\\.js$", ["to-esm", "."], createTree(files)).dir;
  const resumed = respecify(killed(), "move", "x.txt", "y.txt");
  assert.match(resumed.stderr, /^info: An interrupted run of `to-esm` was finished first\. It changed 3 files\./);
  assert.match(resumed.stdout, /^3 files edited, 1 file moved/);

  const dir = killed();
  writeFiles(dir, files);
  const { stdout, stderr } = respecify(dir, "move", "x.txt", "y.txt");
  assert.match(stderr, /`to-esm` was given up/);
  assert.match(stdout, /^1 file moved\./);
  const { "x.txt": moved, ...rest } = files;
  assert.deepEqual(readTree(dir), { ...rest, "y.txt": moved });
});
