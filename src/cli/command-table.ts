import type { Command } from "./command";

/** Every command, in the order of the help. Each is loaded only when it is named. */
export const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  move: () => import("./commands/move"),
};
