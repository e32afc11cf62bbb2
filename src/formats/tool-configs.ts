import path from "node:path";
import { isCode } from "../core/extensions";
import { isUrl } from "../core/specifiers";
import { words } from "../core/words";
import { cached } from "../core/lazy";
import { PACKAGE_FIELDS } from "../project/entries";
import { commandOf, listOf, settingOf, toolsOfConfig, TOOLS } from "../tools/table";
import type { PathSetting } from "../tools/tool";
import { referenceFor } from "./parsed-code";
import { OWN_FOLDER, type FileList, type Reference } from "./references";
import { readJsonSettings, readYamlSettings, type Setting } from "./settings";
import { findCommandPaths } from "./shell";

const ENDING = String.raw`\.(?:[cm]?[jt]s|jsonc?|ya?ml)`;
/** The names that tools give their configs by custom, also those that the table lacks. */
const CONFIG_NAME = new RegExp(
  String.raw`^(?:.+\.(?:config|conf)(?:\.[\w-]+)*${ENDING}|.+-config\.(?:jsonc?|ya?ml)|\.[\w-]+rc(?:(?:\.[\w-]+)?${ENDING})?)$`,
);
/** They hold no JSON or YAML. */
const PLAIN_RC = /^\.(?:npm|nvm|yarn|env|bash|zsh|browserslist)rc$/;

function isToolConfig(file: string): boolean {
  const name = path.basename(file);
  return (CONFIG_NAME.test(name) && !PLAIN_RC.test(name)) || toolsOfConfig(file).length > 0;
}

const CONFIG_FOLDER = /^(?:\.\w+|configs?|build|scripts|tools|tests?)$/;

/**
 * The folder that the tool of a config file works in; nothing for another file. A config in `config` serves its
 * package, and in a folder of sources, `app.config.ts` is the program's own code.
 */
export function servedFolder(file: string, packageRoot: () => string): string | undefined {
  if (!isToolConfig(file)) return undefined;
  const folders = path.relative(packageRoot(), path.dirname(file)).split(path.sep);
  if (isCode(file) && folders.some((name) => /^(?:src|lib|app)$/.test(name))) return undefined;
  const own = folders.findLastIndex((name) => !CONFIG_FOLDER.test(name) && !commandOf(name)?.tool.bundles);
  return path.join(packageRoot(), ...folders.slice(0, own + 1));
}

/** For a config file that is not code. One without an extension may be JSON or YAML. */
export function readDataSettings(text: string, file: string): Setting[] {
  const asJson = /\.ya?ml$/.test(file) ? undefined : readJsonSettings(text);
  return asJson ?? (/\.jsonc?$/.test(file) ? undefined : readYamlSettings(text)) ?? [];
}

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

/** Under these keys, even a bare word such as `src` is a path. */
const PATH_KEY =
  /(?:dirs?|director(?:y|ies)|folders?|paths?|roots?|files?|entry|entries|points|inputs?|patterns?)$|^(?:includes?|excludes?|ignores?|src|sources?|spec|watch|content|cwd|context|packages|assets|public|modules|static|workspaces?|only)$/i;
/** These name what a tool writes or serves. */
const NAME_KEY = /^(?:name|fileName|filename|\w+File[nN]ames?|publicPath|find|external|id|\$schema)$/;
const KEYED_BY_NAMES = /^(?:exports|imports|paths|alias|moduleNameMapper|entry|input|entryPoints|typesVersions|bin)$/;
const COMMAND_KEY = /^(?:commands?|cmd|exec|\w+Command|onSuccess)$/;
const ROOT_KEY = /^(?:rootDir|root|context|basePath|cwd)$/;

/** The settings that may name files. Their paths start at the config's own folder, or else at `cwd`. */
export function findSettingPaths(settings: readonly Setting[], file: string, cwd: string): Reference[] {
  const lists = new Map<string, FileList>();
  const roots = settings.filter(({ keys, isKey }) => !isKey && ROOT_KEY.test(String(keys.at(-1))));
  const ownBases = [OWN_FOLDER, cwd];
  const name = path.basename(file);
  const tools = toolsOfConfig(file);
  // A config that must have this very name is read from its own folder.
  const mayStartElsewhere = name !== "package.json" && !tools.some(({ configs }) => listOf(configs).includes(name));
  const knownAt = (keys: Setting["keys"]): PathSetting | undefined =>
    [...tools, ...TOOLS.filter(({ manifestKey }) => manifestKey === keys[0])]
      .map((tool) => settingOf(tool, keys))
      .find(Boolean);

  /** An option such as Jest's `rootDir` holds for the object that it is in. */
  function basesOf({ keys }: Setting): string[] {
    const holds = (root: Setting): boolean =>
      root.keys !== keys && root.keys.slice(0, -1).every((key, index) => key === keys[index]);
    const stated = roots.filter(holds).map(({ value }) => path.resolve(path.dirname(file), value));
    return knownAt(keys)?.from === "cwd" ? ownBases : [...stated.reverse(), ...ownBases];
  }

  return settings.flatMap((setting): Reference | Reference[] => {
    const { keys, value, isKey, literal } = setting;
    if (!literal || value === "" || isUrl(value)) return [];
    const names = keys.filter((key) => typeof key === "string");
    const [key = "", outer = ""] = names.toReversed();
    // The layout that the ESLint rule enforces must go on naming the old places.
    const isMoveRule = names.some((name) => name.endsWith("move-files"));
    if (isMoveRule || (isKey ? KEYED_BY_NAMES.test(key) : NAME_KEY.test(key))) return referenceFor(literal, "name");
    if (!isKey && /\s/.test(value) && (COMMAND_KEY.test(key) || knownAt(keys)?.holds === "command"))
      return literal.escape("a b,") === "a b," ? findCommandPaths(literal, `\`${key}\``, ownBases) : [];

    const isAlias = outer === "alias" || key === "replacement";
    const prefix = (isAlias ? /^(?:<rootDir>)?\/?/ : /^!?(?:<rootDir>\/)?/).exec(value)![0];
    const written = value.slice(prefix.length);
    const isPath = isKey
      ? /^\.\.?\/|[*]|\/.*\.\w+$/.test(written)
      : /[./*]/.test(value) || PATH_KEY.test(key) || /^(?:entry|input)$/.test(outer);
    if (!isPath || written === "" || /^[/^]|\n/.test(written)) return [];

    const holds = knownAt(keys)?.list ?? (/^(?:include|files|roots)$/.test(key) ? "files" : "matches");
    const listKey = JSON.stringify(typeof keys.at(-1) === "number" ? keys.slice(0, -1) : keys);
    return {
      ...referenceFor(literal, "path", prefix),
      tentative: true,
      bases: basesOf(setting),
      mayStartElsewhere: mayStartElsewhere && !prefix.includes("<"),
      list: cached(lists, listKey, (): FileList => ({ name: key ? `\`${key}\`` : "this list", holds })),
    };
  });
}
