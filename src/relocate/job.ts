import fs from "node:fs";
import path from "node:path";
import { isInside } from "../core/paths";
import { withDiskCase } from "../files/letter-case";
import { workingDirectory } from "../files/options";
import type { Plan } from "../files/plan";
import type { Job } from "../files/run";
import type { MoveSettings, Rename } from "./options";
import { planMove } from "./plan";

export function createMoveJob(renames: readonly Rename[], options: MoveSettings): Job<Plan> {
  const cwd = fs.realpathSync(workingDirectory(options));
  // A path that is written to lead out of the working directory is meant to. One that only does so by a link is not.
  const outside = renames
    .flat()
    .filter((written) => path.isAbsolute(written) || written.includes(".."))
    .map((written) => path.resolve(cwd, withDiskCase(written.replace(/[^\\/]*[*?{].*$/s, ""), cwd)))
    .filter((named) => !isInside(cwd, named));
  return {
    id: JSON.stringify(["move", renames, options.alreadyMoved ?? false]),
    roots: [...new Set(outside)],
    readsInPlan: true,
    undoable: () => true,
    makePlan: () => planMove(renames, options, cwd),
  };
}
