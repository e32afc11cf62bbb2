import fs from "node:fs";
import type { Diagnostic } from "../../core/diagnostics";
import { entryAt } from "../disk";
import { commandOf } from "../journal";
import type { Plan } from "../plan";
import type { Job } from "../run";
import { planUndo } from "./plan";
import type { UndoRecord } from "./record";

/** Takes back the run that `findRecord` gives. It is asked under the lock, after an interrupted run was finished. */
export function createUndoJob(
  findRecord: () => UndoRecord | undefined,
  force: boolean,
  onUndone: () => void,
): Job<Plan> {
  let restoreFolders: (() => void) | undefined;
  return {
    id: "undo",
    isUndo: true,
    makePlan() {
      const record = findRecord();
      const plan = record && planUndo(record, force);
      if (!plan?.operations.length)
        return { operations: [], diagnostics: [note("nothing-to-undo", "There is nothing to take back.")] };
      restoreFolders = watchFolders(record!);
      return {
        ...plan,
        diagnostics: [note("undoing", `Taking back the last \`${commandOf(record!)}\`.`), ...plan.diagnostics],
      };
    },
    onWritten() {
      onUndone();
      restoreFolders?.();
    },
  };
}

function note(code: string, message: string): Diagnostic {
  return { code, severity: "info", message };
}

/** The writer makes and removes folders as files need them. Those that were there before get their old state back. */
function watchFolders({ folders }: UndoRecord): () => void {
  const present = new Set(folders.filter(({ folder }) => entryAt(folder)?.isDirectory()));
  return () => {
    for (const known of folders) {
      const { folder, mode } = known;
      const isRemoved = present.has(known) && !entryAt(folder);
      if (isRemoved) fs.mkdirSync(folder, { recursive: true });
      if (isRemoved || (!present.has(known) && entryAt(folder)?.isDirectory())) fs.chmodSync(folder, mode & 0o7777);
    }
  };
}
