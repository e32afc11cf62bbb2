import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { ROOT } from "./tree.mjs";

export const BIN = path.join(ROOT, "dist/bin/respecify.cjs");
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
  return node(cwd, [TSC, ...args, "--pretty", "false"]);
}

/** Waits until `condition` is true, rather than false or throwing. */
export async function until(condition, pause = 50) {
  for (const deadline = Date.now() + 60_000; ; await new Promise((resolve) => setTimeout(resolve, pause))) {
    try {
      assert.ok(condition(), `Never true: ${condition}`);
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
