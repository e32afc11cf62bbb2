import { isRelative } from "../core/specifiers";

/** How the strings in a field of package.json name files. */
export type FieldKind =
  /** A file. In an object, as `browser` may be, a string that is not relative names a package. */
  | "entry"
  /** Node's `exports` or `imports`: only a relative string is a path. */
  | "map"
  /** A file, a folder or a glob, which need not exist. */
  | "place";

const ENTRIES = `main module types typings source browser react-native svelte style sass unpkg jsdelivr jsnext:main
  es2015 bin man`.split(/\s+/);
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
