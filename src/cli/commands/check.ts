import { check } from "../../commands/check";
import { CHECK_OPTIONS } from "../../output/options";
import { defineCommand } from "../command";
import { countFindings } from "../reporter";
import { withTargets } from "./targets";

export const command = defineCommand({
  summary: "List what Node could not load: paths, names, formats and entry points",
  usage: "[folders]",
  details:
    "With no argument, it checks outDir and declarationDir of the tsconfig. It changes nothing and runs nothing.",
  example: "respecify check dist\nrespecify check --entries --conditions development",
  options: CHECK_OPTIONS,
  async run({ positionals, options }) {
    const result = await check(withTargets(options, positionals));
    return { ...result, summary: `${countFindings(result.diagnostics).join(", ") || "No problem found"}.` };
  },
});
