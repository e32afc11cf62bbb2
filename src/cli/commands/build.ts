import { build } from "../../commands/build";
import type { BuildOptions } from "../../commands/build/options";
import { refuseUsage } from "../arguments";
import { defineCommand } from "../command";
import { CONFIG_FLAG } from "./input-flags";

export const command = defineCommand({
  summary: "Run the project's tsc, then fix, then check",
  usage: "[-p tsconfig] [--format esm,cjs]",
  example: "respecify build\nrespecify build -p tsconfig.build.json --format esm,cjs",
  writes: true,
  flags: {
    project: { type: "string", short: "p", value: "tsconfig", description: "The tsconfig, or its folder" },
    format: { type: "string", value: "esm,cjs", multiple: true, description: "One format, or both for a dual package" },
    ...CONFIG_FLAG,
  },
  async run({ positionals: [stray], flags, options }) {
    if (stray !== undefined)
      refuseUsage(`build takes no argument, but was given "${stray}".`, "Name a tsconfig with -p.");
    const { exports, ...result } = await build({
      ...options,
      ...flags,
      format: flags.format as BuildOptions["format"],
    });
    if (!exports) return result;
    return {
      ...result,
      data: { exports },
      output: `For package.json:\n"exports": ${JSON.stringify(exports, null, 2)}`,
    };
  },
});
