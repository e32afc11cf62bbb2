import { stripVTControlCharacters } from "node:util";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError, type Reason } from "../../core/error";
import { refuseOption } from "../../core/validate";
import { count } from "../../core/words";
import { countTests } from "../../tools/count-tests";
import { findProjectRoot } from "../disk";
import { holdInterrupts, interruptionBy, receivedInterrupt, stopIfInterrupted } from "../interrupts";
import { workingDirectory, type WriteOptions } from "../options";
import type { CommandResult } from "../plan";
import { runPlan, runPlanSync, type Job } from "../run";
import { createUndoJob } from "../undo/job";
import type { UndoRecord } from "../undo/record";
import { rememberRecord } from "../undo/store";
import { runShellCommand } from "./shell-command";

export interface VerifiedResult extends CommandResult {
  /** The change was made, failed the check, and is gone again. */
  isTakenBack?: boolean;
}

/** How one of the user's commands went. */
interface Trial {
  command: string;
  failure?: string;
  tests: number | undefined;
  /** The end of its output. */
  details: string;
}

const LINES_SHOWN = 50;

/** `runPlan`, judged by the commands of `verify`: they must pass before, and pass as well afterwards. */
export async function runVerified(
  options: WriteOptions & { verify?: string | readonly string[] },
  job: Job,
): Promise<VerifiedResult> {
  const commands = [options.verify ?? []].flat();
  if (commands.some((command) => command.trim() === "")) refuseOption("verify", "must be a command, but is empty.");
  if (commands.length === 0) return runPlan(options, job);
  if (!options.dry) return holdInterrupts(() => changeAndVerify(commands, options, job));
  const { changes, diagnostics } = await runPlan(options, job);
  const message = "A dry run changes nothing, so the commands of --verify were not run.";
  return { changes, diagnostics: [...diagnostics, { code: "not-verified", severity: "info", message }] };
}

async function changeAndVerify(commands: string[], options: WriteOptions, job: Job): Promise<VerifiedResult> {
  const cwd = workingDirectory(options);
  async function attempt(command: string, done: number, phase: string): Promise<Trial> {
    options.onProgress?.({ phase, done, total: commands.length, command });
    const { failure, output } = await runShellCommand(command, cwd);
    return { command, failure, tests: countTests(output), details: endOf(output) };
  }

  const baseline: Trial[] = [];
  for (const [index, command] of commands.entries()) {
    const trial = await attempt(command, index, "Before the change");
    await stopIfInterrupted();
    if (trial.failure) refuseFailingCommand(trial);
    baseline.push(trial);
  }

  const restoreLastRecord = rememberRecord(findProjectRoot(cwd));
  let record: UndoRecord | undefined;
  const result = await runPlan(options, { ...job, onWritten: (written) => (record = written) });
  if (result.changes.length === 0) return result;

  const notes: Diagnostic[] = [];
  let fault: Reason | undefined;
  for (const [index, before] of baseline.entries()) {
    if (fault || receivedInterrupt()) break;
    const after = await attempt(before.command, index, "After the change");
    fault = compare(before, after);
    notes.push(noteOfPass(before, after));
  }
  const signal = receivedInterrupt();
  if (!fault && !signal) return { ...result, diagnostics: [...result.diagnostics, ...notes] };

  const obstacles = takeBack(record, cwd, restoreLastRecord);
  if (signal && obstacles.length === 0) throw interruptionBy(signal);
  const suggestion =
    obstacles.length === 0
      ? "The change was taken back. A run without --verify keeps it."
      : "The whole change is still in place: it could not be taken back.";
  const failed: Diagnostic[] = fault && !signal ? [{ ...fault, severity: "error", suggestion }] : [];
  const diagnostics = [...result.diagnostics, ...failed, ...obstacles];
  return obstacles.length === 0 ? { changes: [], diagnostics, isTakenBack: true } : { ...result, diagnostics };
}

/** Returns what stands in the way, such as a file of the change that a command has edited. */
function takeBack(record: UndoRecord | undefined, cwd: string, onUndone: () => void): Diagnostic[] {
  if (!record) {
    const message = "The change comes from an interrupted run.";
    return [{ code: "verify-failed", severity: "error", message, suggestion: "`respecify undo` takes it back." }];
  }
  try {
    runPlanSync(
      { cwd },
      { ...createUndoJob(() => record, false, onUndone), roots: record.roots, ignoresSignals: true },
    );
    return [];
  } catch (error) {
    if (error instanceof RespecifyError) return error.diagnostics;
    throw error;
  }
}

function compare(before: Trial, { command, failure, tests, details }: Trial): Reason | undefined {
  const isFewer = before.tests !== undefined && (tests ?? 0) < before.tests;
  if (!failure && !isFewer) return undefined;
  const ran = tests === undefined ? "reported no tests" : `ran ${count(tests, "test")}`;
  const message = `After the change, \`${command}\` ${failure ?? `${ran}, where it had run ${before.tests}`}.`;
  return { code: "verify-failed", message, details };
}

function noteOfPass(before: Trial, { command, tests }: Trial): Diagnostic {
  const measure =
    before.tests === undefined
      ? ". It printed no count of tests, so only the exit code was compared."
      : `: ${count(before.tests, "test")} ran before, and ${tests} after.`;
  return { code: "verified", severity: "info", message: `\`${command}\` still passes${measure}` };
}

function refuseFailingCommand({ command, failure, details }: Trial): never {
  const message = `\`${command}\` ${failure} before any change, so it cannot judge one. Nothing was changed.`;
  throw new RespecifyError({ code: "verify-failed-before", message, suggestion: "Make it pass first.", details });
}

function endOf(output: string): string {
  const lines = stripVTControlCharacters(output.slice(-20_000))
    .trimEnd()
    .split(/\r?\n|\r/);
  return lines
    .slice(-LINES_SHOWN)
    .join("\n")
    .replace(/(?![\t\n])\p{Cc}/gu, "");
}
