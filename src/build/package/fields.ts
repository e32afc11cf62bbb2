// The fields of package.json that name the build's entry points.
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { isCode, isDeclaration, withExtension } from "../../core/extensions";
import { isRecord } from "../../core/validate";
import { stringsIn } from "../../fs/json";
import { BUNDLER_FIELDS, MAIN_FIELDS } from "../../project/entries";
import { subpathsOf } from "../../project/packages";
import { FORMAT_EXTENSIONS, formatByName, otherFormat, type Format } from "../formats";
import { isBundle, spellLike, type Entries } from "./entries";
import { conditionsFor, remapExports, remapTarget, standardTargets, typesOfSubpaths } from "./exports-map";

type Manifest = Record<string, unknown>;

const SHORT_FORMS = [".js", ".d.ts", "/index.js", "/index.d.ts"];

export function hasEntryFields(manifest: Manifest): boolean {
  return [...MAIN_FIELDS, "exports", "bin"].some((field) => manifest[field] != null);
}

/** The module that importers of the package's bare name get. `stems` are all modules. */
export function findMainStem(entries: Entries, manifest: Manifest, stems: readonly string[]): string | undefined {
  const exported = manifest.exports == null ? [] : standardTargets(subpathsOf(manifest.exports)["."]);
  const named = [...exported, ...stringsIn(MAIN_FIELDS.map((field) => manifest[field]))];
  if (named.length === 0 && hasEntryFields(manifest)) return undefined;
  const byKind = named.toSorted((a, b) => Number(isDeclaration(a)) - Number(isDeclaration(b)));
  const stemOf = (written: string): string | undefined => entries.stemOf(written, true);
  // A file of the user's own stands before the build.
  if (byKind[0] !== undefined && stemOf(byKind[0]) === undefined && entries.exists(byKind[0])) return undefined;
  const mapped = [...byKind, ...stringsIn(manifest.source)].map(stemOf).find((stem) => stem !== undefined);
  const built = stems.filter((stem) => entries.pathOf(stem, "esm", "code"));
  return (
    mapped ?? ["index", "src/index"].find((stem) => built.includes(stem)) ?? (built.length === 1 ? built[0] : undefined)
  );
}

/** Every field that names an entry point, as it should be. `exports` comes last. */
export function proposeFields(entries: Entries, manifest: Manifest, stems: readonly string[]): Manifest {
  const isDual = entries.formats.length > 1;
  const main = findMainStem(entries, manifest, stems);
  const fields: Manifest = {};

  /** One path. In a build of one format, the paths of the other format are another build's. */
  function follow(
    written: string,
    key: string,
    format: Format | undefined,
    fallback?: string,
    takesSources = false,
  ): string {
    const exists = entries.exists(written);
    const stem = entries.stemOf(written, takesSources) ?? (exists ? undefined : fallback);
    if (stem === undefined || (exists && isBundle(key, written))) return written;
    const named =
      formatByName(written) ?? (key === "module" || key === "import" ? "esm" : key === "require" ? "cjs" : undefined);
    const meant = named ?? (exists && entries.stemOf(written) ? entries.own : undefined);
    if (!isDual && meant === otherFormat(entries.formats[0]!)) return written;
    const kind = isDeclaration(written) || /^typ(?:es|ings)/.test(key) ? "types" : "code";
    const target = spellLike(written, entries.pathOf(stem, format ?? named ?? entries.own, kind) ?? written);
    const isShortForIt = SHORT_FORMS.some((ending) => written.replace(/\/$/, "") + ending === target);
    return isShortForIt && key !== "bin" ? written : target;
  }

  function followAll(value: unknown, key: string, format?: Format, fallback?: string): unknown {
    if (typeof value === "string")
      return isCode(value) || key === "bin" ? follow(value, key, format, fallback, key === "bin") : value;
    if (Array.isArray(value)) return value.map((item) => followAll(item, key, format, fallback));
    if (!isRecord(value)) return value;
    const keyOf = (inner: string): string =>
      key === "bin" || (inner === "default" && /^(?:import|require)$/.test(key)) ? key : inner;
    return Object.fromEntries(
      Object.entries(value).map(([inner, next]) => [
        inner,
        followAll(next, keyOf(inner), format, inner.startsWith("./") ? undefined : fallback),
      ]),
    );
  }

  const typesField = manifest.typings != null && manifest.types == null ? "typings" : "types";
  for (const field of new Set(["main", typesField, "typings"])) {
    const written = manifest[field];
    const isWanted = field !== "typings" && main !== undefined && (isDual || !hasEntryFields(manifest));
    if (typeof written === "string") fields[field] = follow(written, field, "cjs", main, true);
    else if (isWanted) fields[field] = entries.pathOf(main, "cjs", field === "main" ? "code" : "types");
  }
  for (const field of BUNDLER_FIELDS) {
    const written = manifest[field];
    if (typeof written === "string") fields[field] = follow(written, field, "esm", main, field === "module");
  }
  if (isRecord(manifest.browser)) fields.browser = followReplacements(entries, manifest.browser);
  if (Array.isArray(manifest.sideEffects)) fields.sideEffects = followList(entries, manifest.sideEffects as unknown[]);
  fields.bin = followAll(manifest.bin, "bin", entries.own);
  fields.typesVersions = followAll(manifest.typesVersions, "typesVersions", "cjs");

  if (!isDual) {
    fields.imports = followAll(manifest.imports, "imports");
    fields.exports = followAll(manifest.exports, "exports", undefined, main);
  } else {
    const remapImport = ([key, value]: [string, unknown]): unknown[] => [
      key,
      remapTarget(entries, value, undefined, undefined, false),
    ];
    if (isRecord(manifest.imports))
      fields.imports = Object.fromEntries(Object.entries(manifest.imports).map(remapImport));
    const exports =
      manifest.exports != null
        ? remapExports(entries, manifest.exports, main)
        : newExports(entries, manifest, main, stems);
    const subpaths = isDeepStrictEqual(exports, manifest.exports) ? {} : typesOfSubpaths(exports);
    if (Object.keys(subpaths).length > 0) fields.typesVersions ??= { "*": subpaths };
    fields.exports = exports;
  }
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value != null));
}

