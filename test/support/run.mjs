import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { ROOT } from "./tree.mjs";

export const BIN = path.join(ROOT, "dist/bin/respecify.cjs");
const TSC = path.join(ROOT, "node_modules/typescript/bin/tsc");

/** Runs a program in `cwd`. `output` is both streams together. */
export function run(cwd, program, args, options = {}) {
  const result = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28, ...options });
  return { ...result, output: result.stdout + result.stderr };
}

export function node(cwd, args, options) {
  return run(cwd, process.execPath, args, options);
}

/** npm's own script, where there is one, needs no shell on Windows. */
export function npm(cwd, args, options) {
  const script = process.env.npm_execpath;
  return script ? node(cwd, [script, ...args], options) : run(cwd, "npm", args, options);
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

/** To check TypeScript's own lib files would take most of the time. `--build` does not take that flag. */
export function tsc(cwd, ...args) {
  const flags = ["-b", "--build"].includes(args[0]) ? [] : ["--skipDefaultLibCheck"];
  return node(cwd, [TSC, ...args, ...flags, "--pretty", "false"]);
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
