import fs from "node:fs";
import path from "node:path";
import { isInside } from "../../core/paths";
import { workingDirectory } from "../../project/options";
import type { CommandResult, Plan } from "../../project/plan";
import { runPlan, type Job } from "../../project/run";
import { validateMove, type MoveOptions, type Rename } from "./options";
import { planMove } from "./plan";

/**
 * Moves files, folders or what globs match, all at once, and makes every reference follow. Rejects, with nothing
 * changed, if that cannot be done.
 */
export async function move(renames: readonly Rename[], options?: MoveOptions): Promise<CommandResult> {
  validateMove(renames, options);
  return runPlan(options ?? {}, createMoveJob(renames, options ?? {}));
}

export function createMoveJob(renames: readonly Rename[], options: MoveOptions): Job<Plan> {
  const cwd = fs.realpathSync(workingDirectory(options));
  // A path that is written to lead out of the working directory is meant to. One that only does so by a link is not.
  const outside = renames
    .flat()
    .map((written) => path.resolve(cwd, written.replace(/[^\\/]*[*?{].*$/s, "")))
    .filter((named) => !isInside(cwd, named));
  return {
    id: JSON.stringify(["move", renames, options.alreadyMoved ?? false]),
    roots: [...new Set(outside)],
    makePlan: () => planMove(renames, options, cwd),
  };
}
