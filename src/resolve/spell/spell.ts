import path from "node:path";
import { childOf, isInside, nameOf, parentOf, relativePath, resolveFrom, toPosix } from "../../core/paths";
import type { Loader } from "../../core/sites";
import { encodeUrlPath, meansFolder } from "../../core/specifiers";
import type { Found } from "../find/resolver";

/** The full path from `folder` to `target`, keeping as much as it can of how the author wrote the way there. */
export function spellPath(written: string, folder: string, target: string): string {
  const named = resolveFrom(folder, written);
  if (named !== target && isInside(named, target))
    return `${written.replace(/\/+$/, "")}/${toPosix(target.slice(childOf(named, "").length))}`;
  if (!meansFolder(written) && parentOf(named) === parentOf(target)) {
    return written.slice(0, written.lastIndexOf("/") + 1) + nameOf(target);
  }
  return path.isAbsolute(written) ? toPosix(target) : relativePath(folder, target);
}

/** The full specifier for `target`, which is the file that was found or what becomes of it, from `folder`. */
export function spellInFull(found: Found, folder: string, target: string, loader: Loader): string {
  let spelt: string;
  if (found.package) {
    const { name, root } = found.package;
    spelt = name + spellPath(`.${found.path.slice(name.length)}`, root, target).slice(1);
  } else {
    spelt = found.alias ? relativePath(folder, target) : spellPath(found.path, folder, target);
  }
  return escapeFor(loader, spelt) + found.suffix;
}

/** A path as this loader needs it written. */
export function escapeFor(loader: Loader, spelt: string): string {
  return loader === "import" ? encodeUrlPath(spelt) : spelt;
}
