import type { Command } from "./command";

/** Every command, in the order of the help. Each is loaded only when it is named. */
export const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  fix: () => import("./commands/fix"),
  check: () => import("./commands/check"),
  build: () => import("./commands/build"),
  move: () => import("./commands/move"),
  "to-esm": () => import("./commands/to-esm"),
  undo: () => import("./commands/undo"),
};
