import { refuseOption } from "../../core/validate";
import type { CommandResult } from "../../files/plan";
import { FIX_OPTIONS, renames, type FixOptions } from "../../output/options";
import type { FixSettings } from "../../output/plan-fix";
import { runFix } from "../../output/run-fix";
import { withConfigFile } from "../config";

/** Makes the specifiers of built files name the right files. Rejects with a `RespecifyError` if it must refuse. */
export async function fix(options: FixOptions = {}): Promise<CommandResult> {
  return runFix(readFixSettings(options));
}

export function readFixSettings(options: FixOptions): FixSettings {
  const settings = withConfigFile("fix", options, FIX_OPTIONS);
  // What the caller names takes the place of whatever inputs the config file has.
  if (options.target != null && options.src == null) return { ...settings, src: undefined };
  if (options.src != null && options.target == null) return { ...settings, target: undefined };
  if (settings.src !== undefined && settings.target !== undefined && renames(settings.ext)) {
    const complaint = "cannot go with `target` and `ext`: it would point the sources at files that nothing renames.";
    refuseOption("src", complaint, "Leave `src` out to rename the output, or `target` to patch only the sources.");
  }
  return settings;
}
