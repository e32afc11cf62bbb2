import { setTimeout as sleep } from "node:timers/promises";
import { compile, isError } from "./compile";
import type { BuildResult, BuildSettings } from "./options";
import type { BuildSetup } from "./setup";

/** Compiles once, and makes every format from that. `onInputs` is told the files that the result depends on. */
export async function buildPackage(
  setup: BuildSetup,
  settings: BuildSettings,
  onInputs?: (files: readonly string[]) => void,
): Promise<BuildResult> {
  const [compiled, { finishBuild }] = await Promise.all([compile(setup, settings), loadWhileCompiling(setup)]);
  onInputs?.(compiled.inputs);
  if (compiled.diagnostics.some(isError)) return { changes: [], diagnostics: compiled.diagnostics };
  return finishBuild(setup, settings, compiled, onInputs);
}

/** `tsc` runs in a process of its own, so the time until it ends is free. The pause lets it start first. */
async function loadWhileCompiling({ halves }: BuildSetup): Promise<typeof import("./finish")> {
  await sleep(5);
  const steps = await import("./finish");
  if (halves.length > 1) steps.loadLibraries();
  return steps;
}
