/** Left to itself, Node waits for V8 to finish compiling code that will never run, and then takes the heap apart. */
export function exitWhenIdle(exitCode: number): void {
  process.exitCode = exitCode;
  setImmediate(() => {
    // A config file or a plugin of the user's may still have work or output under way.
    const isIdle = process.getActiveResourcesInfo().every((kind) => kind === "TTYWrap");
    if (isIdle && process.listenerCount("beforeExit") === 0) process.exit();
  });
}
