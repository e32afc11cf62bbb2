import fs from "node:fs";
import type { Diagnostic } from "../core/diagnostics";
import { messageOf, RespecifyError } from "../core/error";
import { parentOf } from "../core/paths";
import { isBusy, retryIfBusy } from "../core/retry";
import type { Model, Step } from "./check-plan";
import { checksumOf } from "./checksum";
import { codeOf, entryAt, removeIfEmpty, removeIfPresent, renameFile } from "./disk";
import { isTemporary, journalPath, writeJournal, type Journal, type Phase, type JournalStep } from "./journal";
import type { Progress } from "./options";
import type { StagedFile } from "./schedule";

/** A journal on disk, and how far it has been followed. */
export interface Transaction {
  root: string;
  journal: Journal;
  phase: Phase;
  /** The edits whose old content waits in memory, by the name that their backup gets if it is needed. */
  unsaved?: ReadonlyMap<string, Step>;
  folderModes?: ReadonlyMap<string, number>;
}

/** Writes the journal and all new content. No file of the user's changes yet. */
export function begin(
  planned: Omit<Transaction, "phase">,
  staged: readonly StagedFile[],
  onProgress?: (progress: Progress) => void,
): Transaction {
  const { root, journal, unsaved } = planned;
  const transaction: Transaction = { ...planned, phase: "staging" };
  try {
    writeJournal(root, journal);
    const faithful = new Map<string, Model>();
    staged.forEach((file, done) => {
      onProgress?.({ phase: "Writing", done, total: staged.length });
      stage(file, faithful);
    });
    for (const { to, backup } of journal.place) if (backup && !unsaved?.has(backup)) keepBackup(to, backup);
  } catch (error) {
    abandon(transaction, error);
  }
  return transaction;
}

/** Carries out what is left of the renames, or takes all of them back and throws. */
export function commit(transaction: Transaction, isDue: (rename: JournalStep) => boolean = () => true): void {
  const { journal } = transaction;
  const renameAll = (renames: readonly JournalStep[]): void => {
    for (const rename of renames) if (isDue(rename)) renameFile(rename.from, rename.to);
  };
  try {
    if (transaction.phase === "staging") enter(transaction, journal.clear.length > 0 ? "clearing" : "placing");
    if (transaction.phase === "clearing") {
      renameAll(journal.clear);
      journal.oldFolders.forEach(removeIfEmpty);
      enter(transaction, "placing");
    }
    if (transaction.phase === "placing") {
      journal.newFolders.forEach(makeFolder);
      transaction.folderModes?.forEach((mode, folder) => keepFolderMode(folder, mode));
      renameAll(journal.place);
      enter(transaction, "cleaning");
    }
  } catch (error) {
    abandon(transaction, error);
  }
}

/** After a commit, a failure is no reason to go back: it is reported, and the journal stays for the next run. */
export function cleanUp({ root, journal, unsaved }: Transaction, keep: ReadonlySet<string>): Diagnostic | undefined {
  try {
    for (const file of journal.scratch) if (!keep.has(file) && !unsaved?.has(file)) removeIfPresent(file);
    journal.leftFolders.forEach(removeIfEmpty);
    return undefined;
  } catch (error) {
    const message = `The changes are made, but temporary files are left (${messageOf(error)}).`;
    const file = journalPath(root, "cleaning");
    return { code: "cleanup-failed", severity: "warning", file, message, suggestion: "The next run removes them." };
  }
}

/** Puts the tree back as it was, from any phase before `cleaning`. */
export function rollBack(transaction: Transaction): void {
  const { root, journal } = transaction;
  if (transaction.phase === "placing") {
    completeBackups(transaction);
    enter(transaction, "unplacing");
  }
  if (transaction.phase === "unplacing") {
    journal.place.toReversed().forEach(undo);
    journal.newFolders.toReversed().forEach(removeIfEmpty);
  }
  if (transaction.phase === "clearing" || transaction.phase === "unplacing") enter(transaction, "unclearing");
  if (transaction.phase === "unclearing") {
    journal.oldFolders.toReversed().forEach(makeFolder);
    journal.clear.forEach(undo);
    enter(transaction, "staging");
  }
  journal.scratch.forEach(removeIfPresent);
  removeIfPresent(journalPath(root, "draft"));
  removeIfPresent(journalPath(root, "staging"));
}

