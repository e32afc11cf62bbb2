import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { RespecifyError } from "../core/error";
import { sleepSync } from "../core/retry";
import { olderThan } from "./age";
import { createBounds, type Bounds } from "./bounds";
import { changesOf } from "./changes";
import { checkPlan } from "./check-plan";
import { findProjectRoot, removeIfPresent, renameFile } from "./disk";
import { holdInterrupts, interruptibly, stopIfInterrupted } from "./interrupts";
import { findPhase, journalPath } from "./journal";
import { acquireLock, releaseLock, type Lock } from "./lock";
import { workingDirectory } from "./options";
import type { WriteOptions } from "./options";
import type { CommandResult, Operation, Plan } from "./plan";
import { recover } from "./recover";
import { schedule } from "./schedule";
import { abandon, begin, cleanUp, commit } from "./transaction";
import { recordSteps, type UndoRecord } from "./undo/record";
import { savePending, settlePending } from "./undo/store";

export interface Job<Planned = Plan | Promise<Plan>> {
  /** Stands for the command and its arguments. If an interrupted run had the same, to finish it is all there is to do. */
  id: string;
  makePlan(): Planned;
  /** Files and folders that the user named, which may be written even if they lie outside the project. */
  roots?: readonly string[];
  /** A second run does no harm, so a plan is made even after the same job was finished from its journal. */
  idempotent?: boolean;
  /** The caller has no use for the text of the changes that were written. */
  omitsText?: boolean;
  /** How long to wait for another run, in milliseconds. */
  patience?: number;
  /** `makePlan` does all the reading, so a file that is older than the lock need not be read again. */
  readsInPlan?: boolean;
  /** Tells the steps that no compiler could give back. With one of them, the whole run is recorded for `undo`. */
  undoable?(operation: Operation, replacesContent: boolean): boolean;
  /** The job takes back the run before it, so it has nothing to do if that run was dropped. */
  isUndo?: boolean;
  /** The job restores order after a signal, which must not stop it. */
  ignoresSignals?: boolean;
  /** Called under the lock, once the changes are made. */
  onWritten?(record: UndoRecord | undefined): void;
}

/** The one way in which commands write: all of the plan takes effect, or none of it. See docs/safety.md. */
export function runPlan(options: WriteOptions, job: Job): Promise<CommandResult> {
  return holdInterrupts(async () => {
    const run = perform(options, job);
    for (let next = run.next(); ;) {
      if (next.done) return next.value;
      try {
        next = run.next(await (typeof next.value === "number" ? sleep(next.value) : next.value));
      } catch (error) {
        next = run.throw(error);
      }
    }
  });
}

/** For a host that cannot wait for a promise. */
export function runPlanSync(options: WriteOptions, job: Job<Plan>): CommandResult {
  const run = perform(options, job);
  for (let next = run.next(); ; next = run.next(next.value)) {
    if (next.done) return next.value;
    if (typeof next.value === "number") sleepSync(next.value);
  }
}

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds)).then(stopIfInterrupted);
}

/** Yields the milliseconds to sleep, or something to wait for. */
type Run<Result = CommandResult> = Generator<unknown, Result, unknown>;

/** Like `await`, under either way of running. */
function* settled<Value>(value: Value | Promise<Value>): Run<Value> {
  return (yield value) as Value;
}

/** Throws if a signal has come. */
function* checkpoint({ ignoresSignals }: Job): Run<void> {
  const check = !ignoresSignals && stopIfInterrupted();
  if (check) yield check;
}

/** A signal that comes while the plan is made ends the run before its first write. */
function* planOf(job: Job): Run<Plan> {
  yield* checkpoint(job);
  const plan = yield* settled(job.ignoresSignals ? job.makePlan() : interruptibly(() => job.makePlan()));
  yield* checkpoint(job);
  return plan;
}

function* perform(options: WriteOptions, job: Job): Run {
  try {
    const cwd = workingDirectory(options);
    const root = findProjectRoot(cwd);
    const roots = (job.roots ?? []).map((folder) => path.resolve(cwd, folder));
    const measure = (): Bounds => createBounds(root, roots);
    if (options.dry) {
      const plan = yield* planOf(job);
      const changes = changesOf(checkPlan(plan.operations, measure(), cwd));
      return { changes, diagnostics: [...warnOfInterruption(root), ...plan.diagnostics] };
    }
    const lock = yield* acquireLock(root, job.patience ?? 10_000);
    try {
      return yield* recoverAndWrite({ ...options, cwd }, job, lock, measure);
    } finally {
      releaseLock(lock.claim);
    }
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    const reason = { code: "file-system", message: `${error.message}.`, suggestion: "Mend that, and try again." };
    throw new RespecifyError(reason, { cause: error });
  }
}

