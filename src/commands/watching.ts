// Polls, since `fs.watch` loses sight of a folder that is removed and made again, as output folders are.
import { setTimeout as sleep } from "node:timers/promises";
import type { CommandResult } from "../files/plan";
import { statOf } from "../fs/file-system";

const PAUSE = 150;

export interface Watcher<Result = CommandResult> {
  onResult(result: Result): void;
  onError(error: unknown): void;
}

/** Resolves to the state once it is another than `handled`, and has come to rest. */
export async function nextState(readState: () => string, handled: string | undefined): Promise<string> {
  for (let seen: string | undefined; ;) {
    const started = Date.now();
    const state = readState();
    if (state === seen && state !== handled) return state;
    seen = state;
    await sleep(Math.max(PAUSE, (Date.now() - started) * 5));
  }
}

/** Text that changes whenever the file does. */
export function stampOf(file: string): string {
  const stats = statOf(file);
  return `${stats?.size} ${stats?.mtimeMs}`;
}
