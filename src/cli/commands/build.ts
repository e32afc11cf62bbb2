import { readBuildSettings, runBuild } from "../../commands/build";
import { BUILD_OPTIONS, type BuildResult } from "../../build/options";
import { posixRelative } from "../../core/paths";
import type { Change } from "../../files/plan";
import { refuseUsage } from "../arguments";
import { defineCommand, type Outcome } from "../command";

const MOST_NAMED = 100;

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
      output: [
        !settings.dry && listRemoved(result.changes, settings.cwd),
        fields &&
          !settings.writeExports &&
          `For package.json (--write-exports puts them there):\n${printFields(fields)}`,
      ]
        .filter(Boolean)
        .join("\n"),
    });
    if (!watch) return toOutcome(await runBuild(settings));
    const { watchBuild } = await import("../../commands/build/watch");
    onWatching();
    return watchBuild(settings, { onResult: (result) => report(toOutcome(result)), onError: reportError });
  },
});

function listRemoved(changes: readonly Change[], cwd: string): string | undefined {
  const names = changes.filter(({ type }) => type === "remove").map(({ file }) => `  ${posixRelative(cwd, file)}`);
  const more = names.length > MOST_NAMED ? [`  and ${names.length - MOST_NAMED} more (--verbose lists all)`] : [];
  return names.length > 0 ? ["Removed:", ...names.slice(0, MOST_NAMED), ...more].join("\n") : undefined;
}

function printFields(fields: Record<string, unknown>): string {
  return Object.entries(fields)
    .map(([name, value]) => `${JSON.stringify(name)}: ${JSON.stringify(value, null, 2)}`)
    .join(",\n");
}
