import { RespecifyError } from "../core/error";
import { nearest } from "../core/nearest";
import type { Flag, Flags } from "./command";

export interface Arguments {
  positionals: string[];
  values: Record<string, boolean | string | string[]>;
}

export function toKebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function refuseUsage(message: string, suggestion?: string): never {
  throw new RespecifyError({ code: "usage", message, suggestion });
}

/** `util.parseArgs` has no optional values, no `=false` and no second spellings. */
export function parseArguments(argv: readonly string[], flags: Flags): Arguments {
  const names = new Map<string, string>();
  for (const [name, { short, alias = name }] of Object.entries(flags)) {
    for (const long of [name, alias]) names.set(`--${toKebabCase(long)}`, name).set(`--${long}`, name);
    if (short) names.set(`-${short}`, name);
  }
  const { positionals, values }: Arguments = { positionals: [], values: {} };
  for (let index = 0; index < argv.length; index++) {
    const argument = argv[index]!;
    if (argument === "--") return { positionals: positionals.concat(argv.slice(index + 1)), values };
    if (!isFlag(argument)) {
      positionals.push(argument);
      continue;
    }
    const [, spelling = "", attached] = /^([^=]*)(?:=(.*))?$/s.exec(argument)!;
    const isNegated = !names.has(spelling) && spelling.startsWith("--no-");
    const name = names.get(isNegated ? spelling.replace("no-", "") : spelling) ?? refuseUnknown(spelling, names);
    const flag = flags[name]!;
    if (isNegated) {
      if (needsValue(flag)) refuseUsage(`--${toKebabCase(name)} takes a value, so it has no --no- form.`);
      if (attached !== undefined) refuseUsage(`${spelling} takes no value.`);
      values[name] = false;
      continue;
    }
    const next = argv[index + 1];
    const takesNext = attached === undefined && next !== undefined && !isFlag(next) && wants(flag, next);
    const value = valueOf(flag, spelling, takesNext ? argv[++index] : attached);
    values[name] = flag.multiple ? [...((values[name] as string[] | undefined) ?? []), String(value)] : value;
  }
  return { positionals, values };
}

function isFlag(argument: string): boolean {
  return argument.startsWith("-") && argument !== "-";
}

function needsValue({ value, takes }: Flag): boolean {
  return value !== undefined && !takes;
}

function wants(flag: Flag, next: string): boolean {
  return needsValue(flag) || next === "true" || next === "false" || (flag.takes?.(next) ?? false);
}

function valueOf(flag: Flag, spelling: string, text: string | undefined): boolean | string {
  if (needsValue(flag)) return text || refuseUsage(`${spelling} needs a value: ${spelling} <${flag.value}>.`);
  if (text === undefined || text === "true" || text === "false") return text !== "false";
  return flag.takes ? text : refuseUsage(`${spelling} must be true or false, but is "${text}".`);
}

function refuseUnknown(spelling: string, names: ReadonlyMap<string, string>): never {
  const negation = spelling.startsWith("--no-") ? "no-" : "";
  const word = spelling.replace(/^--?(?:no-)?/, "");
  const known = [...new Set(names.values())].map(toKebabCase);
  const meant =
    word.length > 1
      ? (nearest(word, known) ?? known.find((name) => word.startsWith(`${name}-`) || name.startsWith(word)))
      : undefined;
  refuseUsage(`There is no flag ${spelling}.`, meant ? `Did you mean --${negation}${meant}?` : "See --help.");
}
