import type { Flags } from "../command";

export const CONFIG_FLAG = {
  config: { type: "string", value: "file", description: "The config file (default: respecify.config.*)" },
} as const satisfies Flags;

/** The flags that `fix` and `check` share. */
export const INPUT_FLAGS = {
  tsconfig: {
    type: "string",
    short: "p",
    value: "file",
    multiple: true,
    description: "The tsconfig that the output was built with",
  },
  target: { type: "string", value: "folder", multiple: true, description: "The same as an argument" },
  tsExt: { type: "string", value: "list", description: "The extensions of TypeScript files" },
  jsExt: { type: "string", value: "list", description: "The extensions of JavaScript files" },
  ...CONFIG_FLAG,
} as const satisfies Flags;

/** The arguments and `--target` together; nothing if there are none, so that the config file may supply them. */
export function targetsOf(positionals: readonly string[], flagged: readonly string[] = []): string[] | undefined {
  const targets = [...positionals, ...flagged];
  return targets.length > 0 ? targets : undefined;
}
