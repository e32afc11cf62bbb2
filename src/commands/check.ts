import { withSeverities } from "../core/severity";
import type { CommandResult } from "../files/plan";
import { checkOutput } from "../output/check";
import { CHECK_OPTIONS, type CheckOptions } from "../output/options";
import { withConfigFile } from "./config";

export type { CheckOptions };

export interface CheckResult extends CommandResult {
  /** How many files of code and declarations were checked. */
  checked: number;
}

/**
 * Lists what Node could not load or link as diagnostics of severity `error`, and what would get a wrong value as
 * warnings. It changes nothing, and runs nothing.
 */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  const settings = withConfigFile("check", options, CHECK_OPTIONS);
  const { diagnostics, checked } = checkOutput(settings);
  return { changes: [], diagnostics: withSeverities(diagnostics, settings), checked };
}
