import fs from "node:fs";
import { codeOf } from "./disk";

/** `start` is what `startOf` gave for the process, and tells it from a later one with the same number. */
export function isRunning(pid: number, start = "0"): boolean {
  const found = describeProcess(pid);
  if (found) return !found.isZombie && (start === "0" || found.start === start);
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** When a process started; `"0"` where the system does not say. */
export function startOf(pid: number): string {
  return describeProcess(pid)?.start ?? "0";
}

/** Only on Linux. */
function describeProcess(pid: number): { start: string; isZombie: boolean } | undefined {
  try {
    const status = fs.readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = status.slice(status.lastIndexOf(")") + 2).split(" ");
    return { start: fields[19] ?? "0", isZombie: fields[0] === "Z" };
  } catch {
    return undefined;
  }
}
