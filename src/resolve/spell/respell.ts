import path from "node:path";
import { extensionOf, isTypeScript, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { relativePath, toPosix } from "../../core/paths";
import { isRelative } from "../../core/specifiers";
import type { Alias } from "../../project/aliases";
import { PLATFORMS } from "../../tools/for-plugin";
import type { Found } from "../find/resolver";

/** The extensions that every tool lets a specifier leave out. */
const IMPLIED = [".js", ".jsx", ".ts", ".tsx", ".json", ".d.ts"];
export const VARIANT = new RegExp(`\\.(?:${[...PLATFORMS, "native"].join("|")})$`);

/**
 * The absolute paths by which `target` might be named, those closest to the style of `found` first. A path that ends
 * in a separator names a folder. Whether one really leads to `target` is for the resolver to say.
 */
export function namesFor(found: Found, target: string, folderOf: (folder: string) => string): string[] {
  const { form, named } = found;
  const stem = form === "platform" ? withExtension(target, "").replace(VARIANT, "") : withExtension(target, "");
  const slash = found.path.endsWith("/") ? path.sep : "";
  const wroteIndex = /^index(?:\.|$)/.test(path.basename(named));
  const asFolder = path.basename(stem) === "index" && !wroteIndex ? [path.dirname(target) + slash] : [];
  const inFull = [stem + runtimeExtensionOf(target), target];
  if (form === "swapped") return [stem + path.extname(named), ...inFull];
  if (form === "exact") return isTypeScript(found.file) ? [target] : inFull;
  return [...(form === "main" ? [folderOf(named) + slash] : []), ...asFolder, stem, ...inFull];
}

/** The resolver is lenient. After a change of extension, what it still finds may be lost to Node or a bundler. */
export function isSoundAfterRename(before: Found, after: Found, importer: string): boolean {
  const extension = extensionOf(after.file);
  if (after.form === "exact" || after.form === "main" || extension === extensionOf(before.file)) return true;
  if (after.form === "swapped") {
    const isSameFormat =
      runtimeExtensionOf(after.named) === runtimeExtensionOf(after.file) && !isTypeScript(after.named);
    return isSameFormat && (isTypeScript(importer) || isTypeScript(after.file));
  }
  return IMPLIED.includes(extension);
}

/** The ways to write a name through these aliases: by `preferred` first, then from the deepest folder. */
export function spellThroughAliases(named: string, aliases: readonly Alias[], preferred?: string): string[] {
  const slash = named.endsWith(path.sep) ? "/" : "";
  const wanted = slash ? named.slice(0, -1) : named;
  const spellings = aliases.flatMap(({ pattern, targets }) =>
    targets.flatMap((target) => {
      const star = pattern.includes("*") ? target.lastIndexOf("*") : -1;
      if (star === -1) return path.resolve(target) === wanted ? { pattern, text: pattern, depth: target.length } : [];
      const [start, end] = [target.slice(0, star), target.slice(star + 1)];
      if (wanted.length <= start.length + end.length || !wanted.startsWith(start) || !wanted.endsWith(end)) return [];
      const middle = toPosix(wanted.slice(start.length, wanted.length - end.length));
      return { pattern, text: pattern.replace("*", () => middle) + slash, depth: star };
    }),
  );
  const rank = ({ pattern }: { pattern: string }): number => (pattern === preferred ? 0 : pattern === "*" ? 2 : 1);
  return spellings.sort((a, b) => rank(a) - rank(b) || b.depth - a.depth).map(({ text }) => text);
}

/** A name as a path from `folder`. With `mayBeBare`, it has no `./` if `written` had none. */
export function spellAsPath(named: string, folder: string, written: string, mayBeBare: boolean): string {
  if (path.isAbsolute(written)) return toPosix(named);
  const relative = relativePath(folder, named) + (named.endsWith(path.sep) ? "/" : "");
  return mayBeBare && !isRelative(written) ? relative.replace(/^\.\/(?=[^#@~!\s][^:]*$|\w$)/, "") : relative;
}
