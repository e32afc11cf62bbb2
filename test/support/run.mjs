import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { ROOT } from "./tree.mjs";

export const BIN = path.join(ROOT, "dist/cjs/cli/bin.cjs");
const TSC = path.join(ROOT, "node_modules/typescript/bin/tsc");

/** Runs Node in `cwd`. `output` is both streams together. */
export function node(cwd, args, options = {}) {
  const result = spawnSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28, ...options });
  return { ...result, output: result.stdout + result.stderr };
}

/** What a program prints. It must succeed. */
export function stdoutOf(cwd, ...args) {
  const { status, stdout, output } = node(cwd, args);
  assert.equal(status, 0, output);
  return stdout;
}

export function respecify(cwd, ...args) {
  return node(cwd, [BIN, ...args]);
}

export function tsc(cwd, ...args) {
  return node(cwd, [TSC, "--pretty", "false", ...args]);
}
