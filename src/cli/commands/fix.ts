import { readFixSettings } from "../../commands/fix";
import { runFix } from "../../output/run-fix";
import { FIX_OPTIONS } from "../../output/options";
import { defineCommand } from "../command";
import { withTargets } from "./targets";

export const command = defineCommand({
  summary: "Make the specifiers in built files name the right files",
  usage: "[folders or globs]",
  details: "With no argument, it works on outDir and declarationDir of the tsconfig.",
  example: "respecify fix\nrespecify fix dist --ext .mjs",
  options: FIX_OPTIONS,
  flags: { watch: { short: "w", description: "Run again whenever the files change" } },
  async run({ positionals, flags: { watch }, options, report, reportError, onWatching }) {
    const settings = readFixSettings(withTargets(options, positionals));
    if (!watch) return runFix(settings, { omitsText: true });
    const { watchFix } = await import("../../commands/fix/watch");
    onWatching();
    return watchFix(settings, { onResult: report, onError: reportError });
  },
});
