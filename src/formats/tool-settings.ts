import path from "node:path";
import { isCode } from "../core/extensions";
import { unlessRefused } from "../core/refusals";
import { kindOf, type FileSystem } from "../fs/file-system";
import type { UsedTool } from "../project/used-tools";
import { dialectOf } from "../scan/parse";
import { readCodeSettings } from "./code-settings";
import { isPackageManifest } from "./manifests";
import { parseForPaths } from "./parsed-code";
import type { ConfiguredTool } from "./setting-bases";
import type { Setting } from "./settings";
import { isScriptConfig, readDataSettings } from "./tool-configs";

/** The strings of a config in any language; none if it does not parse. `cwd` is where its tool runs. */
export function readSettings(text: string, file: string, cwd: string): Setting[] {
  if (!isCode(file) && !isScriptConfig(text, file)) return readDataSettings(text, file);
  return unlessRefused(() => readCodeSettings(parseForPaths(text, file, dialectOf(file), cwd))) ?? [];
}

/** The strings in all of a tool's configs, each with its file. */
export function settingsOf(fileSystem: FileSystem, { tool, configs }: UsedTool): (Setting & { file: string })[] {
  return configs.flatMap((file) =>
    readSettings(fileSystem.readText(file) ?? "", file, path.dirname(file))
      .filter(({ keys }) => !isPackageManifest(file) || keys[0] === tool.manifestKey)
      .map((setting) => ({ ...setting, file })),
  );
}

/** A tool of the package in `root`, with its settings. */
export function configure(fileSystem: FileSystem, used: UsedTool, root: string): ConfiguredTool {
  const exists = (file: string): boolean => kindOf(fileSystem, file) !== undefined;
  return {
    tool: used.tool,
    version: used.version,
    settings: settingsOf(fileSystem, used),
    folder: root,
    cwd: root,
    exists,
  };
}
