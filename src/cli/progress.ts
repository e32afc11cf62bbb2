import type { Progress } from "../files/options";
import type { Output } from "./output";

const QUIET_TIME = 1000;
const REFRESH_TIME = 100;

export interface ProgressLine {
  update(progress: Progress): void;
  /** Wipes the line. The next update starts the clock again. */
  clear(): void;
}

/** One line that appears once the work has taken a second. The work is synchronous, so no timer could draw it. */
export function createProgressLine(output: Output, now = Date.now): ProgressLine {
  let due: number | undefined = now() + QUIET_TIME;
  let isShown = false;
  return {
    update({ phase, done, total }) {
      due ??= now() + QUIET_TIME;
      if (!output.isTerminal || now() < due) return;
      due = now() + REFRESH_TIME;
      isShown = true;
      output.write(`\r${phase}${total > 0 ? ` ${done}/${total}` : ""}\x1b[K`);
    },
    clear() {
      if (isShown) output.write("\r\x1b[K");
      isShown = false;
      due = undefined;
    },
  };
}
