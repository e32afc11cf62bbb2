import { withSeverities } from "../core/severity";
import type { CommandResult } from "../files/plan";
import { checkOutput } from "../output/check";
import { CHECK_OPTIONS, type CheckOptions } from "../output/options";
import { withConfigFile } from "./config";

export type { CheckOptions };

/**
 * Lists what Node could not load or link as diagnostics of severity `error`, and what would get a wrong value as
 * warnings. It changes nothing, and runs nothing.
 */
export async function check(options: CheckOptions = {}): Promise<CommandResult> {
  const settings = withConfigFile("check", options, CHECK_OPTIONS);
  return { changes: [], diagnostics: withSeverities(checkOutput(settings), settings) };
}
