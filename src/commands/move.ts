import { withSeverities } from "../core/severity";
import type { CommandResult } from "../files/plan";
import { runVerified } from "../files/verify/run-verified";
import { createMoveJob } from "../relocate/job";
import { validateMove, type MapFile, type MoveOptions, type Rename } from "../relocate/options";
import { readMoveConfig } from "./config/nearest";

/**
 * Moves files, folders or what globs match, all at once, and makes every reference follow. Rejects, with nothing
 * changed, if that cannot be done.
 */
export async function move(renames: readonly Rename[], options?: MoveOptions): Promise<CommandResult> {
  return moveWithMap(renames, options ?? {});
}

/** `map` is the file that the first renames were read from. */
export async function moveWithMap(
  renames: readonly Rename[],
  options: MoveOptions,
  map?: MapFile,
): Promise<CommandResult> {
  validateMove(renames, options);
  const settings = { ...options, ...readMoveConfig(options), map };
  const { changes, diagnostics } = await runVerified(options, createMoveJob(renames, settings));
  return { changes, diagnostics: withSeverities(diagnostics, settings) };
}
