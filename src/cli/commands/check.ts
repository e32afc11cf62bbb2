import { check } from "../../commands/check";
import { count } from "../../core/words";
import { CHECK_OPTIONS } from "../../output/options";
import { defineCommand } from "../command";
import { countFindings } from "../reporter";
import { withTargets } from "./targets";

export const command = defineCommand({
  summary: "List what Node could not load: paths, names, formats, entry points and types",
  usage: "[folders]",
  details:
    "With no argument, it checks the output folders of the tsconfig, or else the entry points. It changes nothing and runs nothing.",
  example: "respecify check dist\nrespecify check --entries --conditions development",
  options: CHECK_OPTIONS,
  async run({ positionals, options }) {
    const result = await check(withTargets(options, positionals));
    const { diagnostics, checked } = result;
    const summary = `${countFindings(diagnostics).join(", ") || "No problem found"}.\n${count(checked, "file")} checked.`;
    return { ...result, summary, data: { checked } };
  },
});
