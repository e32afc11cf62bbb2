// The strings in a config that name files. The table of tools says which do; the rest are only suspected.
import path from "node:path";
import { cached } from "../core/lazy";
import { isUrl } from "../core/specifiers";
import { kindOf, statOf, type FileSystem } from "../fs/file-system";
import { toolsIn } from "../project/used-tools";
import { listOf, settingOf, TOOLS, toolsOfConfig } from "../tools/table";
import type { Base, Tool } from "../tools/tool";
import { referenceFor } from "./parsed-code";
import { OWN_FOLDER, type FileList, type Reference } from "./references";
import { fallbackOf, foldersOf, settingsOfBase, splitPrefix, type ConfiguredTool } from "./setting-bases";
import type { Literal, Setting } from "./settings";
import { findCommandPaths } from "./shell";
import { isToolConfig, KEYED_BY_NAMES } from "./tool-configs";

/** Under these keys, even a bare word such as `src` may be a path. */
const PATH_KEY =
  /(?:dirs?|director(?:y|ies)|folders?|\wpaths?|roots?|files?|entry|entries|points|inputs?|patterns?)$|^(?:includes?|excludes?|ignores?|src|watch|content|cwd|context|packages|assets|workspaces?)$/i;
/** These name what a tool writes or serves. */
const NAME_KEY = /^(?:name|fileName|filename|\w+File[nN]ames?|publicPath|find|external|id)$/;
const COMMAND_KEY = /^(?:commands?|cmd|exec|\w+Command|onSuccess)$/;
/** Stands in for a tool that the table does not have. */
const UNKNOWN: Tool = {
  name: "",
  from: { key: "rootDir root context basePath cwd" },
  prefixes: { "<rootDir>": { key: "rootDir" } },
};

/** `cwd` is where the config's tool runs. */
export function findSettingPaths(settings: readonly Setting[], file: string, cwd: string): Reference[] {
  const name = path.basename(file);
  const owners = [...toolsOfConfig(file), ...toolsOfConfig(file, "sharedConfigs")];
  const isManifest = name === "package.json";
  const mayBeOther = !isManifest && owners.length > 0 && !isToolConfig(file);
  // A config that must have this very name is read from its own folder.
  const hasFixedName = isManifest || owners.some(({ configs }) => listOf(configs).includes(name));
  const lists = new Map<string, FileList>();
  const setups = new Map<Tool, ConfiguredTool>();
  const configure = (tool: Tool): ConfiguredTool => ({
    tool,
    settings,
    folder: path.dirname(file),
    cwd,
    exists: (one) => statOf(one) !== undefined,
  });

  return settings.flatMap((setting): Reference | Reference[] => {
    const { keys, value, isKey, literal } = setting;
    if (!literal || value === "" || isUrl(value)) return [];
    const tools = isManifest ? TOOLS.filter(({ manifestKey }) => manifestKey === keys[0]) : owners;
    const ownKeys = isKey ? [...keys, value] : keys;
    const tool = tools.find((one) => settingOf(one, ownKeys)) ?? tools[0] ?? UNKNOWN;
    const listed = settingOf(tool, ownKeys);
    const known = !isKey || listed?.keyed ? listed : undefined;
    if (!known && mayBeOther) return [];

    const names = keys.filter((key) => typeof key === "string");
    const [key = "", outer = ""] = names.toReversed();
    // The layout that the ESLint rule enforces must go on naming the old places.
    const isMoveRule = names.some((one) => one.endsWith("move-files"));
    const holds = known && (isKey && known.holds === "command" ? "path" : (known.holds ?? "path"));
    const isName = holds === "name" || (holds === "file" && path.extname(value) === "");
    if (isMoveRule || isName || (!known && (isKey ? KEYED_BY_NAMES : NAME_KEY).test(key)))
      return referenceFor(literal, "name");

    const negation = value.startsWith("!") ? "!" : "";
    // In an alias, a slash at the start stands for the site's root.
    const slash = (outer === "alias" || key === "replacement") && value.startsWith("/") ? "/" : "";
    const prefixed = splitPrefix(value.slice(negation.length), tool) ?? splitPrefix(value, UNKNOWN);
    const [prefix, base] = prefixed ?? [slash, known?.from ?? tool.from ?? "config"];
    const start = startOf(base, cached(setups, tool, configure), keys, known !== undefined || prefixed !== undefined);
    if (!isKey && /\s/.test(value) && (holds === "command" || (!known && COMMAND_KEY.test(key))))
      return literal.escape("a b,") === "a b," ? findCommandPaths(literal, `\`${key}\``, start.bases) : [];
    if (holds === "handler") return handlerIn(literal).map((reference) => ({ ...reference, ...start }));

    const written = value.slice(negation.length + prefix.length);
    const isProven = prefix !== "" || (holds !== undefined && holds !== "module" && holds !== "command");
    const looksLikePath = isKey
      ? /^\.\.?\/|[*]|\/.*\.\w+$/.test(written)
      : /[./*]/.test(value) || (!known && PATH_KEY.test(key));
    // A pattern such as `/e2e/` may name a folder at any depth.
    if (isProven && /^\/[^/.]+\/$/.test(value)) return referenceFor(literal, "joined");
    if (!(isProven || looksLikePath) || (!isProven && /^\**$/.test(written)) || /^(?:[/^]|$)|\n/.test(written))
      return [];

    const listKey = JSON.stringify(typeof keys.at(-1) === "number" ? keys.slice(0, -1) : keys);
    const listHolds = known?.list ?? (/^(?:include|files)$/.test(key) ? "files" : "matches");
    return {
      ...referenceFor(literal, "path", negation + prefix),
      ...start,
      // What lies above the config stays where it is, even if it is yet to be made or installed.
      tentative: !(isProven && written.startsWith("../")),
      unproven: !isProven,
      isConfined: known?.confined && !written.startsWith("../"),
      isFloating: known?.anyDepth
        ? /^\*\*\/|^[^/]*\*[^/]*$/.test(written)
        : known?.confined && written.startsWith("**/"),
      mayStartElsewhere: !known && !prefixed && !hasFixedName && !start.fromCwd,
      list: cached(lists, listKey, (): FileList => ({
        name: key ? `\`${key}\`` : "this list",
        holds: listHolds,
        isOfSources: /coverage/i.test(listKey),
      })),
    };
  });
}

