import type { CommandResult } from "../../project/plan";
import { runPlan, type Job } from "../../project/run";
import { withConfigFile } from "./config-file";
import { findInputs, rootsOf } from "./inputs";
import { FIX_OPTIONS, renames, type FixOptions } from "./options";
import { planFix, type FixSettings } from "./plan";
import { createWorkspace } from "./workspace";

/** Makes the specifiers of built files name the right files. Rejects with a `RespecifyError` if it must refuse. */
export async function fix(options: FixOptions = {}): Promise<CommandResult> {
  return runFix(readFixSettings(options));
}

export function readFixSettings(options: FixOptions): FixSettings {
  const settings = withConfigFile(options, FIX_OPTIONS);
  // What the caller names takes the place of whatever inputs the config file has.
  return options.target != null && options.src == null ? { ...settings, src: undefined } : settings;
}

interface Host extends Pick<Job, "omitsText"> {
  /** Tells the files that an earlier run of the same watcher wrote, which may be written again. */
  isOurs?: (file: string) => boolean;
}

export async function runFix(settings: FixSettings, { isOurs, omitsText }: Host = {}): Promise<CommandResult> {
  const workspace = createWorkspace(settings);
  const roots = [
    ...rootsOf(findInputs(workspace, settings), workspace),
    ...(settings.out === undefined ? [] : [settings.out]),
  ];
  const id = `fix ${JSON.stringify([settings.src ?? settings.target, settings.tsconfig, settings.out, String(settings.ext)])}`;
  // A Babel pass may not give the same result twice, and a glob may match nothing once its files are renamed.
  const idempotent = settings.babel === undefined && !renames(settings.ext);
  const result = await runPlan(settings, {
    id,
    roots,
    idempotent,
    omitsText,
    makePlan: () => planFix(settings, isOurs),
  });
  if (typeof settings.debug === "function")
    for (const { type, file } of result.changes) settings.debug(`${type} ${file}`);
  return result;
}