type Settings = WriteOptions & { cwd: string };

function* recoverAndWrite(settings: Settings, job: Job, lock: Lock, measure: () => Bounds): Run {
  const bounds = measure();
  const id = `${path.relative(bounds.root, fs.realpathSync(settings.cwd))}:${job.id}`;
  const recovery = recover(bounds, lock, id);
  if (!recovery) return yield* write(settings, { ...job, id }, lock, measure);

  const { changes = [], diagnostics = [] } = recovery.journal ?? {};
  settlePending(bounds.root, recovery.id, recovery.journal !== undefined);
  if (job.isUndo && !recovery.journal && recovery.id !== id) return { changes, diagnostics: recovery.diagnostics };
  if (recovery.journal?.id === id && !job.idempotent) {
    job.onWritten?.(undefined);
    retireJournal(lock);
    return { changes, diagnostics: [...recovery.diagnostics, ...diagnostics] };
  }
  removeIfPresent(journalPath(bounds.root, "cleaning"));
  try {
    const own = yield* write(settings, { ...job, id }, lock, measure);
    // The interrupted run never showed its warnings.
    const keyOf = ({ code, file, message }: Diagnostic): string => `${code} ${file} ${message}`;
    const repeated = new Set(own.diagnostics.map(keyOf));
    const unseen = diagnostics.filter((diagnostic) => !repeated.has(keyOf(diagnostic)));
    return {
      changes: [...changes, ...own.changes],
      diagnostics: [...recovery.diagnostics, ...unseen, ...own.diagnostics],
    };
  } catch (error) {
    if (error instanceof RespecifyError) error.diagnostics.unshift(...recovery.diagnostics);
    throw error;
  }
}

function* write({ cwd, onProgress }: Settings, job: Job, lock: Lock, measure: () => Bounds): Run {
  const { operations, diagnostics } = yield* planOf(job);
  const bounds = measure();
  const { root } = bounds;
  const steps = checkPlan(operations, bounds, cwd, job.readsInPlan ? olderThan(lock.claim, root) : undefined);
  const changes = changesOf(steps, job.omitsText);
  if (steps.length === 0) return { changes, diagnostics };

  const record = job.undoable && recordSteps(steps, bounds, job.id, job.undoable);
  const { renames, staged, edited, folderModes } = schedule(steps, bounds, fs.realpathSync(cwd));
  // What a compiler can give back needs no backup unless the run fails.
  const unsaved = job.undoable && !record ? edited : undefined;
  const journal = { id: job.id, ...renames, changes, diagnostics };
  const transaction = begin({ root, journal, unsaved, folderModes }, staged, onProgress);
  const notes = record ? savePending(record) : [];
  try {
    try {
      // The last chance to stop. The renames take little time, so a later signal waits for them.
      yield* checkpoint(job);
    } catch (error) {
      abandon(transaction, error);
    }
    commit(transaction);
  } catch (error) {
    // While a journal is left, the next run may still finish this one.
    if (record && !findPhase(root)) settlePending(root, job.id, false);
    throw error;
  }
  if (record) settlePending(root, job.id, true);
  const failure = cleanUp(transaction, new Set(staged.map(({ file }) => file)));
  job.onWritten?.(record);
  if (!failure) retireJournal(lock);
  return { changes, diagnostics: [...diagnostics, ...notes, ...(failure ? [failure] : [])] };
}

/** Journal and lock go in one step, so that a run is never dead with its work done and no record of it. */
function retireJournal({ claim }: Lock): void {
  try {
    renameFile(journalPath(path.dirname(claim), "cleaning"), claim);
  } catch {
    // The work is done, and the next run clears the journal away.
  }
}

function warnOfInterruption(root: string): Diagnostic[] {
  const phase = findPhase(root);
  if (!phase) return [];
  const message = "Another run is unfinished, so the tree may be half changed.";
  const suggestion = "A run without --dry first finishes it, or takes it back.";
  return [{ code: "run-unfinished", severity: "warning", file: journalPath(root, phase), message, suggestion }];
}
