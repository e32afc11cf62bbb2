import path from "node:path";
import { isRelative } from "../core/specifiers";
import { aliasesFromOption, type Alias } from "../project/aliases";
import type { Setting } from "./settings";

/**
 * The aliases in the settings of Vite, Rollup, webpack, Jest, Babel's module-resolver and their like. `exists` tells
 * an absolute path from one that starts at the site's root, as Vite's `/src` does.
 */
export function readAliases(settings: readonly Setting[], folder: string, exists: (file: string) => boolean): Alias[] {
  const values = settings.filter(({ isKey }) => !isKey);
  const valueAt = (keys: Setting["keys"]): string | undefined =>
    values.find((other) => other.keys.length === keys.length && other.keys.every((key, at) => key === keys[at]))?.value;

  return values.flatMap(({ keys, value }): Alias[] => {
    const own = typeof keys.at(-1) === "number" ? keys.slice(0, -1) : keys;
    const [key = "", outer = ""] = own.toReversed().map(String);
    const isMapper = outer === "moduleNameMapper";
    const isFolderList =
      /^(?:modulePaths|moduleDirectories)$/.test(key) ||
      (key === "modules" && outer === "resolve") ||
      (key === "root" && /module-resolver$/.test(valueAt([...own.slice(0, -2), 0]) ?? ""));
    const find = key === "replacement" ? valueAt([...own.slice(0, -1), "find"]) : undefined;
    const name = find ?? (isMapper || /^alias(?:es)?$/.test(outer) ? key : undefined);
    if (name === undefined && (!isFolderList || value.includes("node_modules"))) return [];

    const rootDir = valueAt([...own.slice(0, isMapper ? -2 : -1), "rootDir"]) ?? ".";
    // Babel's module-resolver writes `\1` for the group.
    const grouped = name?.startsWith("^") ? value.replace(/\\1$/, "$$1") : value;
    const written = grouped.replace(/^<rootDir>/, () => path.resolve(folder, rootDir));
    const fixed = written.replace(/\$1.*/, "");
    const site = path.resolve(
      folder,
      valueAt([...own.slice(0, Math.max(0, own.lastIndexOf("resolve"))), "root"]) ?? ".",
    );
    const isFromRoot = written.startsWith("/") && !exists(path.resolve(fixed)) && exists(path.join(site, fixed));
    const isPath = isFolderList || isRelative(written) || path.isAbsolute(written) || exists(path.join(folder, fixed));
    if (!isPath) return [];
    const target =
      isFromRoot || !path.isAbsolute(written)
        ? path.join(isFromRoot ? site : folder, written)
        : path.normalize(written);
    if (name === undefined) return [{ pattern: "*", targets: [path.join(target, "*")], origin: "option" }];
    if (isMapper || name.startsWith("^")) return fromPattern(name, target, isMapper);
    // To webpack, a `$` at the end means the whole specifier.
    if (name.endsWith("$")) return [{ pattern: name.slice(0, -1), targets: [target], origin: "option" }];
    return aliasesFromOption({ [name]: target.replace(/[\\/]\*?$/, "") }, [folder]);
  });
}

/** For a regular expression that is a fixed start, with at most one group that takes the rest. */
function fromPattern(source: string, target: string, replacesWhole: boolean): Alias[] {
  const [, escaped, group, end] = /^\^?((?:[^\\.*+?()[\]{}|^$]|\\\W)+)(\(\.[*+]\))?(\$)?$/.exec(source) ?? [];
  if (escaped === undefined) return [];
  const start = escaped.replace(/\\(.)/g, "$1");
  const alias = (pattern: string, place: string): Alias[] => [{ pattern, targets: [place], origin: "option" }];
  if (!group) return end || replacesWhole ? alias(start, target) : alias(`${start}*`, `${target}*`);
  const wild = target.replace(/\$1(?=[^\\/]*$)/, "*");
  if (wild === target) return [];
  // In `^@ui(.*)$`, the group takes the slash too.
  const lacksSlash = !start.endsWith("/") && !wild.includes(`${path.sep}*`);
  return lacksSlash ? alias(`${start}/*`, wild.replace(/\*(?=[^*]*$)/, `${path.sep}*`)) : alias(`${start}*`, wild);
}
