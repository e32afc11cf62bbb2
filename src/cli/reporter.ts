import path from "node:path";
import { inspect } from "node:util";
import { formatDiagnostic, type Diagnostic } from "../core/diagnostics";
import { diagnosticsOfError } from "../core/error";
import { posixRelative } from "../core/paths";
import { count } from "../core/words";
import { receivedInterrupt } from "../files/interrupts";
import { withDiskCase } from "../files/letter-case";
import type { Progress } from "../files/options";
import type { Change } from "../files/plan";
import { codeFrameOf } from "./code-frame";
import type { Outcome } from "./command";
import { formatChange } from "./diff";
import { exitCodeOf } from "./exit";
import { formatAnnotation } from "./github";
import { groupByCode } from "../core/group-diagnostics";
import { openOutput, type Output } from "./output";
import { createProgressLine } from "./progress";

export interface ReportSettings {
  cwd?: string;
  dry?: boolean;
  json?: boolean;
  reporter?: string;
  color?: boolean;
  silent?: boolean;
  verbose?: boolean;
  debug?: boolean;
  /** A command that does not write has its findings as its result, so they go to standard output. */
  writes?: boolean;
}

export interface Reporter {
  onProgress(progress: Progress): void;
  onWatching(): void;
  /** Returns the exit code. */
  report(outcome: Outcome): number;
  /** Returns the exit code. */
  reportError(error: unknown): number;
}

export const REPORTERS = ["text", "json", "github"];

const PAST_TENSE = { edit: "edited", create: "created", move: "moved", copy: "copied", remove: "removed" };
const SEVERITY_COLOURS = { error: "red", warning: "yellow", info: "dim" } as const;

/** What became of an earlier run. These come before all else. */
const RECOVERY_CODES = ["run-resumed", "run-discarded", "undoing"];

/** More code frames than this push the first error off the screen. */
const MOST_FRAMES = 5;

