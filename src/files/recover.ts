import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { RespecifyError } from "../core/error";
import { createBounds, type Bounds } from "./bounds";
import { entryAt, removeIfPresent } from "./disk";
import { findPhase, isTemporary, journalPath, readJournal, type Rename } from "./journal";
import type { Lock } from "./lock";
import { checksumOf } from "./schedule";
import { commit, rollBack, type Transaction } from "./transaction";

export interface Recovery {
  /** Committed, and yet to be cleaned up. */
  transaction: Transaction;
  /** One for each file that someone changed after the interruption. Such a file stays as it is. */
  warnings: Diagnostic[];
  /** Temporary files that hold the only copy of something. */
  keep: Set<string>;
}

/** Finishes an interrupted run. One that had changed nothing, or was being taken back, is cleared away instead. */
export function recover(bounds: Bounds, lock: Lock): Recovery | undefined {
  const { root } = bounds;
  for (const claim of lock.deadClaims) {
    // A run's last act is to remove its claim with the journal in it.
    if (entryAt(claim)?.size && !findPhase(root)) fs.renameSync(claim, journalPath(root, "cleaning"));
    else removeIfPresent(claim);
  }
  removeIfPresent(journalPath(root, "draft"));
  const phase = findPhase(root);
  if (!phase) return undefined;

  const transaction: Transaction = { root, phase, journal: readJournal(bounds, phase) };
  const { clear, place } = transaction.journal;
  const isWhole = (): boolean =>
    !clear.some(hasChanged) && place.every(({ from }) => entryAt(from) ?? clear.some(({ to }) => to === from));
  if (phase === "clearing" ? !isWhole() : phase !== "placing" && phase !== "cleaning") {
    rollBack(transaction);
    return undefined;
  }
  if (phase === "placing") refuseOccupiedTargets(place);

  const warnings: Diagnostic[] = [];
  const warn = (file: string, message: string): false => {
    const suggestion = "Check its specifiers.";
    warnings.push({ code: "changed-after-interruption", severity: "warning", file, message, suggestion });
    return false;
  };
  commit(transaction, (rename) => {
    const { from, to, backup, checksum, successor } = rename;
    if (!entryAt(from)) {
      const isLost = backup !== undefined && checksumOf(to) === checksum;
      return isLost && warn(to, "What an interrupted run had staged for this file is gone.");
    }
    refuseLinkedFolder(rename, root);
    const isReplaced = backup === undefined && entryAt(to) !== undefined;
    const lacksSuccessor = transaction.phase === "placing" && successor !== undefined && !entryAt(successor);
    if (!isReplaced && !lacksSuccessor && !hasChanged(rename)) return true;
    return warn(backup ? to : from, "The file was changed after a run was interrupted, so that run leaves it alone.");
  });
  const orphans = clear.filter(({ to, successor }) => successor !== undefined && !entryAt(successor) && entryAt(to));
  for (const { from, to } of orphans) warn(to, `This is what ${from} held before a run was interrupted.`);
  return { transaction, warnings, keep: new Set(orphans.map(({ to }) => to)) };
}

function hasChanged({ from, to, backup, checksum }: Rename): boolean {
  if (checksum === undefined) return false;
  return backup === undefined
    ? entryAt(from) !== undefined && checksumOf(from) !== checksum
    : checksumOf(to) !== checksum;
}

function refuseOccupiedTargets(place: readonly Rename[]): void {
  const occupied = place.filter(({ from, to, backup }) => !backup && isTemporary(from) && entryAt(from) && entryAt(to));
  if (occupied.length === 0) return;
  const message = "An interrupted run was to put a file here, but another has appeared since.";
  const suggestion = "Move it away, and run the command again.";
  throw new RespecifyError(occupied.map(({ to }) => ({ code: "collision", file: to, message, suggestion })));
}

/** A journal's paths lead through no link. An earlier rename may have put one in the way since they were checked. */
function refuseLinkedFolder({ from, to }: Rename, root: string): void {
  const { locate } = createBounds(root, []);
  const file = [from, to].find((end) => locate(end) !== end);
  if (file === undefined) return;
  const message = `The journal of an interrupted run leads through a symbolic link, in ${path.dirname(file)}.`;
  throw new RespecifyError({ code: "bad-journal", message });
}
