import type { CommandResult, WriteOptions } from "../files/plan";

export interface Flag {
  /** `optional` is a switch that may also take a value: `--ext`, `--ext .mjs`, `--ext=false`. */
  type: "boolean" | "string" | "optional";
  description: string;
  /** What the help calls the value: `file`. */
  value?: string;
  /** One letter. */
  short?: string;
  /** May be repeated, and gives a list. */
  multiple?: boolean;
  /** For `optional`: whether the next argument is this flag's value. Without it, only `--flag=value` gives one. */
  takes?: (argument: string) => boolean;
}

/** By camelCase name. The kebab-case spelling works too. */
export type Flags = Record<string, Flag>;

type FlagValue<Described extends Flag> = Described extends { multiple: true }
  ? string[]
  : { boolean: boolean; string: string; optional: boolean | string }[Described["type"]];

/** A flag that was not given has no key. */
export type FlagValues<Table extends Flags> = { [Name in keyof Table]?: FlagValue<Table[Name]> };

/** What a command has to show. */
export interface Outcome extends CommandResult {
  /** The closing line, in place of the count of changes. */
  summary?: string;
  /** Printed after the closing line. */
  output?: string;
  /** More keys for `--json`. */
  data?: Record<string, unknown>;
  /** Default: 1 if a diagnostic is an error, or else 0. */
  exitCode?: number;
}

export interface Invocation<Table extends Flags> {
  positionals: string[];
  /** The command's own flags. */
  flags: FlagValues<Table>;
  /** The common flags that were given, as options for the API, and `onProgress`. */
  options: WriteOptions;
  /** Prints an outcome now, for a command that has many. */
  report(outcome: Outcome): void;
  /** Prints a refusal or any other error now, for a command that goes on after it. */
  reportError(error: unknown): void;
}

export interface Command<Table extends Flags = Flags> {
  /** One line, for the list of commands. */
  summary: string;
  /** What follows the command's name: `[folders or globs]`. */
  usage: string;
  /** More text for the command's help. */
  details?: string;
  /** Whole command lines, one a line. */
  example: string;
  /** Whether the command writes, and so takes `--dry`. */
  writes: boolean;
  flags: Table;
  /** Resolves to nothing if it has reported all there is. */
  run(invocation: Invocation<Table>): Promise<Outcome | undefined>;
}

/** Gives `run` the types of the flags. */
export function defineCommand<const Table extends Flags>(command: Command<Table>): Command {
  return command as unknown as Command;
}

export const COMMON_FLAGS = {
  cwd: { type: "string", value: "folder", description: "Work in this folder" },
  include: { type: "string", value: "glob", multiple: true, description: "Work only on files that match" },
  exclude: { type: "string", value: "glob", multiple: true, description: "Leave files that match" },
  json: { type: "boolean", description: "Print the result as JSON" },
  silent: { type: "boolean", description: "Print only errors" },
  verbose: { type: "boolean", description: "List every change and note" },
  debug: { type: "boolean", description: "Like --verbose, with stack traces" },
  help: { type: "boolean", short: "h", description: "Show this help" },
} as const satisfies Flags;

export const WRITE_FLAGS = {
  dry: { type: "boolean", description: "Write nothing, and print the changes as a diff" },
} as const satisfies Flags;

/** The command's own flags and the shared ones. */
export function flagsOf(command: Command): Flags {
  return { ...command.flags, ...(command.writes && WRITE_FLAGS), ...COMMON_FLAGS };
}
