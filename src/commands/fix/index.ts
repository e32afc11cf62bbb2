import type { CommandResult } from "../../files/plan";
import { FIX_OPTIONS, type FixOptions } from "../../output/options";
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
  return options.target != null && options.src == null ? { ...settings, src: undefined } : settings;
}
