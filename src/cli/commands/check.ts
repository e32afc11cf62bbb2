import { check } from "../../commands/check";
import { defineCommand } from "../command";
import { count } from "../reporter";
import { INPUT_FLAGS, targetsOf } from "./input-flags";

export const command = defineCommand({
  summary: "List the specifiers that Node could not load",
  usage: "[folders]",
  details: "With no argument, it checks outDir and declarationDir of the tsconfig. It changes nothing.",
  example: "respecify check dist",
  writes: false,
  flags: INPUT_FLAGS,
  async run({ positionals, flags, options }) {
    const result = await check({ ...options, ...flags, target: targetsOf(positionals, flags.target) });
    const errors = result.diagnostics.filter(({ severity }) => severity === "error").length;
    return {
      ...result,
      summary: errors === 0 ? "No specifier fails to load." : `${count(errors, "specifier")} cannot be loaded.`,
    };
  },
});
