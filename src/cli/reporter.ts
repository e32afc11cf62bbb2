import path from "node:path";
import { inspect } from "node:util";
import { formatDiagnostic, type Diagnostic } from "../core/diagnostics";
import { diagnosticsOfError } from "../core/error";
import { posixRelative } from "../core/paths";
import type { Change, Progress } from "../files/plan";
import type { Outcome } from "./command";
import { formatChange } from "./diff";
import { openOutput, type Output } from "./output";
import { createProgressLine } from "./progress";

export interface ReportSettings {
  cwd?: string;
  dry?: boolean;
  json?: boolean;
  silent?: boolean;
  verbose?: boolean;
  debug?: boolean;
  /** A command that does not write has its findings as its result, so they go to standard output. */
  writes?: boolean;
}

export interface Reporter {
  onProgress(progress: Progress): void;
  /** Returns the exit code. */
  report(outcome: Outcome): number;
  /** Returns the exit code. */
  reportError(error: unknown): number;
}

const PAST_TENSE = { edit: "edited", create: "created", move: "moved", copy: "copied", remove: "removed" };
const SEVERITY_COLOURS = { error: "red", warning: "yellow", info: "dim" } as const;

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function createReporter(settings: ReportSettings): Reporter {
  const { dry = false, json, silent, debug, writes } = settings;
  const verbose = settings.verbose || debug;
  const [stdout, stderr] = [openOutput(1), openOutput(2)];
  const progress = createProgressLine(stderr);
  const cwd = path.resolve(settings.cwd ?? ".");
  const show = (file: string): string => posixRelative(cwd, file) || ".";

  function printDiagnostics(output: Output, diagnostics: readonly Diagnostic[]): void {
    const shown = diagnostics.filter(({ severity, file }) =>
      silent ? severity === "error" : severity !== "info" || verbose || file === undefined,
    );
    const lines = shown.map((found) => output.paint(SEVERITY_COLOURS[found.severity], formatDiagnostic(found, show)));
    output.write(lines.map((line) => `${line}\n`).join(""));
  }

  function printOutcome(outcome: Outcome): void {
    const { changes } = outcome;
    if (dry && !silent) for (const change of changes) stdout.write(formatChange(change, show, stdout.paint));
    else if (verbose && !silent) stdout.write(changes.map((change) => `${describeChange(change, show)}\n`).join(""));
    printDiagnostics(writes ? stderr : stdout, outcome.diagnostics);
    if (silent) return;
    const closing = [outcome.summary ?? summarise(outcome, dry), outcome.output?.trimEnd()].filter(Boolean);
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
    onProgress: (state) => void (silent || progress.update(state)),
    report(outcome) {
      progress.clear();
      const exitCode = outcome.exitCode ?? (outcome.diagnostics.some(({ severity }) => severity === "error") ? 1 : 0);
      if (json) printJson(exitCode, outcome);
      else printOutcome(outcome);
      return exitCode;
    },
    reportError(error) {
      progress.clear();
      const suggestion = debug ? undefined : "(--debug shows where this came from.)";
      const diagnostics = diagnosticsOfError(error, suggestion);
      if (json) printJson(2, { changes: [], diagnostics });
      else printDiagnostics(stderr, diagnostics);
      if (debug) stderr.write(`${inspect(error)}\n`);
      return 2;
    },
  };
}

function describeChange({ type, file, from }: Change, show: (file: string) => string): string {
  return `${PAST_TENSE[type]} ${from === undefined ? "" : `${show(from)} -> `}${show(file)}`;
}

function summarise({ changes, diagnostics }: Outcome, dry: boolean): string {
  const done = Object.entries(PAST_TENSE).flatMap(([type, verb]) => {
    const amount = changes.filter((change) => change.type === type).length;
    return amount > 0 ? `${count(amount, "file")} ${dry ? "would be " : ""}${verb}` : [];
  });
  const found = ["error", "warning"].flatMap((severity) => {
    const amount = diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
    return amount > 0 ? count(amount, severity) : [];
  });
  return `${[...(done.length > 0 ? done : ["No file changed"]), ...found].join(", ")}.`;
}
