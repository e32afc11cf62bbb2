import { compile, isError } from "./compile";
import type { BuildResult, BuildSettings } from "./options";
import type { BuildSetup } from "./setup";

/** Compiles once, and makes every format from that. `onInputs` is told the files that the result depends on. */
export async function buildPackage(
  setup: BuildSetup,
  settings: BuildSettings,
  onInputs?: (files: readonly string[]) => void,
): Promise<BuildResult> {
  let loading: Promise<void> | undefined;
  const compiled = await compile(setup, settings, () => {
    loading ??= import("./finish").then((steps) => steps.loadLibraries(setup));
  });
  await loading;
  onInputs?.(compiled.inputs);
  if (compiled.diagnostics.some(isError)) return { changes: [], diagnostics: compiled.diagnostics };
  const { finishBuild } = await import("./finish");
  return finishBuild(setup, settings, compiled, onInputs);
}
