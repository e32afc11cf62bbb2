// Entry points that are given by their sources: in the option `entries`, or in the settings of another build tool.
import path from "node:path";
import { isCode, isDeclaration } from "../../core/extensions";
import { posixRelative } from "../../core/paths";
import { isRecord, refuseOption } from "../../core/validate";
import { disk } from "../../fs/file-system";
import { expandGlob } from "../../fs/glob";
import { stringsIn } from "../../fs/json";
import { MAIN_FIELDS } from "../../project/entries";
import { subpathsOf } from "../../project/packages";
import { gather } from "../../tools/table";
import type { BuildSettings } from "../options";
import type { Entries } from "./entries";
import { conditionsFor, isStandard } from "./exports-map";

type Manifest = Record<string, unknown>;

/** `manifest`, with each declared subpath in `exports`, and leading to its source's module. */
export function withDeclaredEntries(
  entries: Entries,
  manifest: Manifest,
  { entries: given = {} }: BuildSettings,
  settingsHolder: Manifest,
): Manifest {
  const declared = { ...entriesOfTools(entries, settingsHolder), ...given };
  if (Object.keys(declared).length === 0) return manifest;
  const stemOf = (source: string): string | undefined =>
    entries.stemOf(source.replace(/\*\*\/\*/, "*").replace(/\*$/, "*.ts"), true);
  for (const [subpath, value] of Object.entries(given)) {
    const lost = stringsIn(value).find(
      (source) => isCode(source) && !stemOf(source) && !isHandWritten(entries, source),
    );
    if (lost !== undefined)
      refuseOption(`entries[${JSON.stringify(subpath)}]`, `names ${JSON.stringify(lost)}, which is not built.`);
  }

  function targetsOf(value: unknown): unknown {
    if (isRecord(value))
      return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, targetsOf(inner)]));
    if (typeof value !== "string") return value;
    const stem = stemOf(value);
    return stem === undefined ? `./${path.posix.normalize(value)}` : conditionsFor(entries, stem);
  }

  /** Paths that lead to the module already stay, and so do the user's own conditions. */
  function pointAt(stem: string, value: unknown): unknown {
    if (isRecord(value))
      return Object.fromEntries(
        Object.entries(value).map(([key, inner]) => [key, isStandard(key) ? pointAt(stem, inner) : inner]),
      );
    if (typeof value !== "string" || entries.stemOf(value, true, stem) === stem) return value;
    return entries.pathOf(stem, entries.own, isDeclaration(value) ? "types" : "code") ?? value;
  }

  const exports = { ...(manifest.exports == null ? {} : subpathsOf(manifest.exports)) };
  const mainFields: Manifest = {};
  for (const [subpath, value] of Object.entries(declared)) {
    const stem = typeof value === "string" ? stemOf(value) : undefined;
    const isPresent = Object.hasOwn(exports, subpath);
    if (isPresent && stem !== undefined) exports[subpath] = pointAt(stem, exports[subpath]);
    else if (!isPresent || Object.hasOwn(given, subpath)) exports[subpath] = targetsOf(value);
    if (subpath === "." && stem !== undefined)
      for (const field of MAIN_FIELDS) mainFields[field] = pointAt(stem, manifest[field]);
  }
  return { ...manifest, ...mainFields, exports };
}

function isHandWritten(entries: Entries, file: string): boolean {
  return entries.exists(file) && (isDeclaration(file) || /\.[cm]?js$/.test(file));
}

function entriesOfTools(entries: Entries, manifest: Manifest): Manifest {
  const at = (keys: string): unknown =>
    keys.split(".").reduce<unknown>((value, key) => (isRecord(value) ? value[key] : undefined), manifest);
  const value = gather(({ entryKeys }) => entryKeys)
    .map(at)
    .find(Boolean);
  if (isRecord(value)) return Object.keys(value).every((key) => key.startsWith(".")) ? value : {};
  // One source is the main entry. Globs give each source the subpath of its own name.
  const globs = stringsIn(value);
  if (typeof value === "string" && !value.includes("*")) return { ".": value };
  const pairs = globs
    .flatMap((glob) => expandGlob(disk, glob, entries.root, true))
    .flatMap((file) => {
      const stem = isDeclaration(file) ? undefined : entries.stemOf(file, true);
      return stem === undefined ? [] : [[stem === "index" ? "." : `./${stem}`, posixRelative(entries.root, file)]];
    });
  return Object.fromEntries(pairs) as Manifest;
}
