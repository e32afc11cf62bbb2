import { createRequire } from "node:module";
import { toKebabCase } from "./arguments";
import { flagsOf, type Command, type Flag } from "./command";
import { COMMANDS } from "./command-table";

const WIDTH = 100;

export function version(): string {
  return (createRequire(import.meta.url)("babel-plugin-respecify/package.json") as { version: string }).version;
}

export async function generalHelp(): Promise<string> {
  const rows: [string, string][] = [];
  for (const [name, load] of Object.entries(COMMANDS)) rows.push([name, (await load()).command.summary]);
  return [
    "Makes every module specifier point at the right file.",
    "Usage: respecify <command> [flags]",
    `Commands:\n${table(rows)}`,
    `Flags:\n${table([
      ["-h, --help", "Show this help, or after a command, that command's"],
      ["-v, --version", "Show the version"],
    ])}`,
    "Example:\n  respecify fix dist --dry",
    "Exit codes: 0 done, 1 problems found, 2 refused with nothing changed.",
  ].join("\n\n");
}

export function commandHelp(name: string, command: Command): string {
  const rows = Object.entries(flagsOf(command)).map(([flagName, flag]): [string, string] => [
    spell(flagName, flag),
    flag.description + (flag.multiple ? " (repeatable)" : ""),
  ]);
  return [
    command.summary,
    ["Usage: respecify", name, command.usage, "[flags]"].filter(Boolean).join(" "),
    ...(command.details ? [command.details] : []),
    `Flags:\n${table(rows)}`,
    `Example:\n${command.example.replace(/^/gm, "  ")}`,
  ].join("\n\n");
}

function spell(name: string, { short, value, takes }: Flag): string {
  const placeholder = value === undefined ? "" : takes ? ` [${value}]` : ` <${value}>`;
  return `${short ? `-${short}, ` : ""}--${toKebabCase(name)}${placeholder}`;
}

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  const line = new RegExp(`(.{1,${WIDTH - width - 4}}|\\S+)(?: |$)`, "g");
  const wrap = (text: string): string => text.replace(line, `$1\n${" ".repeat(width + 4)}`).trimEnd();
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${wrap(right)}`).join("\n");
}
