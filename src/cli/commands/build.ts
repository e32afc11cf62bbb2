import { readBuildSettings, runBuild } from "../../commands/build";
import type { BuildOptions, BuildResult } from "../../build/options";
import { refuseUsage } from "../arguments";
import { defineCommand, type Outcome } from "../command";
import { CONFIG_FLAG } from "./input-flags";

export const command = defineCommand({
  summary: "Compile with tsc or Babel to a package that Node can load",
  usage: "[-p tsconfig] [--format esm,cjs]",
  example:
    "respecify build\nrespecify build --format esm,cjs --write-exports --clean\nrespecify build --compiler babel --watch",
  writes: true,
  flags: {
    project: { type: "string", short: "p", value: "tsconfig", description: "The tsconfig, or its folder" },
    format: { type: "string", value: "esm,cjs", multiple: true, description: "One format, or both for a dual package" },
    compiler: { type: "string", value: "tsc|babel", description: "Default: Babel if it has a config and tsc has none" },
    src: { type: "string", value: "folder", description: "Build this folder, less its tests" },
    outDir: { type: "string", value: "folder", description: "Write the output here" },
    typeCheck: { type: "boolean", description: "Stop at type errors (on)" },
    writeExports: { type: "boolean", description: "Write the entry points into package.json" },
    clean: { type: "boolean", description: "Remove output whose source is gone" },
    cjsDefault: { type: "boolean", description: "Make require() give a lone default export" },
    watch: { type: "boolean", short: "w", description: "Build again whenever the sources change" },
    ...CONFIG_FLAG,
  },
  async run({ positionals: [stray], flags: { watch, ...flags }, options, report, reportError }) {
    if (stray !== undefined)
      refuseUsage(
        `build takes no argument, but was given "${stray}".`,
        "Name a tsconfig with -p, or a folder with --src.",
      );
    const settings = readBuildSettings({ ...options, ...flags } as BuildOptions);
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
    return watchBuild(settings, { onResult: (result) => report(toOutcome(result)), onError: reportError });
  },
});

function printFields(fields: Record<string, unknown>): string {
  return Object.entries(fields)
    .map(([name, value]) => `${JSON.stringify(name)}: ${JSON.stringify(value, null, 2)}`)
    .join(",\n");
}
