// The folders that the paths in a tool's settings start from.
import path from "node:path";
import { ancestors } from "../core/paths";
import { hasKeys, isAtLeast, listOf, settingOf } from "../tools/table";
import type { Base, Tool } from "../tools/tool";
import type { Setting } from "./settings";

/** A tool as a project has set it up. */
export interface ConfiguredTool {
  tool: Tool;
  version?: string;
  settings: readonly Setting[];
  /** The config's folder. */
  folder: string;
  cwd: string;
  exists(file: string): boolean;
}

/** The settings that name a base. With `keys`, the one that holds for that setting: the nearest around it. */
export function settingsOfBase(base: Base, { tool, settings }: ConfiguredTool, keys?: Setting["keys"]): Setting[] {
  if (typeof base === "string" || "holding" in base) return [];
  const stated = settings.filter(
    (one) =>
      !one.isKey && one.keys !== keys && hasKeys(base.key, one.keys) && settingOf(tool, one.keys)?.holds !== "name",
  );
  if (!keys) return stated;
  const around = stated.filter((one) =>
    one.keys
      .slice(
        0,
        one.keys.findLastIndex((key) => typeof key === "string"),
      )
      .every((key, at) => key === keys[at]),
  );
  return around.sort((a, b) => b.keys.length - a.keys.length).slice(0, 1);
}

/** What a base means where no setting names it. `config` and `cwd` stand for themselves. */
export function fallbackOf(base: Base, configured: ConfiguredTool): "config" | "cwd" | { folder: string } {
  const { tool, version, settings, folder, exists } = configured;
  if (typeof base === "string") return base;
  if ("holding" in base) {
    const found = [...ancestors(folder)].find((one) => exists(path.join(one, base.holding)));
    return found === undefined ? "config" : { folder: found };
  }
  const { since } = base;
  const isOlder =
    since && !isAtLeast(version, since.version) && !settings.some(({ keys }) => hasKeys(since.unless, keys));
  const defaults = listOf(base.default).slice(isOlder ? -1 : 0);
  const name = defaults.find((one) => exists(path.join(folder, one.replace(/\/\.\.$/, "")))) ?? defaults.at(-1);
  return name === undefined ? startOfKey(base.key, tool) : { folder: path.resolve(folder, name) };
}

/** Where the setting that names a base itself starts. */
function startOfKey(key: string | undefined, tool: Tool): "config" | "cwd" {
  const from = settingOf(tool, listOf(key)[0]?.split(".") ?? [])?.from ?? tool.from;
  return from === "cwd" ? from : "config";
}

/** The absolute folders of a base: several, if the settings describe several projects and no `keys` choose one. */
export function foldersOf(base: Base, configured: ConfiguredTool, keys?: Setting["keys"]): string[] {
  const stated = settingsOfBase(base, configured, keys).map((setting) => {
    const from = settingOf(configured.tool, setting.keys)?.from ?? configured.tool.from ?? "config";
    // It cannot start from itself, nor from a setting that starts from it.
    const [start] = foldersOf(from, { ...configured, settings: [] });
    const [prefix = ""] = splitPrefix(setting.value, configured.tool) ?? [];
    return path.resolve(start!, setting.value.slice(prefix.length));
  });
  if (stated.length > 0) return [...new Set(stated)];
  const fallback = fallbackOf(base, configured);
  return [typeof fallback === "object" ? fallback.folder : fallback === "cwd" ? configured.cwd : configured.folder];
}

/** The start of a value that names a folder, as `<rootDir>/` and `~/` do, and that folder. */
export function splitPrefix(value: string, { prefixes, aliases }: Tool): [prefix: string, base: Base] | undefined {
  for (const [names, base] of Object.entries({ ...prefixes, ...aliases })) {
    const name = listOf(names).find((one) => value === one || value.startsWith(`${one}/`));
    if (name) return [value.slice(0, name.length + 1), base];
  }
  return undefined;
}

/** The absolute path or glob that a setting holds. */
export function pathOfSetting({ keys, value }: Setting, configured: ConfiguredTool): string {
  const { tool } = configured;
  const [prefix, base] = splitPrefix(value, tool) ?? ["", settingOf(tool, keys)?.from ?? tool.from ?? "config"];
  return path.resolve(foldersOf(base, configured, keys)[0]!, value.slice(prefix.length));
}
