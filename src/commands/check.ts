import { COMMON_OPTIONS } from "../files/options";
import type { CommandResult, CommonOptions } from "../files/plan";
import { checkOutput } from "../output/check-output";
import { INPUT_OPTIONS, LINK_OPTIONS, type InputOptions, type LinkOptions } from "../output/options";
import { withConfigFile } from "./config-file";

export interface CheckOptions extends CommonOptions, InputOptions, LinkOptions {}

/**
 * Lists what Node could not load or link as diagnostics of severity `error`, and what would get a wrong value as
 * warnings. It changes nothing, and runs nothing.
 */
export async function check(options: CheckOptions = {}): Promise<CommandResult> {
  const settings = withConfigFile(options, { ...COMMON_OPTIONS, ...INPUT_OPTIONS, ...LINK_OPTIONS });
  return { changes: [], diagnostics: checkOutput(settings) };
}
