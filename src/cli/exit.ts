import type { Interrupt } from "../files/interrupts";

/** Left to itself, Node waits for V8 to finish compiling code that will never run, and then takes the heap apart. */
export function exitWhenIdle(exitCode: number): void {
  process.exitCode = exitCode;
  setImmediate(() => {
    // A config file or a plugin of the user's may still have work or output under way.
    const isIdle = process.getActiveResourcesInfo().every((kind) => kind === "TTYWrap");
    if (isIdle && process.listenerCount("beforeExit") === 0) process.exit();
  });
}

/** What a shell reports for a process that a signal ended. */
export function exitCodeOf(signal: Interrupt): number {
  return 128 + { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 }[signal];
}

/** Ends by the signal itself, so that a shell script that runs this command stops too. Windows has only the code. */
export function exitBySignal(signal: Interrupt): void {
  process.removeAllListeners(signal);
  if (process.platform !== "win32") process.kill(process.pid, signal);
  process.exit(exitCodeOf(signal));
}
