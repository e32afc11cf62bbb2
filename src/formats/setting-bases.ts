// The folders that the paths in a tool's settings start from.
import path from "node:path";
import { cached } from "../core/lazy";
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

/** The settings that name one base: all of them, and by the keys of the object that each holds for. */
interface BaseSettings {
  all: Setting[];
  byObject: Map<string, Setting>;
}

const indexes = new WeakMap<ConfiguredTool, Map<Base, BaseSettings>>();

/** The settings that name a base. With `keys`, the one that holds for that setting: the nearest around it. */
export function settingsOfBase(base: Base, configured: ConfiguredTool, keys?: Setting["keys"]): Setting[] {
  if (typeof base === "string" || "holding" in base || "below" in base) return [];
  if (!indexes.has(configured)) indexes.set(configured, new Map());
  const { all, byObject } = cached(indexes.get(configured)!, base, () => indexSettings(base.key, configured));
  if (!keys) return all;
  for (let depth = keys.length; depth >= 0 && all.length > 0; depth--) {
    const found = byObject.get(keys.slice(0, depth).join("\0"));
    if (found && found.keys !== keys) return [found];
  }
  return [];
}

function indexSettings(key: string | undefined, { tool, settings }: ConfiguredTool): BaseSettings {
  const all = settings.filter(
    ({ keys, isKey }) => !isKey && hasKeys(key, keys) && settingOf(tool, keys)?.holds !== "name",
  );
  const objectOf = ({ keys }: Setting): string =>
    keys
      .slice(
        0,
        keys.findLastIndex((one) => typeof one === "string"),
      )
      .join("\0");
  return { all, byObject: new Map(all.toReversed().map((setting) => [objectOf(setting), setting])) };
}

/** What a base means where no setting names it. `config` and `cwd` stand for themselves. */
export function fallbackOf(
  base: Base,
  configured: ConfiguredTool,
  keys: Setting["keys"] = [],
): "config" | "cwd" | { folder: string } {
  const { tool, version, settings, folder, exists } = configured;
  if (typeof base === "string") return base;
  if ("below" in base) {
    const name = keys.includes(base.below) ? keys[keys.indexOf(base.below) + 1] : undefined;
    return typeof name === "string" ? { folder: path.resolve(folder, name) } : "config";
  }
  if ("holding" in base) {
    const found = [...ancestors(folder)].find((one) => exists(path.join(one, base.holding)));
    return found === undefined ? "config" : { folder: found };
  }
  const { since } = base;
  const isOlder =
    since && !isAtLeast(version, since.version) && !settings.some(({ keys }) => hasKeys(since.unless, keys));
  const defaults = listOf(base.default).slice(isOlder ? -1 : 0);
  const name = defaults.find((one) => exists(path.join(folder, one.replace(/\/\.\.$/, "")))) ?? defaults.at(-1);
  if (name !== undefined) return { folder: path.resolve(folder, name) };
  if (base.staysAtRoot && exists(path.join(folder, "package.json"))) return "cwd";
  // Otherwise it is where the setting itself would start.
  const from = settingOf(tool, listOf(base.key)[0]?.split(".") ?? [])?.from ?? tool.from ?? "config";
  return typeof from === "string" || "holding" in from ? fallbackOf(from, configured) : "config";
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
  const fallback = fallbackOf(base, configured, keys);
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
