import path from "node:path";
import { RespecifyError } from "../core/error";
import { nearest } from "../core/nearest";
import { posixRelative } from "../core/paths";

export const TOKEN = /\{([\w.]+)\}/g;

const NAMES = ["rootDir", "dir", "base", "name", "ext", "dirs.0", "exts.0", "ancestors.0"];
const KNOWN = /^(?:rootDir|dir|base|name|ext|(?:dirs|exts|ancestors)\.\d+|\.+)$/;

export function hasTokens(destination: string): boolean {
  return destination.search(TOKEN) >= 0;
}

export function checkTokens(destination: string): void {
  for (const [token, name = ""] of destination.matchAll(TOKEN)) {
    if (KNOWN.test(name)) continue;
    const meant = nearest(name, NAMES);
    throw new RespecifyError({
      code: "unknown-token",
      message: `The destination "${destination}" has the unknown token ${token}.`,
      suggestion: meant ? `Did you mean {${meant}}?` : `The tokens are {${NAMES.join("}, {")}}.`,
    });
  }
}

/** The absolute path that a destination means for `file`. It starts from the file's own folder. */
export function fillTokens(destination: string, file: string, rootDir: string): string {
  checkTokens(destination);
  const base = path.basename(file);
  const dir = posixRelative(rootDir, path.dirname(file));
  const dirs = dir === "" ? [] : dir.split("/");
  // The dot that a hidden file starts with is part of its name.
  const [name, ...exts] = base.split(/(?<!^)\./);
  const lists: Record<string, string[]> = { dirs, exts, ancestors: dirs.toReversed() };
  const values: Record<string, string | undefined> = { rootDir, dir: dir || ".", base, name, ext: exts.join(".") };

  const filled = destination.replace(TOKEN, (token, key: string) => {
    const [list = "", index] = key.split(".");
    const upward = [base, ...lists.ancestors!][key.length - 1];
    const value = list === "" ? upward : index === undefined ? values[key] : lists[list]![Number(index)];
    if (value) return value;
    const message = `The token ${token} in "${destination}" has no value for this file.`;
    throw new RespecifyError({ code: "unknown-token", file, message, suggestion: "Narrow the glob." });
  });
  return path.resolve(path.dirname(file), filled, /[\\/]$/.test(filled) ? base : "");
}
