import type { CommandResult, Operation } from "../files/plan";
import { nameOf } from "../core/paths";
import { runPlan, type Job } from "../files/run";
import { findInputs, rootsOf } from "./inputs";
import { renames } from "./options";
import { planFix, type FixSettings } from "./plan-fix";
import { createOutputTree } from "./tree";

interface Host extends Pick<Job, "omitsText"> {
  /** Tells the files that an earlier run of the same watcher wrote, which may be written again. */
  isOurs?: (file: string) => boolean;
}

export async function runFix(settings: FixSettings, { isOurs, omitsText }: Host = {}): Promise<CommandResult> {
  const tree = createOutputTree(settings);
  const roots = [...rootsOf(findInputs(tree, settings), tree), ...(settings.out === undefined ? [] : [settings.out])];
  const id = `fix ${JSON.stringify([settings.src ?? settings.target, settings.tsconfig, settings.out, String(settings.ext)])}`;
  // A Babel pass may not give the same result twice, and a glob may match nothing once its files are renamed.
  const idempotent = settings.babel === undefined && !renames(settings.ext);
  const result = await runPlan(settings, {
    id,
    roots,
    idempotent,
    omitsText,
    readsInPlan: true,
    undoable: (operation, replacesContent) => isBeyondCompiler(operation, replacesContent, settings),
    makePlan: () => planFix(settings, isOurs),
  });
  if (typeof settings.debug === "function")
    for (const { type, file } of result.changes) settings.debug(`${type} ${file}`);
  return result;
}

/** Whether the step changes a source or a manifest, or overwrites by force. To compile again gives back all else. */
function isBeyondCompiler({ type, file }: Operation, replacesContent: boolean, settings: FixSettings): boolean {
  if (type === "edit") return settings.src !== undefined || nameOf(file) === "package.json";
  return type === "remove" || (replacesContent && settings.overwrite === true);
}
