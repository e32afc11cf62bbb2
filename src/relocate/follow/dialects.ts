import path from "node:path";
import { withExtension } from "../../core/extensions";
import { isPath, isUrl, splitSuffix } from "../../core/specifiers";
import type { SourceResolution, SourceTree } from "../../resolve/find/source-tree";
import { namesFor } from "../../resolve/spell/respell";
import type { Found } from "../../resolve/find/resolver";
import type { Reference } from "../../formats/references";
import { STYLE_EXTENSIONS, styleVariants } from "../../formats/styles";

/** What `value` means if it is read as this reference is. Nothing if it names no file at all. */
export function interpret(
  tree: SourceTree,
  { kind, loader }: Reference,
  value: string,
  importer: string,
): SourceResolution | undefined {
  if (kind === "module") return tree.resolve(value, importer, loader);
  if (value === "" || isUrl(value) || (kind !== "entry" && /^(?:\/|#(?!.*\/))/.test(value))) return undefined;
  const asPath = isPath(value) ? value : `./${value}`;
  if (kind === "entry") return tree.resolve(asPath, importer, loader);

  // Bundlers try a path first, and then an alias or a package, which webpack marks with `~`.
  for (const start of isPath(value) ? [value] : new Set([asPath, value, value.replace(/^~/, "")])) {
    for (const specifier of kind === "style" ? styleVariants(start, importer) : [start]) {
      const resolution = tree.resolve(specifier, importer, loader);
      if (resolution.kind !== "file") continue;
      if (resolution.form === "exact" || (kind === "url" && resolution.form === "swapped")) return resolution;
      // Only a triple-slash reference may leave out its extension.
      if (loader === "require" && resolution.form === "extensionless") return resolution;
    }
  }
  const [written, suffix] = splitSuffix(value);
  return { kind: "unresolved", path: written, suffix, named: path.resolve(path.dirname(importer), written) };
}

/** The absolute paths by which this reference might name `target`, those in its author's style first. */
export function namesOf(
  reference: Reference,
  found: Found,
  target: string,
  folderOf: (folder: string) => string,
): string[] {
  if (reference.kind === "style") {
    const written = path.posix.basename(splitSuffix(reference.value)[0]);
    const name = written.startsWith("_")
      ? target
      : path.join(path.dirname(target), path.basename(target).replace(/^_/, ""));
    if (STYLE_EXTENSIONS.includes(path.extname(written))) return [name, target];
    const stem = withExtension(name, "");
    const isShort = path.basename(stem) === "index" && written !== "index";
    return [...(isShort ? [path.dirname(target)] : []), stem, target];
  }
  const names = namesFor(found, target, folderOf);
  const isLiteral = reference.kind !== "module" || path.extname(target) === path.extname(found.file);
  return isLiteral && found.form === "exact" ? [target, ...names] : names;
}