/** A base that we are not sure of is only the first to try. */
function startOf(
  base: Base,
  configured: ConfiguredTool,
  keys: Setting["keys"],
  isSure: boolean,
): Pick<Reference, "fromCwd" | "basesIn"> & { bases: string[] } {
  const cwd = path.join(OWN_FOLDER, path.relative(configured.folder, configured.cwd));
  const fallback = fallbackOf(base, configured, keys);
  const isStated = settingsOfBase(base, configured, keys).length > 0;
  if (typeof fallback === "object" || isStated) {
    const basesIn = (...trees: FileSystem[]): string[] => {
      const version = toolsIn(trees[0]!, configured.cwd).find(({ tool }) => tool === configured.tool)?.version;
      return trees.map((tree) => {
        const exists = (one: string): boolean => kindOf(tree, one) !== undefined;
        const chosen = fallbackOf(base, { ...configured, version, exists });
        return typeof chosen === "object" ? chosen.folder : configured.folder;
      });
    };
    const chooses = !isStated && typeof base === "object" && "default" in base && base.default?.includes(" ");
    return {
      bases: [...foldersOf(base, configured, keys), ...(isSure ? [] : [OWN_FOLDER, configured.cwd])],
      basesIn: chooses ? basesIn : undefined,
    };
  }
  // The first such setting in the file may give the default for all.
  const [first] = settingsOfBase(base, configured);
  const others = first ? foldersOf(base, configured, [...first.keys]) : [];
  if (fallback === "cwd") return { bases: [cwd, OWN_FOLDER, ...others], fromCwd: true };
  return { bases: [OWN_FOLDER, configured.cwd, ...others] };
}

/** The file in `jobs/resize.run`. */
function handlerIn(literal: Literal): Reference[] {
  const length = literal.value.search(/\.[\w$]+$/);
  if (length <= 0 || literal.raw !== literal.value) return [];
  const reference = referenceFor(literal, "entry");
  return [
    {
      ...reference,
      value: literal.value.slice(0, length),
      escape: (written) => literal.escape(written + literal.value.slice(length)),
      isConfined: true,
      tentative: true,
    },
  ];
}
