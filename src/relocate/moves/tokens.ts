import path from "node:path";
import { RespecifyError } from "../../core/error";
import { isCode } from "../../core/extensions";
import { nearest } from "../../core/nearest";
import { posixRelative } from "../../core/paths";
import { disk, statOf } from "../../fs/file-system";

/** With a second pair of braces around it, it is no token, but a name that has one pair. */
export const TOKEN = /\{([\w.]+|\{[\w.]+\})\}/g;

const NAMES = ["rootDir", "dir", "base", "name", "ext", "dirs.0", "exts.0", "ancestors.0"];
const KNOWN = /^(?:rootDir|dir|base|name|ext|(?:dirs|exts|ancestors)\.\d+|\.+)$/;

export function hasTokens(destination: string): boolean {
  return [...destination.matchAll(TOKEN)].some(([, name]) => !name!.startsWith("{"));
}

/** A path as a destination that has no tokens. */
export function escapeBraces(file: string): string {
  return file.replace(/\{[\w.]+\}/g, "{$&}");
}

export function unescapeBraces(destination: string): string {
  return destination.replace(TOKEN, "$1");
}

/** Braces that the source's path has too are part of a name, unless they make a token. */
export function keepBraces(destination: string, source: string): string {
  return destination.replace(TOKEN, (found, name: string) =>
    source.includes(found) && !KNOWN.test(name) ? `{${found}}` : found,
  );
}

/** Names that are written without an extension. */
const BARE_NAME = /^(?:\.|[A-Z_]{4,}$|[A-Z]\w*file$)/;

/** Whether a destination that does not exist is meant as a folder: a file does not lose its extension by mistake. */
export function isMeantAsFolder(destination: string, file: string): boolean {
  if (path.extname(destination) !== "" || path.extname(file) === "" || statOf(file)?.isDirectory()) return false;
  const name = path.basename(destination);
  if (!isCode(file)) return !BARE_NAME.test(name);
  return !name.startsWith(".") && !disk.readText(file)?.startsWith("#!");
}

export function checkDestination(destination: string): void {
  if (destination.includes("*")) {
    throw new RespecifyError({
      code: "invalid-move",
      message: `The destination "${destination}" is a glob, so it names no one place.`,
      suggestion: 'Name a folder, or use tokens, as in "./{name}.ts".',
    });
  }
  for (const [token, name = ""] of destination.matchAll(TOKEN)) {
    if (KNOWN.test(name) || name.startsWith("{")) continue;
    const meant = nearest(name, NAMES);
    throw new RespecifyError({
      code: "unknown-token",
      message: `The destination "${destination}" has the unknown token ${token}.`,
      suggestion: `${meant ? `Did you mean {${meant}}?` : `The tokens are {${NAMES.join("}, {")}}.`} For a name with braces, write {${token}}.`,
    });
  }
}

/** The absolute path that a destination means for `file`. It starts from the file's own folder. */
export function fillTokens(destination: string, file: string, rootDir: string): string {
  checkDestination(destination);
  const base = path.basename(file);
  const dir = posixRelative(rootDir, path.dirname(file));
  const dirs = dir === "" ? [] : dir.split("/");
  // The dot that a hidden file starts with is part of its name.
  const [name, ...exts] = base.split(/(?<!^)\./);
  const lists: Record<string, string[]> = { dirs, exts, ancestors: dirs.toReversed() };
  const values: Record<string, string | undefined> = { rootDir, dir: dir || ".", base, name, ext: exts.join(".") };

  const filled = destination.replace(TOKEN, (token, key: string) => {
    if (key.startsWith("{")) return key;
    const [list = "", index] = key.split(".");
    const upward = [base, ...lists.ancestors!][key.length - 1];
    const value = list === "" ? upward : index === undefined ? values[key] : lists[list]![Number(index)];
    if (value) return value;
    const message = `The token ${token} in "${destination}" has no value for this file.`;
    throw new RespecifyError({ code: "unknown-token", file, message, suggestion: "Narrow the glob." });
  });
  return path.resolve(path.dirname(file), filled, /[\\/]$/.test(filled) ? base : "");
}

/** The new path of a file, whether the destination names that path or a folder for it. */
export function placeByTokens(destination: string, file: string, rootDir: string): string {
  const named = fillTokens(destination, file, rootDir);
  return isMeantAsFolder(named, file) && !statOf(named)?.isFile() ? path.join(named, path.basename(file)) : named;
}
