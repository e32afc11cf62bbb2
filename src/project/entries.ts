// What a package offers: the fields of package.json that name files, and what each subpath means.
import path from "node:path";
import { posixRelative } from "../core/paths";
import { isRelative } from "../core/specifiers";
import { isRecord } from "../core/validate";
import { starPattern } from "../core/words";
import { listBelow, remembered, type FileSystem } from "../fs/file-system";
import { stringsIn } from "../fs/json";
import { subpathsOf, type Package } from "./packages";

export const TYPES_FIELDS = ["types", "typings"];
export const MAIN_FIELDS = ["main", "module", ...TYPES_FIELDS];
/** These name a bundle for a `<script>` tag. */
export const CDN_FIELDS = ["unpkg", "jsdelivr", "umd:main"];
/** Further names of the main entry, which bundlers and CDNs read. */
export const BUNDLER_FIELDS = ["module", "jsnext:main", "es2015", "esmodule", "react-native", "browser", ...CDN_FIELDS];

/** How the strings in a field of package.json name files. */
export type FieldKind =
  /** A file. In an object, as `browser` may be, a string that is not relative names a package. */
  | "entry"
  /** Node's `exports` or `imports`: only a relative string is a path. */
  | "map"
  /** A file, a folder or a glob, which need not exist. */
  | "place";

const ENTRIES = [...MAIN_FIELDS, ...BUNDLER_FIELDS, "source", "svelte", "style", "sass", "bin", "man"];
const PLACES = ["files", "sideEffects", "workspaces", "directories", "typesVersions"];

/** Every field of package.json that names files. `publishConfig` may hold each of them again. */
export const PACKAGE_FIELDS: ReadonlyMap<string, FieldKind> = new Map<string, FieldKind>([
  ...ENTRIES.map((field) => [field, "entry"] as const),
  ["exports", "map"],
  ["imports", "map"],
  ...PLACES.map((field) => [field, "place"] as const),
]);

/** How a string names a file, given the object keys that lead to it in package.json; nothing if it names none. */
export function kindOfPackageString(keys: readonly string[], value: string): "entry" | "place" | undefined {
  const [field = "", inner] = keys[0] === "publishConfig" ? keys.slice(1) : keys;
  if (/^(?:d|\w+D)ependencies$/.test(field)) return /^(?:file|link|portal):/.test(value) ? "place" : undefined;
  const kind = PACKAGE_FIELDS.get(field);
  if (kind === "place") return inner === "nohoist" ? undefined : kind;
  const mayBePackage = kind === "map" || (inner !== undefined && field !== "bin");
  return kind && (!mayBePackage || isRelative(value)) ? "entry" : undefined;
}

/** Every string in a JSON value, with the object keys that lead to it: in `exports`, its subpath and conditions. */
export function keyedStrings(value: unknown, keys: readonly string[] = []): [keys: readonly string[], value: string][] {
  if (typeof value === "string") return [[keys, value]];
  if (Array.isArray(value)) return value.flatMap((item) => keyedStrings(item, keys));
  return Object.entries(isRecord(value) ? value : {}).flatMap(([key, item]) => keyedStrings(item, [...keys, key]));
}

/** The paths in these fields, as they are written. */
export function pathsIn({ manifest }: Pick<Package, "manifest">, fields: readonly string[]): string[] {
  return stringsIn(fields.map((field) => manifest[field]));
}

/** The target that a value of `exports` or `imports` gives under these conditions; `null` if it closes the path. */
export function targetUnder(value: unknown, conditions: readonly string[]): string | null | undefined {
  if (typeof value !== "object" || value === null) return typeof value === "string" ? value : null;
  const choices = Object.entries(value).filter(
    ([key]) => Array.isArray(value) || key === "default" || conditions.includes(key),
  );
  return choices.map(([, item]) => targetUnder(item, conditions)).find((target) => target !== undefined);
}

/** Each subpath that `exports` opens under these conditions, with its file. A `*` is spelt out for the files that exist. */
export function listExports(
  fileSystem: FileSystem,
  scope: Package,
  conditions: readonly string[],
): Map<string, string> {
  const { root, manifest } = scope;
  const subpaths = subpathsOf(manifest.exports);
  const pairs = Object.entries(subpaths).flatMap(([key, value]): [string, string][] => {
    const target = targetUnder(value, conditions);
    if (!target) return [];
    if (!key.includes("*") || !target.includes("*")) return [[key, path.resolve(root, target)]];
    const expression = starPattern(path.posix.normalize(target));
    return filesOfPattern(fileSystem, root, target)
      .map((file): [string, string] => [key.replace("*", () => expression.exec(posixRelative(root, file))![1]!), file])
      .filter(([subpath]) => keyOfSubpath(subpaths, subpath) === key);
  });
  return new Map(pairs);
}

/** The key of `exports` that Node takes for a subpath: its own, or the one with the most before its `*`, or the longest. */
export function keyOfSubpath(subpaths: Record<string, unknown>, subpath: string): string | undefined {
  if (subpath in subpaths) return subpath;
  const matching = Object.keys(subpaths).filter((key) => key.includes("*") && starPattern(key).test(subpath));
  return matching.sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)[0];
}

/** The files that a target of `exports` or `imports` with a `*` stands for. */
export function filesOfPattern(fileSystem: FileSystem, root: string, pattern: string): string[] {
  return matchPattern(fileSystem, `${root}\0${pattern}`);
}

/** Each set of conditions asks for the same patterns again. */
const matchPattern = remembered((fileSystem, key): string[] => {
  const [root = "", pattern = ""] = key.split("\0");
  const expression = starPattern(path.posix.normalize(pattern));
  const folder = path.resolve(root, pattern.replace(/[^/]*\*.*/s, ""));
  return listBelow(fileSystem, folder)!.filter((file) => expression.test(posixRelative(root, file)));
});