export function createReporter(settings: ReportSettings): Reporter {
  const { dry = false, silent, debug, writes, color } = settings;
  const json = settings.json || settings.reporter === "json";
  const verbose = settings.verbose || debug;
  const [stdout, stderr] = [openOutput(1, color), openOutput(2, color)];
  const progress = createProgressLine(stderr);
  const cwd = withDiskCase(path.resolve(settings.cwd ?? "."), ".");
  const show = (file: string): string => posixRelative(cwd, file) || ".";

  function printDiagnostics(output: Output, diagnostics: readonly Diagnostic[], unwritten: Change[] = []): void {
    const shown = diagnostics.filter(({ severity, file }) =>
      silent ? severity === "error" : severity !== "info" || verbose || file === undefined,
    );
    if (settings.reporter === "github") {
      // Under --dry, standard output holds the diff alone. GitHub reads both streams.
      return (dry ? stderr : stdout).write(shown.map((diagnostic) => `${formatAnnotation(diagnostic)}\n`).join(""));
    }
    const entries = verbose ? shown.map((diagnostic) => ({ diagnostic, notes: [] })) : groupByCode(shown, show);
    let frames = output.isTerminal ? MOST_FRAMES : 0;
    const lines = entries.flatMap(({ diagnostic, notes }) => {
      const { severity, file } = diagnostic;
      const isFramed = severity === "error" && frames-- > 0 && !unwritten.some((change) => change.file === file);
      const frame = isFramed ? codeFrameOf(diagnostic, output.hasColour) : undefined;
      const line = output.paint(SEVERITY_COLOURS[severity], formatDiagnostic(diagnostic, show));
      return [line, frame ?? [], diagnostic.details?.replace(/^/gm, "  | ") || [], notes].flat();
    });
    output.write(lines.map((line) => `${line}\n`).join(""));
  }

  function printOutcome(outcome: Outcome): void {
    const { changes, diagnostics } = outcome;
    const isRecovery = ({ code }: Diagnostic): boolean => RECOVERY_CODES.includes(code);
    printDiagnostics(stderr, diagnostics.filter(isRecovery));
    if (dry && !silent) for (const change of changes) stdout.write(formatChange(change, show, stdout.paint));
    else if (verbose && !silent) stdout.write(changes.map((change) => `${describeChange(change, show)}\n`).join(""));
    printDiagnostics(
      writes ? stderr : stdout,
      diagnostics.filter((found) => !isRecovery(found)),
      dry ? changes : [],
    );
    if (silent) return;
    // A command's own summary knows nothing of the run that was finished before it.
    const counts = outcome.summary === undefined || diagnostics.some(({ code }) => code === "run-resumed");
    const closing = [outcome.summary, counts && summarise(outcome, dry), outcome.output?.trimEnd()].filter(Boolean);
    // Under --dry, standard output holds the diff alone.
    (dry ? stderr : stdout).write(closing.map((text) => `${text}\n`).join(""));
  }

  function printJson(exitCode: number, { changes, diagnostics, data }: Outcome): void {
    const listed = changes.map((change) =>
      dry ? change : { type: change.type, file: change.file, from: change.from },
    );
    stdout.write(`${JSON.stringify({ exitCode, dry, changes: listed, diagnostics, ...data })}\n`);
  }

  return {
    onProgress(state) {
      if (silent) return;
      if (state.command === undefined) return progress.update(state);
      progress.clear();
      stderr.write(`${state.phase}: running \`${state.command}\` ...\n`);
    },
    onWatching: () => void (silent || stderr.write("Watching for changes. Press Ctrl-C to stop.\n")),
    report(given) {
      progress.clear();
      const outcome = withInterruption(given, dry);
      const exitCode = outcome.exitCode ?? (outcome.diagnostics.some(({ severity }) => severity === "error") ? 1 : 0);
      if (json) printJson(exitCode, outcome);
      else printOutcome(outcome);
      return exitCode;
    },
    reportError(error) {
      progress.clear();
      const suggestion = debug ? undefined : "(--debug shows where this came from.)";
      const diagnostics = diagnosticsOfError(error, suggestion);
      const signal = receivedInterrupt();
      const exitCode = signal ? exitCodeOf(signal) : 2;
      if (json) printJson(exitCode, { changes: [], diagnostics });
      else printDiagnostics(stderr, diagnostics);
      if (debug) stderr.write(`${inspect(error)}\n`);
      return exitCode;
    },
  };
}

/** Says so if a signal came too late to stop the run. */
function withInterruption(outcome: Outcome, dry: boolean): Outcome {
  const signal = receivedInterrupt();
  if (!signal) return outcome;
  const state =
    dry || outcome.changes.length === 0
      ? "This run changed nothing."
      : "The files were already being put in place, so the run was finished.";
  const note: Diagnostic = { code: "interrupted", severity: "info", message: `Interrupted by ${signal}. ${state}` };
  return { ...outcome, diagnostics: [...outcome.diagnostics, note], exitCode: exitCodeOf(signal) };
}

function describeChange({ type, file, from }: Change, show: (file: string) => string): string {
  return `${PAST_TENSE[type]} ${from === undefined ? "" : `${show(from)} -> `}${show(file)}`;
}

function summarise({ changes, diagnostics }: Outcome, dry: boolean): string {
  const done = Object.entries(PAST_TENSE).flatMap(([type, verb]) => {
    const amount = changes.filter((change) => change.type === type).length;
    return amount > 0 ? `${count(amount, "file")} ${dry ? "would be " : ""}${verb}` : [];
  });
  return `${[...(done.length > 0 ? done : ["No file changed"]), ...countFindings(diagnostics)].join(", ")}.`;
}

/** "2 errors" and "1 warning", of those that there are. */
export function countFindings(diagnostics: readonly Diagnostic[]): string[] {
  return ["error", "warning"].flatMap((severity) => {
    const amount = diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
    return amount > 0 ? count(amount, severity) : [];
  });
}
