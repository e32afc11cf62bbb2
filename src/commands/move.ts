import type { CommandResult } from "../files/plan";
import { runPlan } from "../files/run";
import { createMoveJob } from "../relocate/job";
import { validateMove, type MoveOptions, type Rename } from "../relocate/options";

/**
 * Moves files, folders or what globs match, all at once, and makes every reference follow. Rejects, with nothing
 * changed, if that cannot be done.
 */
export async function move(renames: readonly Rename[], options?: MoveOptions): Promise<CommandResult> {
  validateMove(renames, options);
  return runPlan(options ?? {}, createMoveJob(renames, options ?? {}));
}
