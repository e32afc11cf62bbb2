// What the paths in a package.json become when files get new extensions.
import path from "node:path";
import { extensionOf, runtimeExtensionOf } from "../core/extensions";
import { cached } from "../core/lazy";
import { isInside, posixRelative } from "../core/paths";
import { starPattern } from "../core/words";
import type { Edit } from "../edit/splice";
import { listBelow, type FileSystem } from "../fs/file-system";
import { createGlobTest } from "../fs/glob";
import { lookup, NODE_ORDER, orderFor } from "../node/lookup";
import { PACKAGE_FIELDS, TYPES_FIELDS } from "../project/entries";
import type { ManifestReference } from "./manifests";
import { writeReference } from "./references";

/** The new paths of each file. A build of two formats gives it two, and one of them may be its old path. */
export type NewPaths = ReadonlyMap<string, readonly string[]>;

type Written = Pick<ManifestReference, "value" | "field"> & Partial<Pick<ManifestReference, "kind">>;

const LISTS = ["files", "sideEffects"];

/** The file that a path means. An entry such as `main` may leave out the extension, or name a folder. */
export function fileNamedBy(fileSystem: FileSystem, base: string, { value, field, kind }: Written): string {
  const named = path.resolve(base, value);
  if (kind !== "entry" || PACKAGE_FIELDS.get(field) === "map") return named;
  const order = TYPES_FIELDS.includes(field) ? orderFor("index.d.ts", "require", "output") : NODE_ORDER;
  const match = lookup(fileSystem, named, order);
  if (!match || match.form === "exact" || match.form === "main") return match?.file ?? named;
  // `a.js` and `a` may stand for `a.d.ts`, but not for `a.cjs` or `a.d.cts`.
  const extension = runtimeExtensionOf(match.file);
  return (match.form === "swapped" ? extension === extensionOf(named) : !/^\.[cm]js$/.test(extension))
    ? match.file
    : named;
}

/**
 * What to write in place of a path or a pattern that starts from `base`; nothing if it can stay. An item of a list may
 * become several, itself among them. The result is empty if no one string would be right. `fileSystem` has the old names.
 */
export function followRenames(
  fileSystem: FileSystem,
  base: string,
  written: Written,
  renames: NewPaths,
): string[] | undefined {
  const { value, field } = written;
  const isList = LISTS.includes(field);
  const spell = (file: string): string => (value.startsWith("./") ? "./" : "") + posixRelative(base, file);
  const named = fileNamedBy(fileSystem, base, written);
  const isPattern = /[*{]/.test(value);
  if (!isPattern && (!isList || renames.has(named))) return renames.get(named)?.map(spell);

  const matches = matcherOf(base, value, field);
  const lost = [...renames].flatMap(([from, paths]) =>
    matches(from) ? paths.filter((to) => !matches(to)).map((to) => [from, to] as const) : [],
  );
  if (lost.length === 0) return undefined;
  const matchers = new Map<string, (file: string) => boolean>();
  const replacements = lost.map(([from, to]) => {
    const pattern = respell(value, posixRelative(base, from), posixRelative(base, to));
    return cached(matchers, pattern, () => matcherOf(base, pattern, field))(to) ? pattern : isList ? spell(to) : value;
  });
  const isStillNeeded = listBelow(fileSystem, path.resolve(base, value.replace(/[^/]*[*{].*/s, "")))!.some(
    (file) => matches(file) && (renames.get(file)?.some(matches) ?? true),
  );
  // A script's glob over the whole package, as a formatter's is, meets the renamed files by accident.
  if (field === "scripts" && isStillNeeded && /^(?:\.\/)?[^/]*[*{]/.test(value)) return undefined;
  const values = [...new Set([...(isStillNeeded ? [value] : []), ...replacements])];
  return isList || (values.length === 1 && values[0] !== value) ? values : [];
}

/** Changes a pattern's first folders and its extension as those of one file have changed. */
function respell(pattern: string, from: string, to: string): string {
  const [before, after] = [from, to].map((file) => file.split("/").slice(0, -1)) as [string[], string[]];
  const start = pattern.startsWith("./") ? "./" : "";
  const parts = pattern.slice(start.length).split("/");
  // The folders that both paths end in have moved along. One stays, or the pattern would match all over the package.
  while (after.length > 1 && before.at(-1) === after.at(-1)) [before, after].forEach((folders) => folders.pop());
  const moves = before.every((folder, index) => parts[index] === folder);
  const moved = start + (moves ? [...after, ...parts.slice(before.length)] : parts).join("/");
  return moved.endsWith(extensionOf(from)) ? moved.slice(0, -extensionOf(from).length) + extensionOf(to) : moved;
}

/** In a list, a glob without a `/` matches at any depth, and a folder stands for its files. In `exports`, `*` matches `/`. */
function matcherOf(base: string, pattern: string, field: string): (file: string) => boolean {
  const normal = path.posix.normalize(pattern).replace(/\/$/, "");
  const named = path.resolve(base, normal);
  if (LISTS.includes(field) && !/[*?[{(]/.test(pattern)) return (file) => isInside(named, file);
  const anywhere = pattern.includes("/") || !/[*{]/.test(pattern) ? normal : `**/${normal}`;
  const globs = LISTS.includes(field) ? [anywhere, `${anywhere}/**`] : field === "scripts" ? [normal] : undefined;
  const tests = globs?.map((glob) => createGlobTest(glob)) ?? [RegExp.prototype.test.bind(starPattern(normal))];
  return (file) => tests.some((test) => test(posixRelative(base, file)));
}

/** Puts these values in place of a reference, if it can hold them. Of several, those that its list has are left out. */
export function writeValues(text: string, reference: ManifestReference, values: readonly string[]): Edit | undefined {
  const { start, end, frozen } = reference;
  const others = text.slice(text.lastIndexOf("[", start), start) + text.slice(end, text.indexOf("]", end));
  const written = values.flatMap((value) => (frozen ? [] : (writeReference(reference, value)?.text ?? [])));
  const items = written.filter((item, index) => index === 0 || !others.includes(`"${item}"`));
  const space = /\s*$/.exec(text.slice(0, start - 1))![0] || (/[:,] /.test(text) ? " " : "");
  return items.length > 0 ? { start, end, text: items.join(`",${space}"`) } : undefined;
}
