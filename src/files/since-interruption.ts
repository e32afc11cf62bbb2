import fs from "node:fs";
import type { Diagnostic } from "../core/diagnostics";
import { foldCase } from "../core/paths";
import { entryAt, removeIfEmpty, removeIfPresent } from "./disk";
import { isTemporary, journalPath, type JournalStep } from "./journal";
import { checksumOf } from "./checksum";
import { discard, type Transaction } from "./transaction";

/** The user's files that an interrupted run had already replaced or taken away, by what has become of them since. */
export interface FilesSince {
  /** They are as they were before the run, as after `git checkout`. */
  restored: string[];
  /** They are as the run left them. */
  intact: string[];
  /** They are neither. */
  changed: string[];
}

/** New content is written within this many milliseconds of the journal, or else it passes for the user's. */
const STAGING_TIME = 60_000;

export function compareWithDisk(transaction: Transaction): FilesSince {
  const { journal, phase } = transaction;
  const isUntouched = createAgeTest(transaction);
  const placed = journal.place.filter((rename) => phase !== "clearing" && isPlaced(rename, transaction));
  const cleared = journal.clear.filter(({ to }) => phase !== "clearing" || entryAt(to));
  const refilled = new Set(placed.map(({ to }) => foldCase(to)));
  const files: FilesSince = { restored: [], intact: [], changed: [] };
  for (const { from, to, backup, checksum } of [...cleared, ...placed]) {
    const file = backup === undefined ? from : to;
    if (isTemporary(file)) continue;
    const exists = entryAt(file)?.isDirectory() === false;
    const isOccupied = refilled.has(foldCase(file));
    const isOld = exists && (checksum === undefined ? !isOccupied : checksumOf(file) === checksum);
    const isNew = exists ? isOccupied && isUntouched(file) : backup === undefined;
    // An edit always changes the content. A name that was given up may be filled with equal content.
    if (isOld && (backup !== undefined || !isNew)) files.restored.push(file);
    else (isNew ? files.intact : files.changed).push(file);
  }
  return files;
}

/** Removes what a run left beside the files that the user has put back. Returns a warning for each that must stay. */
export function abandonRun(transaction: Transaction): Diagnostic[] {
  const { clear, place, newFolders } = transaction.journal;
  const isUntouched = createAgeTest(transaction);
  const origins = new Map(clear.map(({ from, to }) => [to, from]));
  const originalNames = new Set(clear.map(({ from }) => foldCase(from)));
  // Their old names hold something else now, so what the run made of them may be the only copy.
  const displaced = [...clear, ...place].filter(
    ({ from, successor, checksum }) => successor !== undefined && checksumOf(from) !== checksum,
  );
  const successors = new Set(displaced.map(({ successor }) => successor));
  const kept = new Set<string>();
  for (const rename of place) {
    const { from, to, backup } = rename;
    const origin = origins.get(from) ?? (isTemporary(from) ? undefined : from);
    const isDone = transaction.phase !== "clearing" && isPlaced(rename, transaction);
    // A file that was only set aside is still under its temporary name.
    const file = isDone ? to : origins.has(from) ? from : undefined;
    if (file === undefined || backup !== undefined || isTemporary(to) || originalNames.has(foldCase(file))) continue;
    if (entryAt(file)?.isDirectory() !== false) continue;
    const isSpare = origin === undefined ? isUntouched(file) && !successors.has(file) : haveSameContent(file, origin);
    if (isSpare) removeIfPresent(file);
    else kept.add(file);
  }
  for (const { to, successor } of displaced) if (!kept.has(successor!) && entryAt(to)) kept.add(to);
  newFolders.toReversed().forEach(removeIfEmpty);
  discard(transaction, kept);
  const message = "An interrupted run made this file, and it may hold work of yours.";
  const suggestion = "Delete it if you do not need it.";
  return [...kept].map((file) => ({
    code: "changed-after-interruption",
    severity: "warning",
    file,
    message,
    suggestion,
  }));
}

/** A file that was moved and then restored is in both places. */
function isPlaced({ from, to }: JournalStep, { phase }: Transaction): boolean {
  return phase === "cleaning" || !entryAt(from) || (!isTemporary(from) && entryAt(to) !== undefined);
}

/** The journal has no checksum of new content. But all of it was written before the journal was last renamed. */
function createAgeTest({ root, phase }: Transaction): (file: string) => boolean {
  const { ctimeMs, mtimeMs } = fs.statSync(journalPath(root, phase));
  const end = Math.min(ctimeMs, mtimeMs + STAGING_TIME);
  return (file) => (entryAt(file)?.mtimeMs ?? Infinity) <= end;
}

function haveSameContent(one: string, other: string): boolean {
  return [one, other].every((file) => entryAt(file)?.isFile()) && fs.readFileSync(one).equals(fs.readFileSync(other));
}
