import path from "node:path";
import { childOf, foldCase } from "../core/paths";
import { disk, statOf } from "../fs/file-system";

const NAME = path.sep === "/" ? /[^/]+/g : /[^\\/]+/g;

/**
 * A path or glob that the user gave, with each name that exists spelt as on disk. Where letter case is ignored,
 * `src/Util` opens `src/util`, but equals no path that a listing gives. Links are not resolved, and all else stays.
 */
export function withDiskCase(written: string, cwd: string): string {
  if (written.startsWith("!") && !statOf(path.resolve(cwd, written))) return `!${withDiskCase(written.slice(1), cwd)}`;
  const { root } = path.parse(written);
  let folder = path.resolve(cwd, root);
  const rest = written.slice(root.length).replace(NAME, (name) => {
    const found = nameOnDisk(folder, name);
    folder = path.join(folder, found);
    return found;
  });
  return root.replace(/^[a-z]:/, (drive) => drive.toUpperCase()) + rest;
}

/** The options, with `withDiskCase` applied to those of them that hold paths or lists of paths. */
export function pathsWithDiskCase<Options extends object>(
  options: Options,
  keys: readonly string[],
  cwd: string,
): Options {
  const convert = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(convert) : typeof value === "string" ? withDiskCase(value, cwd) : value;
  const paths = Object.entries(options).filter(([key]) => keys.includes(key));
  return { ...options, ...Object.fromEntries(paths.map(([key, value]) => [key, convert(value)])) };
}

function nameOnDisk(folder: string, name: string): string {
  const otherCase = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
  // Most folders need not be read: they tell the two cases apart.
  if (otherCase === name || !statOf(childOf(folder, otherCase))) return name;
  const names = disk.list(folder);
  if (!names || names.has(name) || !statOf(childOf(folder, name))) return name;
  return [...names.keys()].find((found) => foldCase(found) === foldCase(name)) ?? name;
}
