import type { ChildProcess } from "node:child_process";
import path from "node:path";
import { handlesInterrupts, holdInterrupts } from "../interrupts";

export interface CommandRun {
  /** How it failed: "exited with 1". Absent if it succeeded. */
  failure?: string;
  /** Both streams, in the order of their arrival. */
  output: string;
}

/** Past this many characters, the start of the output is dropped. Summaries and errors come at the end. */
const MOST_OUTPUT = 64 * 1024 * 1024;

/** How long a command may take to end after a signal, and its streams to close after it has ended. */
const GRACE = 1000;

/** Runs a command that the user typed, through the shell. A signal to this process ends it, with all that it started. */
export function runShellCommand(command: string, cwd: string): Promise<CommandRun> {
  let child: ChildProcess;
  let isStopped = false;
  const run = (): Promise<CommandRun> =>
    new Promise((resolve) => {
      child = process.getBuiltinModule("node:child_process").spawn(command, {
        cwd,
        shell: true,
        // Within a test of Node's runner, another such runner would report to that one and print no summary.
        env: { ...process.env, NODE_TEST_CONTEXT: undefined },
        stdio: ["ignore", "pipe", "pipe"],
        // A process group of its own can be ended whole, but gets no Ctrl-C unless we pass it on.
        detached: handlesInterrupts() && process.platform !== "win32",
        windowsHide: true,
      });
      let output = "";
      const streams = [child.stdout!, child.stderr!];
      for (const stream of streams)
        stream.setEncoding("utf8").on("data", (text: string) => {
          output = (output.length > MOST_OUTPUT ? output.slice(MOST_OUTPUT / 2) : output) + text;
        });
      child.on("error", ({ message }) => resolve({ failure: `could not be started (${message})`, output }));
      child.on("exit", () => {
        if (isStopped) endTree(child, "SIGKILL");
        // A server that the command left behind may hold the streams open.
        setTimeout(() => streams.forEach((stream) => stream.destroy()), GRACE).unref();
      });
      child.on("close", (code, signal) =>
        resolve({
          failure: code === 0 ? undefined : signal ? `was ended by ${signal}` : `exited with ${code}`,
          output,
        }),
      );
    });
  return holdInterrupts(run, () => {
    isStopped = true;
    endTree(child, "SIGTERM");
    setTimeout(endTree, GRACE, child, "SIGKILL").unref();
  });
}

function endTree({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  if (process.platform === "win32") {
    const taskkill = path.join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
    process.getBuiltinModule("node:child_process").spawnSync(taskkill, ["/pid", String(pid), "/t", "/f"]);
    return;
  }
  try {
    process.kill(-pid, signal);
  } catch {
    // All of them have ended.
  }
}
