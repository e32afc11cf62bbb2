import { readBuildSettings, runBuild } from "../../commands/build";
import { BUILD_OPTIONS, type BuildResult } from "../../build/options";
import { refuseUsage } from "../arguments";
import { defineCommand, type Outcome } from "../command";

export const command = defineCommand({
  summary: "Compile with tsc or Babel to a package that Node can load",
  usage: "[-p tsconfig] [--format esm,cjs]",
  example:
    "respecify build\nrespecify build --format esm,cjs --write-exports --clean\nrespecify build --compiler babel --watch",
  options: BUILD_OPTIONS,
  flags: { watch: { short: "w", description: "Build again whenever the sources change" } },
  async run({ positionals: [stray], flags: { watch }, options, report, reportError, onWatching }) {
    if (stray !== undefined)
      refuseUsage(
        `build takes no argument, but was given "${stray}".`,
        "Name a tsconfig with -p, or a folder with --src.",
      );
    const settings = readBuildSettings(options);
    const toOutcome = ({ exports, fields, ...result }: BuildResult): Outcome => ({
      ...result,
      data: { exports, fields },
      output:
        fields && !settings.writeExports
          ? `For package.json (--write-exports puts them there):\n${printFields(fields)}`
          : undefined,
    });
    if (!watch) return toOutcome(await runBuild(settings));
    const { watchBuild } = await import("../../commands/build/watch");
    onWatching();
    return watchBuild(settings, { onResult: (result) => report(toOutcome(result)), onError: reportError });
  },
});

function printFields(fields: Record<string, unknown>): string {
  return Object.entries(fields)
    .map(([name, value]) => `${JSON.stringify(name)}: ${JSON.stringify(value, null, 2)}`)
    .join(",\n");
}
