import type { Progress } from "../project/plan";

/** The flag below is known to exist up to this version of V8, which is that of Node 24. */
const LAST_KNOWN_V8 = 13;
let isDecided = false;

/**
 * A run over some thousand files ends before V8 has compiled the large inlined functions that it starts on. Without
 * inlining they are ready in time. It is left on for runs that are much smaller or larger.
 */
export function tuneEngine({ total }: Progress): void {
  if (isDecided) return;
  isDecided = true;
  // Node gives each buffer of over half this size an allocation of its own.
  Buffer.poolSize = 256 * 1024;
  if (total < 500 || total > 8000 || Number.parseInt(process.versions.v8) > LAST_KNOWN_V8) return;
  process.getBuiltinModule("node:v8").setFlagsFromString("--no-turbo-inlining");
}

/** Left to itself, Node waits for V8 to finish compiling code that will never run, and then takes the heap apart. */
export function exitWhenIdle(exitCode: number): void {
  process.exitCode = exitCode;
  setImmediate(() => {
    // A config file or a plugin of the user's may still have work or output under way.
    const isIdle = process.getActiveResourcesInfo().every((kind) => kind === "TTYWrap");
    if (isIdle && process.listenerCount("beforeExit") === 0) process.exit();
  });
}
