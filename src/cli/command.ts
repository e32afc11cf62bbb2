import type { FlagSyntax, OptionsOf, OptionTable } from "../core/options";
import type { CommandResult } from "../files/plan";

export interface Flag extends FlagSyntax {
  description: string;
}

/** By camelCase name. The kebab-case spelling works too. */
export type Flags = Record<string, Flag>;

/** A flag that was not given has no key. */
export type FlagValues<Table extends Flags> = {
  [Name in keyof Table]?: Table[Name] extends { value: string } ? string : boolean;
};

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

export interface Invocation<Options extends OptionTable, Table extends Flags> {
  positionals: string[];
  /** The flags that are no options of the API. */
  flags: FlagValues<Table>;
  /** The options that were given as flags, still unchecked, and `onProgress`. */
  options: OptionsOf<Options>;
  /** Says that the command waits for changes, and goes on. */
  onWatching(): void;
  /** Prints an outcome now, for a command that has many. */
  report(outcome: Outcome): void;
  /** Prints a refusal or any other error now, for a command that goes on after it. */
  reportError(error: unknown): void;
}

export interface Command<Options extends OptionTable = OptionTable, Table extends Flags = Flags> {
  /** One line, for the list of commands. */
  summary: string;
  /** What follows the command's name: `[folders or globs]`. */
  usage: string;
  /** More text for the command's help. */
  details?: string;
  /** Whole command lines, one a line. */
  example: string;
  options: Options;
  /** The flags that are no options of the API. */
  flags?: Table;
  /** Resolves to nothing if it has reported all there is. */
  run(invocation: Invocation<Options, Table>): Promise<Outcome | undefined>;
}

/** Gives `run` the types of the flags. */
export function defineCommand<Options extends OptionTable, const Table extends Flags>(
  command: Command<Options, Table>,
): Command {
  return command as unknown as Command;
}

export const REPORT_FLAGS = {
  json: { description: "Print the result as JSON" },
  reporter: { value: "name", description: "text (default), json, or github for annotations in GitHub Actions" },
  color: { alias: "colour", description: "Use colour (on a terminal; --no-color turns it off)" },
  silent: { description: "Print only errors" },
  verbose: { description: "List every change and note" },
  debug: { description: "Like --verbose, with stack traces" },
  help: { short: "h", description: "Show this help" },
} as const satisfies Flags;

/** The options that have a flag. */
export function optionFlagsOf({ options }: Command): Flags {
  return Object.fromEntries(
    Object.entries(options).flatMap(([name, { flag, help }]) => (flag ? [[name, { ...flag, description: help }]] : [])),
  );
}

export function flagsOf(command: Command): Flags {
  return { ...command.flags, ...optionFlagsOf(command), ...REPORT_FLAGS };
}
