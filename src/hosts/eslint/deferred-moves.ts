import fs from "node:fs";
import {
  BroadcastChannel,
  getEnvironmentData,
  isMainThread,
  receiveMessageOnPort,
  setEnvironmentData,
  type MessagePort,
} from "node:worker_threads";
import { createMoveJob } from "../../relocate/job";
import type { Rename } from "../../relocate/options";
import { formatDiagnostic, type Diagnostic } from "../../core/diagnostics";
import { diagnosticsOfError } from "../../core/error";
import { groupByCode } from "../../core/group-diagnostics";
import { posixRelative } from "../../core/paths";
import { runPlanSync } from "../../files/run";

/*
 * ESLint tells a rule nothing of whether fixes will be written, and writes its own after the last file is linted.
 * So the command line is asked, and the files move in one plan when the process ends. With --concurrency, rules run
 * in workers, which send their moves to the main thread; that has loaded the config, and the plugin, before them.
 */
const CHANNEL = "babel-plugin-respecify/move-files";

interface Request {
  root: string;
  rename: Rename;
  exclude: readonly string[];
}

export function listenForMoves(): void {
  if (!isMainThread || isFixing() || !asksForFixes(process.argv)) return;
  setEnvironmentData(CHANNEL, true);
  const inbox = new BroadcastChannel(CHANNEL);
  const requests: Request[] = [];
  inbox.onmessage = (event) => requests.push((event as { data: Request }).data);
  inbox.unref();
  process.once("exit", (exitCode) => {
    for (let next; (next = receiveMessageOnPort(inbox as unknown as MessagePort));)
      requests.push(next.message as Request);
    // After a crash, some files were never linted.
    if (requests.length > 0 && exitCode < 2) carryOut(requests);
  });
}

/** Whether this process is `eslint --fix`, and will carry out what `requestMove` is given. */
export function isFixing(): boolean {
  return getEnvironmentData(CHANNEL) === true;
}

export function requestMove(request: Request): void {
  const outbox = new BroadcastChannel(CHANNEL);
  outbox.postMessage(request);
  outbox.close();
}

function asksForFixes(argv: readonly string[]): boolean {
  const flags = argv.slice(2, argv.includes("--") ? argv.indexOf("--") : undefined);
  const types = flags.flatMap((flag, index) =>
    flag === "--fix-type" ? (flags[index + 1] ?? "") : (/^--fix-type=(.*)/.exec(flag)?.[1] ?? []),
  );
  const last = flags.findLast((flag) => /^--(?:no-)?fix(?:=|$)/.test(flag));
  return (last === "--fix" || last === "--fix=true") && (types.length === 0 || types.join().includes("problem"));
}

function carryOut(requests: readonly Request[]): void {
  const renames = [...new Map(requests.map(({ rename }) => rename))].sort(([a], [b]) => (a < b ? -1 : 1));
  const exclude = [...new Set(requests.flatMap((request) => request.exclude))];
  const options = { cwd: requests.map(({ root }) => root).sort()[0]!, exclude };
  let diagnostics: Diagnostic[];
  try {
    ({ diagnostics } = runPlanSync(options, createMoveJob(renames, options)));
  } catch (error) {
    diagnostics = diagnosticsOfError(error);
    // eslint-disable-next-line no-restricted-properties -- ESLint has finished, so nobody else can report the refusal.
    process.exitCode = 2;
  }
  const show = (file: string): string => posixRelative(".", file);
  for (const { diagnostic, notes } of groupByCode(diagnostics, show, ""))
    fs.writeSync(2, [`move-files: ${formatDiagnostic(diagnostic, show)}`, ...notes, ""].join("\n"));
}
