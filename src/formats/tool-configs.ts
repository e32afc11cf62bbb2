import path from "node:path";
import { isCode } from "../core/extensions";
import { words } from "../core/words";
import { PACKAGE_FIELDS } from "../project/entries";
import { commandOf, toolsOfConfig } from "../tools/table";
import { readJsonSettings, readYamlSettings, type Setting } from "./settings";
import { readTomlSettings } from "./toml";

const ENDING = String.raw`\.(?:[cm]?[jt]s|jsonc?|ya?ml)`;
/** The names that tools give their configs by custom, also those that the table lacks. */
const CONFIG_NAME = new RegExp(
  String.raw`^(?:.+\.(?:config|conf)(?:\.[\w-]+)*${ENDING}|.+-config\.(?:jsonc?|ya?ml)|\.[\w-]+rc(?:(?:\.[\w-]+)?${ENDING})?)$`,
);
/** They hold no JSON or YAML. */
const PLAIN_RC = /^\.(?:npm|nvm|yarn|env|bash|zsh|browserslist)rc$/;

export function isToolConfig(file: string): boolean {
  const name = path.basename(file);
  return (CONFIG_NAME.test(name) && !PLAIN_RC.test(name)) || toolsOfConfig(file).length > 0;
}

const CONFIG_FOLDER = /^(?:\.\w+|configs?|build|scripts|tools|tests?|spec|support)$/;

/**
 * The folder that the tool of a config file works in; nothing for another file. A config in `config` serves its
 * package, and in a folder of sources, `app.config.ts` is the program's own code.
 */
export function servedFolder(file: string, packageRoot: () => string): string | undefined {
  const mayBeConfig = toolsOfConfig(file, "sharedConfigs").length > 0;
  if (!mayBeConfig && !isToolConfig(file)) return undefined;
  const folders = path.relative(packageRoot(), path.dirname(file)).split(path.sep);
  if (isCode(file) && folders.some((name) => /^(?:src|lib|app)$/.test(name)))
    return mayBeConfig ? packageRoot() : undefined;
  const own = folders.findLastIndex((name) => !CONFIG_FOLDER.test(name) && !commandOf(name)?.tool.bundles);
  return path.join(packageRoot(), ...folders.slice(0, own + 1));
}

/** Some tools load a config with no extension as a module. */
export function isScriptConfig(text: string, file: string): boolean {
  return /[\\/]\.\w+rc$/.test(file) && /\bmodule\.exports\b/.test(text);
}

/** For a config file that is not code. One without an extension may be JSON or YAML. */
export function readDataSettings(text: string, file: string): Setting[] {
  if (file.endsWith(".toml")) return readTomlSettings(text);
  const asJson = /\.ya?ml$/.test(file) ? undefined : readJsonSettings(text);
  return asJson ?? (/\.jsonc?$/.test(file) ? undefined : readYamlSettings(text)) ?? [];
}

/** The keys of these objects are names, however they look. */
export const KEYED_BY_NAMES =
  /^(?:exports|imports|paths|alias|moduleNameMapper|entry|input|entryPoints|typesVersions|bin)$/;
const PACKAGE_PROSE = words("description keywords author contributors homepage bugs repository funding license");

/** Whether a setting in a package.json or a tsconfig is another tool's, or a key that may look like a path. */
export function isForeignSetting({ keys, isKey }: Setting): boolean {
  const [field = ""] = keys;
  if (isKey && KEYED_BY_NAMES.test(String(keys.at(-1)))) return true;
  if (typeof field === "number" || PACKAGE_FIELDS.has(field) || PACKAGE_PROSE.has(field)) return false;
  return !/^(?:|name|version|type|scripts|engines|publishConfig|overrides|resolutions|\w*[dD]ependencies\w*|compilerOptions|extends|references|include|exclude)$/.test(
    field,
  );
}
