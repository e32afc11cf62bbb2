import path from "node:path";
import type Picomatch from "picomatch";
import { lazyRequire } from "../core/lazy";
import { childOf } from "../core/paths";
import { isLink, kindOf, type FileSystem } from "./file-system";

export const picomatch = lazyRequire<typeof Picomatch>("picomatch");

/** Returns a test of `/`-separated names, hidden ones too. Parentheses stand for themselves, except in `+(a|b)`. */
export function createGlobTest(glob: string, ignoresCase = false): (name: string) => boolean {
  if (glob === "") return () => false;
  if (/^[\w-][\w.-]*$|^\.\w[\w.-]*$/.test(glob))
    return ignoresCase
      ? (name) => name.length === glob.length && name.toLowerCase() === glob.toLowerCase()
      : (name) => name === glob;
  const escaped = glob.replace(/(?<![?*+@!\\])\((.*?)\)/g, "\\($1\\)");
  return picomatch()(escaped, { dot: true, nocase: ignoresCase, nonegate: true, strictSlashes: true, posix: true });
}

/**
 * The files and folders that a pattern names from `cwd`, in alphabetical order, as the `glob` package of other tools
 * finds them: `*` and `**` pass over hidden names, and `**` follows no link. A path that exists stands for itself.
 */
export function expandGlob(fileSystem: FileSystem, pattern: string, cwd: string, skipsInstalled = false): string[] {
  const literal = path.resolve(cwd, pattern);
  if (!/[*?[{(]/.test(pattern) || kindOf(fileSystem, literal)) return [literal];

  // The folders on the way may have brackets in their names.
  const parts = pattern.split(path.sep === "/" ? "/" : /[\\/]/);
  let fixed = parts.length - 1;
  const startAt = (count: number): string => path.resolve(cwd, parts.slice(0, count).join("/") + (count ? "/" : ""));
  while (fixed > 0 && !fileSystem.list(startAt(fixed))) fixed--;
  const glob = parts.slice(fixed).filter(Boolean).join("/");
  const matches = picomatch()(glob);
  const depth = glob.includes("**") ? Infinity : glob.split("/").length;

  const found = glob === "**" ? [startAt(fixed)] : [];
  (function visit(folder: string, prefix: string, left: number): void {
    for (const [name, kind] of fileSystem.list(folder) ?? []) {
      if (skipsInstalled && name === "node_modules") continue;
      const entry = childOf(folder, name);
      if (matches(prefix + name) && (kind === "directory" || !pattern.endsWith("/"))) found.push(entry);
      if (kind === "file" || left === 1 || (name.startsWith(".") && !glob.includes(name))) continue;
      if (depth !== Infinity || !isLink(fileSystem, entry)) visit(entry, `${prefix}${name}/`, left - 1);
    }
  })(startAt(fixed), "", depth);
  return found.sort((a, b) => a.localeCompare(b, "en"));
}
