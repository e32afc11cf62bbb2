// Each option is defined once, in a table. The table gives the types, the checks, the flags, the help and the schema.
import type { Shape } from "./validate";

/** How an option is written on the command line. Without `value`, it is a switch. */
export interface FlagSyntax {
  /** What the help calls the value: `file`. */
  value?: string;
  /** One letter. */
  short?: string;
  /** A second name, in camelCase. */
  alias?: string;
  /** May be repeated, and gives a list. */
  multiple?: boolean;
  /** Makes the value optional, and says whether the next argument is the value. `--flag=value` always gives one. */
  takes?: (argument: string) => boolean;
}

/** The build copies `Help` into the declarations as a doc comment, so that editors show it. */
export interface Option<Value = unknown, Help extends string = string> extends Shape<Value> {
  help: Help;
  flag?: FlagSyntax;
}

/** By camelCase name. */
export type OptionTable = Record<string, Option>;

/** The options object that a table describes. */
export type OptionsOf<Table> = { [Name in keyof Table]?: Table[Name] extends Shape<infer Value> ? Value : never };

export const SWITCH: FlagSyntax = {};

/** An option without `flag` is for the API and the config file only. */
export function option<Value, const Help extends string>(
  shape: Shape<Value>,
  help: Help,
  flag?: FlagSyntax,
): Option<Value, Help> {
  return { ...shape, help, flag };
}
