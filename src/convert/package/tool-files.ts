// The files and patterns that tools' settings name.
import { toPosix } from "../../core/paths";
import { foldersOf, pathOfSetting, type ConfiguredTool } from "../../formats/setting-bases";
import type { Setting } from "../../formats/settings";
import { hasKeys } from "../../tools/table";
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

function inPackage({ tool, root, settings }: Configured): ConfiguredTool {
  return { tool, settings, folder: root, cwd: root, exists: () => false };
}

export function folderOf(from: Base | undefined, configured: Configured): string {
  return foldersOf(from ?? "cwd", inPackage(configured))[0]!;
}

/** The absolute path or glob in a setting. */
export function pathOf(setting: Setting, configured: Configured): string {
  return toPosix(pathOfSetting(setting, inPackage(configured)));
}
