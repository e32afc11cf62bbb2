import vm from "node:vm";
import { RespecifyError } from "../core/error";

/**
 * Ctrl-C and its kin wait until the files are in order. Signals belong to the whole process, so all of this does
 * nothing unless the program that owns the process has called `handleInterrupts`. The API never does.
 */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
export type Interrupt = (typeof SIGNALS)[number];

let endProcess: ((signal: Interrupt) => void) | undefined;
let received: Interrupt | undefined;
let receivedAt = Infinity;
let holds = 0;
const stoppers = new Set<() => void>();

/** `end` is called after a signal, once nothing holds it back. */
export function handleInterrupts(end: (signal: Interrupt) => void): void {
  endProcess = end;
}

/** Whether signals reach `holdInterrupts`, and not the default handler or a host's. */
export function handlesInterrupts(): boolean {
  return endProcess !== undefined;
}

/** The signal that has come, as far as the event loop has delivered it. */
export function receivedInterrupt(): Interrupt | undefined {
  return received;
}

/** Keeps signals from ending the process during `work`. If one comes, `stop` is called, as to end a child process. */
export async function holdInterrupts<Result>(work: () => Promise<Result>, stop?: () => void): Promise<Result> {
  const end = endProcess;
  if (!end) return work();
  if (holds++ === 0) for (const signal of SIGNALS) process.on(signal, receive);
  if (stop) stoppers.add(stop);
  try {
    return await work();
  } finally {
    if (stop) stoppers.delete(stop);
    await deliverSignals();
    // Later, so that the caller can still report.
    if (--holds === 0 && received) setImmediate(end, received);
    else if (holds === 0) for (const signal of SIGNALS) process.off(signal, receive);
  }
}

/** Rejects if a signal has come. Nothing where signals are not held, so that a host's own handlers get no turn. */
export function stopIfInterrupted(): Promise<void> | undefined {
  if (holds === 0) return undefined;
  return deliverSignals().then(() => {
    if (received) throw interruptionBy(received);
  });
}

/** Runs long synchronous work that writes nothing, and lets Ctrl-C cut it short. No `finally` in it runs then. */
export function interruptibly<Result>(work: () => Result): Result {
  if (holds === 0) return work();
  const key = Symbol.for("respecify.work");
  Reflect.set(globalThis, key, work);
  try {
    return vm.runInThisContext('globalThis[Symbol.for("respecify.work")]()', {
      breakOnSigint: true,
      displayErrors: false,
    }) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    receive("SIGINT");
    throw interruptionBy("SIGINT");
  } finally {
    Reflect.deleteProperty(globalThis, key);
  }
}

function receive(signal: Interrupt): void {
  // npm passes on a signal that the terminal has sent already. One that comes later means that something hangs.
  if (Date.now() - receivedAt > 1000) endProcess?.(signal);
  received ??= signal;
  receivedAt = Math.min(receivedAt, Date.now());
  for (const stop of stoppers) stop();
}

/** Signals are delivered in the event loop's poll phase, and only the second immediate is sure to follow one. */
function deliverSignals(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

export function interruptionBy(signal: Interrupt): RespecifyError {
  return new RespecifyError({ code: "interrupted", message: `Interrupted by ${signal}. This run changed nothing.` });
}
