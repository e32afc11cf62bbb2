import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { move, toEsm, undo } from "babel-plugin-respecify/api";
import { isRunning } from "../../dist/esm/files/processes.mjs";
import { BIN, respecify, until } from "../support/run.mjs";
import { createTree, readFile, readTree } from "../support/tree.mjs";

const PROJECT = {
  "package.json": { private: true },
  "gear.js": "exports.teeth = 12;\n",
  "main.js": "console.log(require('./gear').teeth);\n",
};
/** A name that no reading of the code finds. */
const HIDDEN = "Buffer.from('Li9nZWFyLmpz', 'base64').toString()";
const RENAME = [["gear.js", "cog.js"]];
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const probe = (code) =>
  createTree({ ...PROJECT, "probe.cjs": `const fs = require("fs"), moved = !fs.existsSync(${HIDDEN});\n${code}` });

test("a change that passes is kept; each command runs twice, through the shell, with no file of ours in sight", async () => {
  const cwd = probe(
    `if (fs.readdirSync(".").some((name) => name.startsWith(".respecify"))) throw 1; console.log("  3 passing (1ms)");`,
  );
  const seen = [];
  const onProgress = ({ command }) => command && seen.push(command);
  const verify = ["node probe.cjs && node main.js", "node main.js"];
  const { diagnostics } = await move(RENAME, { cwd, verify, onProgress });
  assert.deepEqual(seen, [...verify, ...verify]);
  assert.match(diagnostics[0].message, /3 tests ran before, and 3 after/);
  assert.match(diagnostics[1].message, /only the exit code was compared/);
  assert.match(readFile(cwd, "main.js"), /cog/);
});

test("a command that fails at the start changes nothing, and a dry run starts none", async () => {
  const cwd = probe("throw new Error('red')");
  const before = readTree(cwd);
  const { status, stderr } = respecify(cwd, "move", "gear.js", "cog.js", "--verify", "node probe.cjs");
  assert.equal(status, 2);
  assert.match(stderr, /running `node probe.cjs`[^]*verify-failed-before[^]*Error: red/);
  assert.deepEqual(codesOf(await move(RENAME, { cwd, verify: "node probe.cjs", dry: true })), ["not-verified"]);
  assert.deepEqual(readTree(cwd), before);
});

test("a failure takes the change back, and undo still has the run before it", async () => {
  const cwd = probe(`require(${HIDDEN})`);
  await move([["main.js", "start.js"]], { cwd });
  const before = readTree(cwd);
  const { status, stderr } = respecify(cwd, "move", "gear.js", "cog.js", "--verify", "node probe.cjs");
  assert.equal(status, 1);
  assert.match(stderr, /A run without --verify keeps it[^]*Cannot find module/);
  assert.deepEqual(readTree(cwd), before);
  await undo({ cwd });
  assert.equal(readFile(cwd, "main.js"), PROJECT["main.js"]);
});

test("fewer tests, or no summary where there was one, is a failure", async () => {
  for (const after of ["'  1 passing (1ms)'", "''"]) {
    const cwd = probe(`console.log(moved ? ${after} : "  2 passing (1ms)")`);
    const before = readTree(cwd);
    const result = await move(RENAME, { cwd, verify: "node probe.cjs" });
    assert.deepEqual([result.changes, codesOf(result), readTree(cwd)], [[], ["verify-failed"], before]);
  }
});

test("to-esm counts nothing as converted once it is taken back", async () => {
  const cwd = createTree(PROJECT);
  const before = readTree(cwd);
  const { files, counts, todo } = await toEsm({
    cwd,
    input: ".",
    verify: `node -e "process.exit(+('type' in require('./package.json')))"`,
  });
  assert.deepEqual([files, counts.clean, todo, readTree(cwd)], [[], 0, [], before]);
});

test("if the command edits a changed file and fails, all stays, and the file is named", async () => {
  const cwd = probe(`if (moved) { fs.appendFileSync("main.js", "// formatted"); throw 1; }`);
  const { changes, diagnostics } = await move(RENAME, { cwd, verify: "node probe.cjs" });
  assert.equal(changes.length, 2);
  assert.match(diagnostics[0].suggestion, /still in place/);
  assert.equal(diagnostics[1].file, path.join(cwd, "main.js"));
  assert.match(readFile(cwd, "main.js"), /cog[^]*formatted/);
});

test("Ctrl-C ends the command and takes the change back; after a kill, undo does", async () => {
  for (const signal of ["SIGINT", "SIGKILL"]) {
    const mark = path.join(createTree(), "pid");
    const cwd = probe(
      `if (moved) { process.on("SIGTERM", () => {}); fs.writeFileSync(process.env.MARK, "" + process.pid); setTimeout(() => {}, 90_000); }`,
    );
    const before = readTree(cwd);
    const args = [BIN, "move", "gear.js", "cog.js", "--verify", "node probe.cjs && echo done"];
    const child = spawn(process.execPath, args, { cwd, env: { ...process.env, MARK: mark } });
    await until(() => fs.readFileSync(mark, "utf8"));
    const pid = Number(fs.readFileSync(mark, "utf8"));
    child.kill(signal);
    assert.deepEqual(await once(child, "exit"), [null, signal]);
    if (signal === "SIGKILL") {
      process.kill(pid, signal);
      await undo({ cwd });
    }
    await until(() => !isRunning(pid));
    assert.deepEqual(readTree(cwd), before);
  }
});
