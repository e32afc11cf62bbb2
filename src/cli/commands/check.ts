import { check } from "../../commands/check";
import { defineCommand } from "../command";
import { countFindings } from "../reporter";
import { INPUT_FLAGS, targetsOf } from "./input-flags";

export const command = defineCommand({
  summary: "List what Node could not load: paths, names, formats and entry points",
  usage: "[folders]",
  details:
    "With no argument, it checks outDir and declarationDir of the tsconfig. It changes nothing and runs nothing.",
  example: "respecify check dist\nrespecify check --entries --conditions development",
  writes: false,
  flags: {
    ...INPUT_FLAGS,
    entries: { type: "boolean", description: "Check only what the package's entry points reach" },
    conditions: {
      type: "string",
      short: "C",
      value: "name",
      multiple: true,
      description: "One more condition for exports and imports",
    },
  },
  async run({ positionals, flags, options }) {
    const result = await check({ ...options, ...flags, target: targetsOf(positionals, flags.target) });
    return { ...result, summary: `${countFindings(result.diagnostics).join(", ") || "No problem found"}.` };
  },
});
