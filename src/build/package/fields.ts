// The fields of package.json that name the build's entry points.
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { isCode, isDeclaration } from "../../core/extensions";
import { isPath } from "../../core/specifiers";
import { isRecord } from "../../core/validate";
import type { FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { BUNDLER_FIELDS, MAIN_FIELDS, pathsIn } from "../../project/entries";
import { stemOf } from "../../project/outputs";
import { subpathsOf } from "../../project/packages";
import { formatByName, otherFormat, type Format } from "../formats";
import { isBundle, spellLike, type Difference, type Entries } from "./entries";
import {
  conditionsFor,
  mapValues,
  meansSameModule,
  remapExports,
  remapTarget,
  standardTargets,
  typesOfSubpaths,
} from "./exports-map";
import { followList } from "./published";

type Manifest = Record<string, unknown>;

const SHORT_FORMS = [".js", ".d.ts", "/index.js", "/index.d.ts"];

export function hasEntryFields(manifest: Manifest): boolean {
  return [...MAIN_FIELDS, "exports", "bin"].some((field) => manifest[field] != null);
}

/** The paths that the package's bare name leads to for every consumer, the code first. */
function mainPathsOf(manifest: Manifest): string[] {
  const exported = manifest.exports == null ? [] : standardTargets(subpathsOf(manifest.exports)["."]);
  const named = [...exported, ...pathsIn({ manifest }, MAIN_FIELDS)];
  return named.sort((a, b) => Number(isDeclaration(a)) - Number(isDeclaration(b)));
}

function traceMain(entries: Entries, manifest: Manifest): string | undefined {
  const named = [...mainPathsOf(manifest), ...stringsIn(manifest.source)];
  return named.map((written) => entries.stemOf(written, true)).find((stem) => stem !== undefined);
}

/** The module that importers of the package's bare name get. */
export function findMainStem(entries: Entries, manifest: Manifest): string | undefined {
  const [first] = mainPathsOf(manifest);
  if (first === undefined && hasEntryFields(manifest)) return undefined;
  // A file of the user's own stands before the build.
  if (first !== undefined && entries.stemOf(first, true) === undefined && entries.exists(first)) return undefined;
  const built = entries.stems.filter((stem) => entries.pathOf(stem, "esm", "code"));
  const usual = built.length === 1 ? built[0] : ["index", "src/index"].find((stem) => built.includes(stem));
  return traceMain(entries, manifest) ?? usual;
}

/** A bundler's config may name any source as the entry of `dist/my-lib.js`. */
export function findGuessedMain(entries: Entries, manifest: Manifest): Difference[] {
  const [[first], main] = [mainPathsOf(manifest), findMainStem(entries, manifest)];
  if (first === undefined || main === undefined || entries.stems.length === 1 || traceMain(entries, manifest))
    return [];
  if (path.posix.basename(stemOf(first)) === "index") return [];
  const message = `No source has the name of ${JSON.stringify(first)}, so the main entry is now the module \`${main}\`.`;
  const suggestion = "If that is the wrong one, name the right source under `entries` in the config file.";
  return [{ code: "package-changed", field: manifest.exports == null ? "main" : "exports", message, suggestion }];
}

/**
 * Every field that names an entry point, as it should be. `exports` comes last. `manifest` is `original` with the
 * declared entries. `before` has the files as the compiler named them.
 */
export function proposeFields(built: Entries, original: Manifest, manifest: Manifest, before: FileSystem): Manifest {
  const isDual = built.formats.length > 1;
  const main = findMainStem(built, manifest);
  // A main entry that is missing and has no source of its name means the main module, wherever else it is named.
  const ofMain = mainPathsOf(manifest).map((written) => path.posix.normalize(written));
  const entries: Entries = {
    ...built,
    stemOf: (written, ...rest) =>
      built.stemOf(written, ...rest) ??
      (ofMain.includes(path.posix.normalize(written)) && !built.exists(written) ? main : undefined),
  };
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
    const stem = entries.stemOf(written, takesSources, fallback) ?? (exists ? undefined : fallback);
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
    return mapValues(value, (next, inner) =>
      followAll(next, keyOf(inner), format, inner === "." || meansSameModule(inner) ? fallback : undefined),
    );
  }

  /** TypeScript also sends the path in `types` through a `*` here, so that path must stay as a second choice. */
  function followTypesVersions(value: unknown, key: string): unknown {
    if (isRecord(value)) return mapValues(value, followTypesVersions);
    if (!Array.isArray(value)) return value;
    const followed = stringsIn(value).map((written) => {
      if (path.posix.normalize(written) === key && value.length > 1) return written;
      const asTypes = written.endsWith("*") ? `${written}.d.ts` : written;
      const target = follow(asTypes, "types", "cjs");
      return target === asTypes ? written : target;
    });
    return [...new Set(key === "*" && !isDeepStrictEqual(followed, value) ? [...followed, key] : followed)];
  }

  const typesField = manifest.typings != null && manifest.types == null ? "typings" : "types";
  for (const field of new Set(["main", typesField, "typings"])) {
    const written = manifest[field];
    const isWanted = field !== "typings" && main !== undefined && (isDual || !hasEntryFields(original));
    if (typeof written === "string") fields[field] = follow(written, field, "cjs", main, true);
    else if (isWanted) fields[field] = entries.pathOf(main, "cjs", field === "main" ? "code" : "types");
  }
  for (const field of BUNDLER_FIELDS) {
    const written = manifest[field];
    // What these two name may be another module than the main one.
    const fallback = field === "browser" || field === "react-native" ? undefined : main;
    if (typeof written === "string") fields[field] = follow(written, field, "esm", fallback, field === "module");
  }
  if (isRecord(manifest.browser)) fields.browser = followReplacements(entries, manifest.browser);
  if (Array.isArray(manifest.sideEffects))
    fields.sideEffects = followSideEffects(entries, manifest.sideEffects, before);
  fields.bin = followAll(manifest.bin, "bin", entries.own);
  fields.typesVersions = followTypesVersions(manifest.typesVersions, "");

  let exports = followAll(manifest.exports, "exports", undefined, main);
  if (!isDual) fields.imports = followAll(manifest.imports, "imports");
  else {
    if (isRecord(manifest.imports))
      fields.imports = mapValues(manifest.imports, (value) => remapTarget(entries, value, { takesSources: false }));
    const added = original.exports == null ? newExports(entries, { ...manifest, exports: undefined }, main) : {};
    const remapped = manifest.exports == null ? {} : remapExports(entries, manifest.exports, main);
    exports = { ...(manifest.exports == null || main !== undefined ? added : {}), ...remapped };
    if (Object.keys(exports as Manifest).length === 0) exports = manifest.exports;
    const subpaths = isDeepStrictEqual(exports, original.exports) ? {} : typesOfSubpaths(exports);
    if (Object.keys(subpaths).length > 0) fields.typesVersions ??= { "*": subpaths };
  }
  // A new `exports` would close the main entry, if it is not the build's, and package.json, which tools read.
  if (original.exports == null && isRecord(exports)) {
    const [code, types] = [fields.main, fields[typesField]].map(
      (written) => typeof written === "string" && `./${path.posix.normalize(written)}`,
    );
    const own = code && { ".": types ? { types, default: code } : code };
    exports = { ...own, ...exports, "./package.json": "./package.json" };
  }
  fields.exports = exports;
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value != null));
}

