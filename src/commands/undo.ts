import { option, SWITCH, type OptionsOf } from "../core/options";
import { aBoolean, objectOf, validate } from "../core/validate";
import { findProjectRoot } from "../files/disk";
import { workingDirectory, WRITE_OPTIONS } from "../files/options";
import type { CommandResult } from "../files/plan";
import { runPlan } from "../files/run";
import { createUndoJob } from "../files/undo/job";
import { forgetRecord, readRecord, recordedRoots } from "../files/undo/store";

export const UNDO_OPTIONS = {
  force: option(aBoolean, "Go on where a file has changed since, and keep that file as <name>.edited", SWITCH),
  cwd: WRITE_OPTIONS.cwd,
  dry: WRITE_OPTIONS.dry,
  onProgress: WRITE_OPTIONS.onProgress,
};

export interface UndoOptions extends OptionsOf<typeof UNDO_OPTIONS> {}

/**
 * Takes back the project's last run that changed what no compiler can give back. Rejects, with nothing changed, if
 * that would lose a later edit.
 */
export async function undo(options: UndoOptions = {}): Promise<CommandResult> {
  validate(options, objectOf(UNDO_OPTIONS));
  const root = findProjectRoot(workingDirectory(options));
  const job = createUndoJob(
    () => readRecord(root),
    options.force === true,
    () => forgetRecord(root),
  );
  return runPlan(options, { ...job, roots: recordedRoots(root) });
}
