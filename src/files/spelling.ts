import path from "node:path";
import { cached } from "../core/lazy";
import { childOf, foldCase, isInside } from "../core/paths";
import { disk, statOf } from "../resolve/file-system";

/**
 * Returns a `path.resolve` that spells each name as the disk does, as far as the path exists. Where letter case is
 * ignored, a path that was typed in another case would otherwise equal none of those that are listed.
 */
export function createPathSpeller(cwd: string): (written: string) => string {
  const spelt = new Map<string, string>();
  const namesByFolder = new Map<string, Map<string, string>>();
  const namesIn = (folder: string): Map<string, string> =>
    cached(namesByFolder, folder, () => {
      const names = [...(disk.list(folder)?.keys() ?? [])];
      return new Map([...names.map((name) => [foldCase(name), name] as const), ...names.map((n) => [n, n] as const)]);
    });

  const spell = (file: string): string =>
    cached(spelt, file, () => {
      if (isInside(file, cwd)) return file;
      const { root } = path.parse(cwd);
      if (path.dirname(file) === file) return foldCase(file) === foldCase(root) ? root : file;
      const [folder, name] = [spell(path.dirname(file)), path.basename(file)];
      const listed = namesIn(folder).get(name) ?? namesIn(folder).get(foldCase(name)) ?? name;
      return childOf(folder, listed !== name && statOf(childOf(folder, name)) ? listed : name);
    });
  return (written) => spell(path.resolve(cwd, written));
}
