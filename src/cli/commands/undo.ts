import { undo, UNDO_OPTIONS } from "../../commands/undo";
import { refuseUsage } from "../arguments";
import { defineCommand } from "../command";

export const command = defineCommand({
  summary: "Take back the last move, conversion or removal",
  usage: "",
  details:
    "It takes back the project's last move, to-esm or fix --src, or the last build or fix that removed a file,\n" +
    "overwrote one by force or changed package.json. It needs no git, and refuses if it would lose a later edit.",
  example: "respecify undo --dry\nrespecify undo",
  options: UNDO_OPTIONS,
  run({ positionals: [stray], options }) {
    if (stray !== undefined)
      refuseUsage(`undo takes no argument, but was given "${stray}".`, "It takes back a whole run.");
    return undo(options);
  },
});
