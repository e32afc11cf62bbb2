import assert from "node:assert/strict";
import { respecify } from "../support/run.mjs";
import { createTree, readTree } from "../support/tree.mjs";

export const ESM = { "package.json": { type: "module" } };
export const N = "export const n = 1;\n";

export function succeed(dir, ...args) {
  const { status, output } = respecify(dir, ...args);
  assert.equal(status, 0, output);
  return output;
}

/** Runs `fix`, twice: the second run must change nothing. */
export function fixed(files, ...args) {
  const dir = typeof files === "string" ? files : createTree(files);
  const output = succeed(dir, "fix", ...args);
  const tree = readTree(dir, "utf8");
  succeed(dir, "fix", ...args);
  assert.deepEqual(readTree(dir, "utf8"), tree, "The second run changed something.");
  return { dir, tree, output };
}

export function refused(files, args, message, exitCode = 2) {
  const dir = createTree(files);
  const before = readTree(dir);
  const { status, output } = respecify(dir, ...args);
  assert.equal(status, exitCode, output);
  assert.match(output, message);
  assert.deepEqual(readTree(dir), before);
}