function newExports(
  entries: Entries,
  manifest: Manifest,
  main: string | undefined,
  stems: readonly string[],
): Manifest | undefined {
  if (main !== undefined) {
    // With `exports`, bundlers no longer read `browser` for the main entry.
    const browser =
      typeof manifest.browser === "string" &&
      !isBundle("browser", manifest.browser) &&
      entries.stemOf(manifest.browser);
    const block = conditionsFor(entries, main);
    const isSplit = browser && browser !== main;
    return { ".": isSplit ? { browser: conditionsFor(entries, browser), default: block } : block };
  }
  // Nothing says what is public, and no module is the main one.
  const atTop = hasEntryFields(manifest)
    ? []
    : stems.filter((stem) => path.posix.dirname(stem) === "." && entries.pathOf(stem, "esm", "code"));
  return atTop.length > 0
    ? Object.fromEntries(atTop.map((stem) => [`./${stem}`, conditionsFor(entries, stem)]))
    : undefined;
}

/** A path's files in each format that was built, or the path itself. */
function inEachFormat(entries: Entries, written: string): string[] {
  const stem =
    isCode(written) && written.includes("/") && !written.includes("**") ? entries.stemOf(written) : undefined;
  return entries.formats.map((format) => spellLike(written, (stem && entries.pathOf(stem, format, "code")) ?? written));
}

/** A glob may match other files too, so it stays beside its new forms. */
function followList(entries: Entries, list: readonly unknown[]): unknown[] {
  const isDual = entries.formats.length > 1;
  function follow(item: unknown): unknown[] {
    if (typeof item !== "string") return [item];
    const isGlob = item.includes("**") || !item.includes("/");
    if (isDual && isGlob && item.endsWith(".js"))
      return [item, ...Object.values(FORMAT_EXTENSIONS).map((extension) => withExtension(item, extension))];
    return [...(!isDual && entries.exists(item) ? [item] : []), ...inEachFormat(entries, item)];
  }
  const followed = [...new Set(list.flatMap(follow))];
  return followed.length === list.length && followed.every((item) => list.includes(item)) ? [...list] : followed;
}

/** The object form of `browser`. */
function followReplacements(entries: Entries, replacements: Manifest): Manifest {
  const follow = (value: unknown): unknown[] | undefined =>
    typeof value === "string" && value.startsWith("./") ? inEachFormat(entries, value) : undefined;
  const pairs = Object.entries(replacements).flatMap(([key, value]) =>
    entries.formats.length === 1 && entries.exists(key)
      ? [[key, value]]
      : entries.formats.map((_, index) => [follow(key)?.[index] ?? key, follow(value)?.[index] ?? value]),
  );
  return Object.fromEntries(pairs) as Manifest;
}