/** The way back opens only once every replaced file has its backup. Until then, the next run goes forward. */
function completeBackups({ journal, unsaved }: Transaction): void {
  for (const { from, to, backup, checksum } of journal.place) {
    if (backup === undefined || entryAt(from) || [backup, to].some((file) => checksumOf(file) === checksum)) continue;
    const step = unsaved?.get(backup);
    if (!step) throw new Error(`the old content of ${to} is gone`);
    stage({ file: backup, content: step.replaced!, model: step.model }, new Map());
  }
}

/** Removes the journal and its temporary files, but for `keep`, and leaves the user's files as they are. */
export function discard(transaction: Transaction, keep: ReadonlySet<string>): void {
  const { journal } = transaction;
  enter(transaction, "staging");
  rollBack({ ...transaction, journal: { ...journal, scratch: journal.scratch.filter((file) => !keep.has(file)) } });
}

/** Takes the run back, and throws. */
export function abandon(transaction: Transaction, cause: unknown): never {
  let suggestion = `Nothing was changed.${isBusy(cause) ? " If another program has the file open, close it." : ""}`;
  try {
    rollBack(transaction);
  } catch (error) {
    suggestion = `The changes could not all be taken back (${messageOf(error)}). Mend the cause and run the command again: its journal is kept.`;
  }
  if (!(cause instanceof Error && "syscall" in cause)) throw cause;
  const { path: failed } = cause as NodeJS.ErrnoException;
  const rename = transaction.journal.place.find(({ from, backup }) => failed && (from === failed || backup === failed));
  const file = rename && isTemporary(failed!) ? rename.to : failed;
  const message = `Could not write (${messageOf(cause).replace(/, \w+(?: '.*)?$/s, "")}).`;
  throw new RespecifyError({ code: "write-failed", file, message, suggestion }, { cause });
}

function enter(transaction: Transaction, phase: Phase): void {
  renameFile(journalPath(transaction.root, transaction.phase), journalPath(transaction.root, phase));
  transaction.phase = phase;
}

function undo({ from, to, backup }: JournalStep): void {
  if (entryAt(from)) return;
  if (backup === undefined) {
    if (entryAt(to)) renameFile(to, from);
  } else if (entryAt(backup)) {
    renameFile(backup, to);
  }
}

function makeFolder(folder: string): void {
  if (!entryAt(folder)?.isDirectory()) fs.mkdirSync(folder, { recursive: true });
}

function keepFolderMode(folder: string, mode: number): void {
  // Some file systems refuse every change of mode, and give all folders the same.
  if ((fs.statSync(folder).mode & 0o7777) !== mode) fs.chmodSync(folder, mode);
}

/** `faithful` holds each folder, with an owner and a mode, in which a new file was seen to get just those. */
function stage({ file, content, model, isLink }: StagedFile, faithful: Map<string, Model>): void {
  if (isLink) return fs.symlinkSync(content, file);
  const descriptor = fs.openSync(file, "wx", model?.mode);
  try {
    for (let done = 0; done < content.length;) done += fs.writeSync(descriptor, content, done);
    if (!model) return;
    const folder = parentOf(file);
    const known = faithful.get(folder);
    if (known?.mode === model.mode && known.uid === model.uid && known.gid === model.gid) return;
    const made = fs.fstatSync(descriptor);
    const changesOwner = model.uid !== undefined && (made.uid !== model.uid || made.gid !== model.gid);
    if (changesOwner) keepOwner(descriptor, model);
    if (changesOwner || made.mode !== model.mode) fs.fchmodSync(descriptor, model.mode & 0o7777);
    else faithful.set(folder, model);
  } finally {
    fs.closeSync(descriptor);
  }
}

function keepOwner(descriptor: number, { uid = -1, gid = -1 }: Model): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch (error) {
    // Only a privileged user may give a file away.
    if (!["EPERM", "EINVAL", "ENOTSUP"].includes(codeOf(error) ?? "")) throw error;
  }
}

function keepBackup(file: string, backup: string): void {
  // On Windows, a second name could not be removed while another program has the file open.
  if (process.platform === "win32" || !link(file, backup))
    retryIfBusy(() => fs.copyFileSync(file, backup, fs.constants.COPYFILE_EXCL));
}

/** A hard link costs no space, but not every file system has them. */
function link(file: string, name: string): boolean {
  try {
    fs.linkSync(file, name);
    return true;
  } catch {
    return false;
  }
}
