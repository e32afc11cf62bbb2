import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { RespecifyError } from "../core/error";
import { count } from "../core/words";
import { createBounds, type Bounds } from "./bounds";
import { entryAt, OWN_PREFIX, removeIfPresent, renameFile } from "./disk";
import { commandOf, findPhase, isTemporary, journalPath, readJournal, type Journal, type JournalStep } from "./journal";
import type { Lock } from "./lock";
import { checksumOf } from "./checksum";
import { compareWithDisk, abandonRun } from "./since-interruption";
import { cleanUp, commit, rollBack, type Transaction } from "./transaction";

export interface Recovery {
  /** Of the run that was interrupted. */
  id: string;
  /** Of the run that was finished, if one was. It is still on disk, in the phase `cleaning`. */
  journal?: Journal;
  /** What was done, and then a warning for each file that someone changed after the interruption. */
  diagnostics: Diagnostic[];
}

/**
 * Finishes an interrupted run. One that had changed nothing, was being taken back, or whose files the user has put
 * back, is cleared away instead. `id` stands for the present run.
 */
export function recover(bounds: Bounds, lock: Lock, id: string): Recovery | undefined {
  const { root } = bounds;
  for (const claim of lock.deadClaims) {
    // A run's last act is to remove its claim with the journal in it.
    if (entryAt(claim)?.size && !findPhase(root)) renameFile(claim, journalPath(root, "cleaning"));
    else removeIfPresent(claim);
  }
  removeIfPresent(journalPath(root, "draft"));
  const phase = findPhase(root);
  if (!phase) return undefined;

  const journal = readJournal(bounds, phase);
  const transaction: Transaction = { root, phase, journal };
  const subject = `An interrupted run of \`${commandOf(journal)}\``;
  const discarded = (what: string, warnings: Diagnostic[] = []): Recovery => ({
    id: journal.id,
    diagnostics: [{ code: "run-discarded", severity: "info", message: `${subject} ${what}.` }, ...warnings],
  });

  const goesForward = phase === "clearing" || phase === "placing" || phase === "cleaning";
  if (goesForward) {
    const { restored, intact, changed } = compareWithDisk(transaction);
    // To repeat a command is to ask for its end. Any other command needs a sign that the user still wants it.
    const isUnasked = journal.id !== id && phase !== "cleaning";
    if (intact.length === 0 && (restored.length > 0 || (isUnasked && changed.length === 0))) {
      const warnings = changed.map((file) => changedSince(file, "The file was changed during or after that run."));
      return discarded("was given up, since the files are back as they were", [
        ...warnings,
        ...abandonRun(transaction),
      ]);
    }
    if (isUnasked && (restored.length > 0 || intact.length === 0)) refuseToGuess(subject, [...intact, ...changed]);
  }
  if (!goesForward || (phase === "clearing" && !isWhole(journal))) {
    rollBack(transaction);
    return discarded("was taken back");
  }
  const warnings = finish(transaction);
  const message = `${subject} was finished first. It changed ${count(journal.changes.length, "file")}.`;
  return { id: journal.id, journal, diagnostics: [{ code: "run-resumed", severity: "info", message }, ...warnings] };
}

function finish(transaction: Transaction): Diagnostic[] {
  const { root, journal } = transaction;
  if (transaction.phase === "placing") refuseOccupiedTargets(journal.place);
  const warnings: Diagnostic[] = [];
  const warn = (file: string, message: string): false => {
    warnings.push(changedSince(file, message));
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
  const orphans = journal.clear.filter(
    ({ to, successor }) => successor !== undefined && !entryAt(successor) && entryAt(to),
  );
  for (const { from, to } of orphans) warn(to, `This is what ${from} held before a run was interrupted.`);
  const failure = cleanUp(transaction, new Set(orphans.map(({ to }) => to)));
  if (failure) throw new RespecifyError(failure);
  return warnings;
}

function changedSince(file: string, message: string): Diagnostic {
  const suggestion = "Check its specifiers.";
  return { code: "changed-after-interruption", severity: "warning", file, message, suggestion };
}

function isWhole({ clear, place }: Journal): boolean {
  return !clear.some(hasChanged) && place.every(({ from }) => entryAt(from) ?? clear.some(({ to }) => to === from));
}

function refuseToGuess(subject: string, files: readonly string[]): never {
  const message = `${subject} changed this file, and some of its files have been put back or edited since.`;
  const suggestion = `Repeat that command to finish it, or put this file back too. To keep all as it is, delete ${OWN_PREFIX}journal-*.json and the files named ${OWN_PREFIX}*.tmp, which may hold old content.`;
  throw new RespecifyError(files.map((file) => ({ code: "run-unfinished", file, message, suggestion })));
}

function hasChanged({ from, to, backup, checksum }: JournalStep): boolean {
  if (checksum === undefined) return false;
  return backup === undefined
    ? entryAt(from) !== undefined && checksumOf(from) !== checksum
    : checksumOf(to) !== checksum;
}

function refuseOccupiedTargets(place: readonly JournalStep[]): void {
  const occupied = place.filter(({ from, to, backup }) => !backup && isTemporary(from) && entryAt(from) && entryAt(to));
  if (occupied.length === 0) return;
  const message = "An interrupted run was to put a file here, but another has appeared since.";
  const suggestion = "Move it away, and run the command again.";
  throw new RespecifyError(occupied.map(({ to }) => ({ code: "collision", file: to, message, suggestion })));
}

/** A journal's paths lead through no link. An earlier rename may have put one in the way since they were checked. */
function refuseLinkedFolder({ from, to }: JournalStep, root: string): void {
  const { locate } = createBounds(root, []);
  const file = [from, to].find((end) => locate(end) !== end);
  if (file === undefined) return;
  const message = `The journal of an interrupted run leads through a symbolic link, in ${path.dirname(file)}.`;
  throw new RespecifyError({ code: "bad-journal", message });
}
