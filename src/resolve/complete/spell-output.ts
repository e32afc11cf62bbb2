import path from "node:path";
import {
  extensionOf,
  isCode,
  isDeclaration,
  isTypeScript,
  runtimeExtensionOf,
  withExtension,
} from "../../core/extensions";
import { isInside, parentOf, relativePath } from "../../core/paths";
import type { Loader } from "../../core/sites";
import { meansFolder } from "../../core/specifiers";
import type { Completion } from "./completion";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { NODE_ORDER } from "../../node/lookup";
import { readManifest } from "../../project/packages";
import { BUNDLER_FIELDS } from "../../project/entries";
import { pathFrom } from "../spell/portable-path";
import type { Found, Unresolved } from "../find/resolver";
import { escapeFor, spellInFull } from "../spell/spell";

/** The specifier by which the importer's output loads what was found; nothing if that will not be built. */
export function spell(completion: Completion, found: Found, importer: string, loader: Loader): string | undefined {
  const { outputOf, folderOf = parentOf } = completion;
  const asWritten = (): string => escapeFor(loader, found.path) + found.suffix;
  const folder = folderOf(importer);

  if (found.package) {
    const target = isDeclaration(found.file) ? withExtension(found.file, runtimeExtensionOf(found.file)) : found.file;
    // With `typesVersions`, the path that has the types is not the path that is written.
    const isRemapped = isDeclaration(importer) && found.package.manifest.typesVersions !== undefined;
    const isOurs = completion.packages && outputOf && isInside(found.package.root, target) && !isRemapped;
    // Only Node's `import` needs the full name.
    const isForBundler = completion.isForBundler === true || loader === "require";
    return isOurs &&
      !staysShort(completion, found, target, loader) &&
      !(isForBundler && hasBundlerBuild(completion.resolver.fileSystem, found))
      ? spellInFull(found, folder, target, loader)
      : asWritten();
  }
  if (!outputOf || found.form === "platform") {
    const isLost = completion.host === "runner" && found.form === "swapped" && !isDeclaration(found.file);
    if (isLost && !kindOf(completion.resolver.fileSystem, found.named))
      return spellInFull(found, folder, found.file, loader);
    return found.alias ? spellOpenly(completion, found, importer, loader) : asWritten();
  }
  const target = outputOf(found.file, importer, found.form === "exact");
  if (target === undefined) return undefined;
  const isUnmoved = (): boolean =>
    relativePath(folder, parentOf(target)) === relativePath(parentOf(importer), parentOf(found.file));
  return !found.alias && staysShort(completion, found, target, loader) && isUnmoved()
    ? asWritten()
    : spellInFull(found, folder, target, loader);
}

/** Whether `require` will find `target` by the specifier as it is written. */
function staysShort(
  { keepShortRequires, resolver }: Completion,
  found: Found,
  target: string,
  loader: Loader,
): boolean {
  if (!keepShortRequires || loader !== "require" || found.form === "swapped" || found.form === "exact") return false;
  if (found.form === "index" && !meansFolder(found.path) && kindOf(resolver.fileSystem, `${found.named}.js`))
    return false;
  const isCompiled = isTypeScript(found.file) && found.form !== "main";
  const keepsName = target === found.file || (isCompiled && target === withExtension(found.file, ".js"));
  return keepsName && (found.form === "main" || NODE_ORDER.passes[0]!.includes(extensionOf(target)));
}

/** Whether a bundler would load another file for this path than Node does. Naming Node's would bundle both builds. */
function hasBundlerBuild(fileSystem: FileSystem, { form, named, file }: Found): boolean {
  if (form === "exact" || form === "swapped" || isDeclaration(file)) return false;
  if (file.endsWith(".js") && kindOf(fileSystem, withExtension(file, ".mjs"))) return true;
  const manifest = form === "extensionless" ? undefined : readManifest(fileSystem, named);
  return BUNDLER_FIELDS.some((field) => {
    const entry = manifest?.[field];
    return typeof entry === "string" && path.resolve(named, entry) !== file;
  });
}

/** The relative path for an alias, with no extension but the one that its author wrote. */
export function spellOpenly(
  completion: Completion,
  found: Found | Unresolved,
  importer: string,
  loader: Loader,
): string {
  const { named, path: written, suffix } = found;
  const isExact = found.kind === "file" && found.form === "exact";
  const isFromTarget =
    isExact && isCode(named) && !written.endsWith(extensionOf(named)) && runtimeExtensionOf(named) === ".js";
  const spelt = written.endsWith("/")
    ? `${relativePath(parentOf(importer), named)}/`
    : pathFrom(completion.resolver.fileSystem, importer, isFromTarget ? withExtension(named, "") : named);
  return escapeFor(loader, spelt) + suffix;
}
