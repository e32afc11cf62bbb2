import path from "node:path";
import { cached } from "../core/lazy";
import { toPosix } from "../core/paths";
import { escapeRegExp, words } from "../core/words";
import * as known from "./known";
import type { ToolCommand, PathSetting, Syntax, Tool, Words } from "./tool";

export const TOOLS: readonly Tool[] = Object.values(known).flat();

export function listOf(list: Words | undefined): string[] {
  return list ? [...words(list)] : [];
}

const COMMANDS = new Map(
  TOOLS.flatMap((tool) =>
    Object.entries(tool.commands ?? {}).flatMap(([names, command]) =>
      listOf(names).map((name) => [name, { ...command, tool }] as const),
    ),
  ),
);

/** The programs whose plain arguments are source files. */
export const FILE_PROGRAMS = [...COMMANDS].flatMap(([name, { args, tool }]) =>
  (args === "paths" && tool !== known.shell) || args === "modules" ? name : [],
);

export function commandOf(program: string): (ToolCommand & { tool: Tool }) | undefined {
  return COMMANDS.get(program);
}

const patterns = new Map<string, RegExp>();

/** Matches a text that ends in one of the list's patterns, each of whose parts is a whole name. */
function endingIn(list: Words, separator: string): RegExp {
  return cached(patterns, separator + list, () => {
    const sources = listOf(list).map((one) =>
      escapeRegExp(one).replaceAll("\\*\\*", ".*").replaceAll("\\*", `[^${separator}]*`),
    );
    return new RegExp(`(?:^|[${separator}])(?:${sources.join("|")})$`);
  });
}

/** One field of all tools together. */
export function gather(field: (tool: Tool) => Words | undefined): string[] {
  return listOf(TOOLS.flatMap((tool) => field(tool) ?? []).join(" "));
}

export const PUBLIC_FOLDERS = gather(({ publicFolder }) => publicFolder).sort();

const ALL_GENERATED = gather(({ generates }) => generates).join(" ");

export function isGenerated(file: string): boolean {
  return endingIn(ALL_GENERATED, "/").test(file.replaceAll("\\", "/"));
}

const CONFIG_ENDING = /(?<!\.d)\.(?:[cm]?[jt]s|jsonc?|ya?ml|toml|\w+rc)$/;
const ALL_CONFIGS = gather(({ configs = "", sharedConfigs = "" }) => `${configs} ${sharedConfigs}`);
/** Every file of a project is asked about, and its name alone rules out nearly all. */
const CONFIG_NAME = new RegExp(
  `^(?:${ALL_CONFIGS.map((one) => escapeRegExp(path.posix.basename(one)).replaceAll("\\*", ".*")).join("|")})$`,
);

/** The tools that have this file among those `configs`, by its path alone. */
export function toolsOfConfig(file: string, field: "configs" | "sharedConfigs" = "configs"): Tool[] {
  const name = path.basename(file);
  if (!CONFIG_NAME.test(name) || !CONFIG_ENDING.test(name)) return [];
  const posix = toPosix(file);
  return TOOLS.filter((tool) => tool[field] && endingIn(tool[field], "/").test(posix));
}

/** Whether the keys that lead to a setting end in one of the dotted names of the list. */
export function hasKeys(list: Words | undefined, keys: readonly (string | number)[]): boolean {
  const names = keys.flatMap((key) => (typeof key === "string" ? key.replaceAll(".", "_") : []));
  return list !== undefined && endingIn(list, ".").test(names.join("."));
}

/** What the tool takes the setting for, if we know. */
export function settingOf(tool: Tool, keys: readonly (string | number)[]): PathSetting | undefined {
  return tool.settings?.find((setting) => hasKeys(setting.keys, keys));
}

/** An unknown version is taken for the newest. */
export function isAtLeast(version: string | undefined, least: string): boolean {
  const [own, wanted] = [version?.split(".").map((part) => parseInt(part)), least.split(".").map(Number)];
  return !own || (wanted.map((part, at) => (own[at] ?? 0) - part).find((difference) => difference !== 0) ?? 0) >= 0;
}

export function readsSyntax({ syntax }: Tool, feature: Syntax, version: string | undefined): boolean {
  const since = syntax?.[feature] ?? "0";
  return since !== false && isAtLeast(version, since);
}

/** The tests that a runner finds when no setting and no argument names them. */
export function defaultTestGlobs({ tests }: Tool, version: string | undefined): string[] {
  return listOf(tests?.globs?.find(([since]) => isAtLeast(version, since))?.[1]);
}
