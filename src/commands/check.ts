import { COMMON_OPTIONS } from "../files/options";
import type { CommandResult, CommonOptions } from "../files/plan";
import { withConfigFile } from "./config-file";
import { findInputs, listInputs } from "../output/inputs";
import { INPUT_OPTIONS, type InputOptions } from "../output/options";
import { createOutputTree } from "../output/tree";
import { checkFiles } from "../output/check-files";

export interface CheckOptions extends CommonOptions, InputOptions {}

/** Lists each specifier that Node could not load, as a diagnostic of severity `error`. It changes nothing. */
export async function check(options: CheckOptions = {}): Promise<CommandResult> {
  const settings = withConfigFile(options, { ...COMMON_OPTIONS, ...INPUT_OPTIONS });
  const tree = createOutputTree(settings);
  const { code } = listInputs(tree, findInputs(tree, settings), settings);
  return { changes: [], diagnostics: checkFiles(tree, code, settings) };
}