function newExports(entries: Entries, manifest: Manifest, main: string | undefined): Manifest {
  if (main !== undefined) {
    // With `exports`, tools no longer read these fields for the main entry.
    const own = (written: string): string | false => entries.exists(written) && `./${path.posix.normalize(written)}`;
    const conditions = ["react-native", "browser"].flatMap((field): [string, unknown][] => {
      const value = manifest[field];
      const replacesMain = ([from]: [string, unknown]): boolean => isPath(from) && entries.stemOf(from) === main;
      const written = isRecord(value) ? Object.entries(value).find(replacesMain)?.[1] : value;
      if (typeof written !== "string" || isBundle(field, written)) return [];
      const stem = entries.stemOf(written, true);
      const target = stem === undefined ? own(written) : stem !== main && conditionsFor(entries, stem);
      return target ? [[field, target]] : [];
    });
    const [written] = entries.pathOf(main, "cjs", "types") ? [] : stringsIn([manifest.types, manifest.typings]);
    const types = written && isDeclaration(written) && own(written);
    if (types) conditions.unshift(["types", types]);
    const block = conditionsFor(entries, main);
    const last = isRecord(block) ? block : { default: block };
    return { ".": conditions.length > 0 ? { ...Object.fromEntries(conditions), ...last } : block };
  }
  // Nothing says what is public, and no module is the main one.
  const isApplication = manifest.private === true && isRecord(manifest.scripts) && "start" in manifest.scripts;
  const atTop =
    hasEntryFields(manifest) || isApplication
      ? []
      : entries.stems.filter((stem) => path.posix.dirname(stem) === "." && entries.pathOf(stem, "esm", "code"));
  return Object.fromEntries(atTop.map((stem) => [`./${stem}`, conditionsFor(entries, stem)]));
}

/** A path's files in each format that was built, or the path itself. */
function inEachFormat(entries: Entries, written: string): string[] {
  const stem =
    isCode(written) && written.includes("/") && !written.includes("**") ? entries.stemOf(written) : undefined;
  return entries.formats.map((format) => spellLike(written, (stem && entries.pathOf(stem, format, "code")) ?? written));
}

/** An item may also name the output of an earlier layout. */
function followSideEffects(entries: Entries, list: unknown[], before: FileSystem): unknown[] {
  if (!list.every((item) => typeof item === "string")) return list;
  const items = list.flatMap((item) => [
    ...(entries.formats.length === 1 && entries.exists(item) ? [item] : []),
    ...inEachFormat(entries, item),
  ]);
  const followed = followList(entries, before, "sideEffects", [...new Set(items)]);
  return followed.length === list.length && followed.every((item) => list.includes(item)) ? list : followed;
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
