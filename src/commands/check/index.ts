import type { Diagnostic } from "../../core/diagnostics";
import { createLocator } from "../../core/positions";
import { COMMON_OPTIONS } from "../../project/options";
import type { CommandResult, CommonOptions } from "../../project/plan";
import { withConfigFile } from "../fix/config-file";
import { forEachFile } from "../fix/each-file";
import { findCommonJsSyntaxError, findFormatMismatch } from "../fix/format";
import { findInputs, listInputs } from "../fix/inputs";
import { INPUT_OPTIONS, type InputOptions } from "../fix/options";
import { createWorkspace, type Workspace } from "../fix/workspace";
import { createJudge } from "./judge";

export interface CheckOptions extends CommonOptions, InputOptions {}

/** Lists each specifier that Node could not load, as a diagnostic of severity `error`. It changes nothing. */
export async function check(options: CheckOptions = {}): Promise<CommandResult> {
  const settings = withConfigFile(options, { ...COMMON_OPTIONS, ...INPUT_OPTIONS });
  const workspace = createWorkspace(settings);
  const { code } = listInputs(workspace, findInputs(workspace, settings), settings);
  return { changes: [], diagnostics: checkFiles(workspace, code, settings) };
}

export function checkFiles(workspace: Workspace, files: readonly string[], options: CommonOptions): Diagnostic[] {
  const judge = createJudge(workspace, files);
  forEachFile(files, "Checking", options, (file) => {
    const source = workspace.read(file);
    const locate = createLocator(source.text);
    const sites = workspace.scan(source);
    const mismatch =
      findFormatMismatch(workspace.fileSystem, source, sites) ??
      (file.endsWith(".cjs") ? findCommonJsSyntaxError(source) : undefined);
    if (mismatch) workspace.diagnostics.push({ ...mismatch, severity: "error" });
    for (const site of sites) {
      const finding = judge(site, file);
      if (finding) workspace.diagnostics.push({ severity: "error", ...finding, file, ...locate(site.offset) });
    }
  });
  return workspace.diagnostics;
}
