// The files and patterns that tools' settings name.
import path from "node:path";
import { toPosix } from "../../core/paths";
import type { Setting } from "../../formats/settings";
import { hasKeys, settingOf } from "../../tools/table";
import type { Base, Tool } from "../../tools/tool";

/** A tool as one package has set it up. */
interface Configured {
  tool: Tool;
  root: string;
  settings: readonly Setting[];
}

export function valuesOf(settings: readonly Setting[], keys: string | undefined): string[] {
  return settings.filter((setting) => !setting.isKey && hasKeys(keys, setting.keys)).map(({ value }) => value);
}

export function folderOf(from: Base | undefined, { root, settings }: Configured): string {
  return typeof from === "object" ? path.resolve(root, valuesOf(settings, from.key)[0] ?? from.default ?? "") : root;
}

/** The absolute path or glob in a setting. A leading `<name>` stands for the folder where it starts. */
export function pathOf({ keys, value }: Setting, configured: Configured): string {
  const folder = folderOf(settingOf(configured.tool, keys)?.from, configured);
  return toPosix(path.resolve(folder, value.replace(/^<\w+>\/?/, "")));
}
