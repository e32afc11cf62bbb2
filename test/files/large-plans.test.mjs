// A plan of many edits, through the real command.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { fix } from "babel-plugin-respecify/api";
import { BIN, node, respecify } from "../support/run.mjs";
import { createTree, readTree } from "../support/tree.mjs";

const COUNT = 60;
const treeOf = (specifier) =>
  Object.fromEntries(
    Array.from({ length: COUNT }, (_, index) => [`${index}.js`, `import "${specifier}"; // ${index}`]),
  );
const [BEFORE, AFTER] = [treeOf("./0"), treeOf("./0.js")];
const INJECT = fileURLToPath(new URL("inject-fault.cjs", import.meta.url));
const runWith = (faults, dir, args) =>
  node(dir, ["--require", INJECT, BIN, ...args], { env: { ...process.env, ...faults } });

test("a rename that fails takes all back", async () => {
  for (const target of [10, COUNT - 10]) {
    const cwd = createTree(BEFORE);
    const loseStagedFile = ({ phase, done }) => {
      if (phase !== "Writing" || done !== COUNT - 1) return;
      const { place } = JSON.parse(fs.readFileSync(path.join(cwd, ".respecify-journal-staging.json"), "utf8"));
      fs.rmSync(path.join(cwd, place[target].from));
    };
    await assert.rejects(fix({ cwd, target: ".", onProgress: loseStagedFile }), { code: "write-failed" });
    assert.deepEqual(readTree(cwd), BEFORE);
  }
});

test("after a kill among the renames or the removals, the next run ends as an unbroken one", () => {
  const STEP_LOG = path.join(createTree(), "steps.json");
  // Only sources get backups, which are removed at the end.
  for (const [pattern, ...args] of [
    [/^rename .*tmp .*js$/, "fix", "."],
    [/^rename .*tmp .*js$/, "fix", "--src", "."],
    [/^unlink .*respecify-\w+-\d+\.tmp$/, "fix", "--src", "."],
  ]) {
    const unbroken = createTree(BEFORE);
    runWith({ STEP_LOG }, unbroken, args);
    assert.deepEqual(readTree(unbroken), AFTER);
    const steps = JSON.parse(fs.readFileSync(STEP_LOG, "utf8"));
    assert.equal(steps.filter((step) => pattern.test(step)).length, COUNT);
    const dir = createTree(BEFORE);
    assert.equal(runWith({ KILL_AT: steps.findIndex((step) => pattern.test(step)) + 20 }, dir, args).signal, "SIGKILL");
    const killed = readTree(dir);
    for (const name of Object.keys(BEFORE)) assert.ok([BEFORE[name], AFTER[name]].includes(killed[name]), name);
    assert.equal(respecify(dir, ...args).status, 0);
    assert.deepEqual(readTree(dir), AFTER);
  }
});
