import path from "node:path";
import type { Problem } from "../core/diagnostics";
import {
  extensionOf,
  isCode,
  isDeclaration,
  isTypeScript,
  runtimeExtensionOf,
  withExtension,
} from "../core/extensions";
import { isInNodeModules, isInside, parentOf, relativePath } from "../core/paths";
import { SITE_KINDS, type Loader, type Site } from "../core/sites";
import { isPath, isUrl, meansFolder } from "../core/specifiers";
import { completeComputed } from "./complete-computed";
import type { Completion, Decision } from "./completion";
import { kindOf } from "./file-system";
import { NODE_ORDER } from "./lookup";
import { findScope } from "./packages";
import { isInstalled, type Found, type Resolution, type Resolver } from "./resolver";
import { escapeFor, spellInFull } from "./spell";
import { describeHidden, describeUnresolved } from "./suggest";
import { shareByViewpoint, type SharedAnswers } from "./viewpoint";

/** Decides how one site is to be spelt. `loader` is for a host that turns `import` into `require`. */
export function complete(
  completion: Completion,
  site: Site,
  importer: string,
  loader: Loader = SITE_KINDS[site.kind],
): Decision {
  if (site.rest) return completeComputed(completion, site, importer, loader);
  if (site.kind === "url") return completeUrl(completion, site.value, importer);

  const resolution = resolveForRuntime(completion, site.value, importer, loader);
  if (resolution.kind === "unresolved" && !resolution.package) {
    const isExpected = site.optional || site.kind === "declare-module";
    return isExpected ? {} : { problem: describeUnresolved(completion.resolver.fileSystem, site.value, resolution) };
  }
  if (resolution.kind === "external" && resolution.hides)
    return { problem: describeHidden(site.value, resolution.hides, importer) };
  if (resolution.kind !== "file") {
    const isRenamed = resolution.suffix === "" && resolution.path !== site.value && !site.value.includes("%");
    return isRenamed ? { value: resolution.path } : {};
  }
  const value = spell(completion, resolution, importer, loader);
  if (value === undefined) return { problem: describeNotBuilt(site.value) };
  return value === site.value ? {} : { value };
}

function describeNotBuilt(specifier: string): Problem {
  return {
    code: "not-built",
    message: `${JSON.stringify(specifier)} names a file for which this build has no JavaScript.`,
    suggestion: "Add its folder or its extension to the build, or import its built file.",
  };
}

const shared = new WeakMap<Resolver, SharedAnswers<Resolution>>();

/** A tsconfig alias is for the type checker: it is followed only to code that belongs to the project. */
export function resolveForRuntime(
  completion: Completion,
  specifier: string,
  importer: string,
  loader: Loader,
): Resolution {
  const { resolver } = completion;
  if (isPath(specifier)) return resolver.resolve(specifier, importer, loader);
  if (!shared.has(resolver)) shared.set(resolver, shareByViewpoint(resolver));
  const answers = shared.get(resolver)!(specifier, importer);
  const key = loader === "import" ? specifier : `\0${specifier}`;
  let resolution = answers?.get(key);
  if (resolution) return resolution;
  resolution = resolveBare(completion, specifier, importer, loader);
  answers?.set(key, resolution);
  return resolution;
}

function resolveBare(completion: Completion, specifier: string, importer: string, loader: Loader): Resolution {
  const { resolver } = completion;
  const resolution = resolver.resolve(specifier, importer, loader);
  if (resolution.kind === "external" || !resolution.alias || resolution.alias.origin === "option") return resolution;

  const target = resolution.kind === "file" ? resolution.file : resolution.named;
  const asPackage = resolver.resolveUnaliased(specifier, importer, loader);
  const rootOf = (file: string): string | undefined => findScope(resolver.fileSystem, parentOf(file))?.root;
  const suppliesTypes = isDeclaration(target) && !(isDeclaration(importer) && completion.isEmitted?.(target));
  const isDependency = isInNodeModules(target) && rootOf(target) !== rootOf(importer);
  const isLinkedWorkspace = isInstalled(asPackage) && rootOf(target) !== rootOf(importer);
  return suppliesTypes || isDependency || isLinkedWorkspace ? asPackage : resolution;
}

function spell(completion: Completion, found: Found, importer: string, loader: Loader): string | undefined {
  const { outputOf, folderOf = parentOf } = completion;
  const asWritten = (): string => escapeFor(loader, found.path) + found.suffix;
  const folder = folderOf(importer);

  if (found.package) {
    const target = isDeclaration(found.file) ? withExtension(found.file, runtimeExtensionOf(found.file)) : found.file;
    // With `typesVersions`, the path that has the types is not the path that is written.
    const isRemapped = isDeclaration(importer) && found.package.manifest.typesVersions !== undefined;
    const isOurs = completion.packages && outputOf && isInside(found.package.root, target) && !isRemapped;
    return isOurs && !staysShort(completion, found, target, loader)
      ? spellInFull(found, folder, target, loader)
      : asWritten();
  }
  if (!outputOf || found.form === "platform") {
    return found.alias ? escapeFor(loader, openPath(found, parentOf(importer))) + found.suffix : asWritten();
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

/** The relative path for an alias, with no extension but the one that its author wrote. */
function openPath(found: Found, folder: string): string {
  const extension = extensionOf(found.named);
  const isFromTarget =
    isCode(found.named) && !found.path.endsWith(extension) && runtimeExtensionOf(found.named) === ".js";
  const spelt = relativePath(
    folder,
    isFromTarget && found.form === "exact" ? withExtension(found.named, "") : found.named,
  );
  return found.path.endsWith("/") ? `${spelt}/` : spelt;
}

/** A URL may name anything, even a file that the program makes later, so only a module named in full is followed. */
function completeUrl(completion: Completion, written: string, importer: string): Decision {
  if (isUrl(written) || path.isAbsolute(written)) return {};
  const prefix = isPath(written) ? "" : "./";
  const found = completion.resolver.resolveUnaliased(prefix + written, importer, "import");
  if (found.kind !== "file" || (found.form !== "exact" && found.form !== "swapped")) return {};
  if (found.form === "swapped" && isDeclaration(found.file)) return {};
  const spelt = spell(completion, found, importer, "import");
  if (spelt === undefined) return {};
  const value = spelt.startsWith(prefix) ? spelt.slice(prefix.length) : spelt;
  return value === written ? {} : { value };
}
