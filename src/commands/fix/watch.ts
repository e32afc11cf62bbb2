import { RespecifyError } from "../../core/error";
import { runFix } from "../../output/run-fix";
import { findInputs, listInputs } from "../../output/inputs";
import type { FixSettings } from "../../output/plan-fix";
import { createOutputTree } from "../../output/tree";
import { nextState, stampOf, type Watcher } from "../watching";

/** Runs `fix` whenever the inputs have changed and come to rest, for as long as the process lives. */
export async function watchFix(settings: FixSettings, { onResult, onError }: Watcher): Promise<never> {
  /** Each file that was written here, as it was left. */
  const written = new Map<string, string>();
  let handled: string | undefined;
  let lastReport: string | undefined;

  for (;;) {
    // The run's own writes start one more run. That finds nothing to do, unless the compiler wrote meanwhile.
    handled = await nextState(() => readState(settings), handled);
    try {
      const result = await runFix(settings, { isOurs: (file) => written.get(file) === stampOf(file) });
      for (const { file } of result.changes) written.set(file, stampOf(file));
      if (settings.babel) handled = readState(settings);
      const report = JSON.stringify(result.diagnostics);
      if (result.changes.length > 0 || report !== lastReport) onResult(result);
      lastReport = report;
    } catch (error) {
      const isRace = error instanceof RespecifyError && error.code === "changed-on-disk";
      if (!isRace && String(error) !== lastReport) onError(error);
      lastReport = String(error);
    }
  }
}

/** Text that changes whenever an input does, or the reason why there is none. */
function readState(settings: FixSettings): string {
  try {
    const tree = createOutputTree(settings);
    const { code, others } = listInputs(tree, findInputs(tree, settings), settings);
    const [nearest] = tree.tsconfigs.above(settings.cwd);
    const configs = [...tree.configs, ...(nearest ? [nearest] : [])].map(({ file }) => file);
    return [...code, ...others, ...configs].map((file) => `${file} ${stampOf(file)}`).join("\n");
  } catch (error) {
    return String(error);
  }
}
