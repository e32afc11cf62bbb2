import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { RespecifyError } from "../core/error";
import { createBounds, type Bounds } from "./bounds";
import { changesOf } from "./changes";
import { checkPlan } from "./check-plan";
import { findProjectRoot, removeIfPresent } from "./disk";
import { findPhase, journalPath } from "./journal";
import { acquireLock, releaseLock, type Lock } from "./lock";
import { workingDirectory } from "./options";
import type { CommandResult, Plan, WriteOptions } from "./plan";
import { recover } from "./recover";
import { schedule } from "./schedule";
import { begin, cleanUp, commit } from "./transaction";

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
}

/** The one way in which commands write: all of the plan takes effect, or none of it. See docs/safety.md. */
export async function runPlan(options: WriteOptions, job: Job): Promise<CommandResult> {
  const run = perform(options, job);
  for (let next = run.next(); ;) {
    if (next.done) return next.value;
    try {
      next = run.next(await (typeof next.value === "number" ? sleep(next.value) : next.value));
    } catch (error) {
      next = run.throw(error);
    }
  }
}

/** For a host that cannot wait for a promise. */
export function runPlanSync(options: WriteOptions, job: Job<Plan>): CommandResult {
  const run = perform(options, job);
  for (let next = run.next(); ; next = run.next(next.value)) {
    if (next.done) return next.value;
    if (typeof next.value === "number") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, next.value);
  }
}

function sleep(milliseconds: number): Promise<undefined> {
  return new Promise((resolve) => setTimeout(() => resolve(undefined), milliseconds));
}

/** Yields the milliseconds to sleep, or something to wait for. */
type Run<Result = CommandResult> = Generator<unknown, Result, unknown>;

/** Like `await`, under either way of running. */
function* settled<Value>(value: Value | Promise<Value>): Run<Value> {
  return (yield value) as Value;
}

function* perform(options: WriteOptions, job: Job): Run {
  try {
    const cwd = workingDirectory(options);
    const root = findProjectRoot(cwd);
    const roots = (job.roots ?? []).map((folder) => path.resolve(cwd, folder));
    const measure = (): Bounds => createBounds(root, roots);
    if (options.dry) {
      const plan = yield* settled(job.makePlan());
      const changes = changesOf(checkPlan(plan.operations, measure(), cwd));
      return { changes, diagnostics: [...warnOfInterruption(root), ...plan.diagnostics] };
    }
    const lock = yield* acquireLock(root, job.patience ?? 10_000);
    try {
      return yield* write(options, job, lock, measure);
    } finally {
      releaseLock(lock.claim);
    }
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    const reason = { code: "file-system", message: `${error.message}.`, suggestion: "Mend that, and try again." };
    throw new RespecifyError(reason, { cause: error });
  }
}

function* write(options: WriteOptions, job: Job, lock: Lock, measure: () => Bounds): Run {
  const cwd = workingDirectory(options);
  const realCwd = fs.realpathSync(cwd);
  const root = path.dirname(lock.claim);
  const id = `${path.relative(root, realCwd)}:${job.id}`;
  const earlier: CommandResult = { changes: [], diagnostics: [] };

  const recovery = recover(measure(), lock);
  if (recovery) {
    const { journal } = recovery.transaction;
    const failure = cleanUp(recovery.transaction, recovery.keep);
    if (failure) throw new RespecifyError(failure);
    const message = "An interrupted run was finished from its journal.";
    earlier.diagnostics = [{ code: "run-resumed", severity: "info", message }, ...recovery.warnings];
    if (journal.id === id) earlier.changes = journal.changes;
    if (journal.id === id && !job.idempotent) {
      retireJournal(lock);
      return { changes: earlier.changes, diagnostics: [...earlier.diagnostics, ...journal.diagnostics] };
    }
    removeIfPresent(journalPath(root, "cleaning"));
  }

  const plan = yield* settled(job.makePlan());
  const bounds = measure();
  const steps = checkPlan(plan.operations, bounds, cwd);
  const changes = changesOf(steps, job.omitsText);
  const diagnostics = [...earlier.diagnostics, ...plan.diagnostics];
  if (steps.length > 0) {
    const { renames, staged } = schedule(steps, bounds, realCwd);
    const journal = { id, ...renames, changes, diagnostics: plan.diagnostics };
    const transaction = begin(root, journal, staged, options.onProgress);
    commit(transaction);
    const failure = cleanUp(transaction, new Set(staged.map(({ file }) => file)));
    if (failure) diagnostics.push(failure);
    else retireJournal(lock);
  }
  return { changes: [...earlier.changes, ...changes], diagnostics };
}

/** Journal and lock go in one step, so that a run is never dead with its work done and no record of it. */
function retireJournal({ claim }: Lock): void {
  try {
    fs.renameSync(journalPath(path.dirname(claim), "cleaning"), claim);
  } catch {
    // The work is done, and the next run clears the journal away.
  }
}

function warnOfInterruption(root: string): Diagnostic[] {
  const phase = findPhase(root);
  if (!phase) return [];
  const message = "Another run is unfinished, so the tree may be half changed.";
  const suggestion = "A run without --dry finishes it first.";
  return [{ code: "run-unfinished", severity: "warning", file: journalPath(root, phase), message, suggestion }];
}
