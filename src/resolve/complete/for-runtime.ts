import { isDeclaration } from "../../core/extensions";
import { isInNodeModules, parentOf } from "../../core/paths";
import type { Loader } from "../../core/sites";
import { isPath, splitPackageName } from "../../core/specifiers";
import type { Completion } from "./completion";
import { findScope, isKnownPackage } from "../../project/packages";
import { nameInPackage } from "../spell/portable-path";
import { isInstalled, type External, type Found, type Resolution, type Resolver } from "../find/resolver";
import { createSharedAnswers, type SharedAnswers } from "../find/shared-answers";

const shared = new WeakMap<Resolver, SharedAnswers<Resolution>>();

/** A tsconfig alias is for the type checker: it is followed only to code that nothing else would load. */
export function resolveForRuntime(
  completion: Completion,
  specifier: string,
  importer: string,
  loader: Loader,
): Resolution {
  const { resolver } = completion;
  if (isPath(specifier)) return resolver.resolve(specifier, importer, loader);
  // Under a host, each file gets a new resolver, so there is nothing to share.
  if (completion.host) return resolveBare(completion, specifier, importer, loader);
  if (!shared.has(resolver)) shared.set(resolver, createSharedAnswers(resolver));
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
  const rootOf = (file: string): string | undefined => findScope(resolver.fileSystem, parentOf(file))?.root;
  const suppliesTypes = isDeclaration(target) && !(isDeclaration(importer) && completion.isEmitted?.(target));
  const isDependency = isInNodeModules(target) && (!isInNodeModules(importer) || rootOf(target) !== rootOf(importer));
  if (!suppliesTypes && !isDependency && rootOf(target) === rootOf(importer)) return resolution;

  const asPackage = resolver.resolveUnaliased(specifier, importer, loader);
  const isLinkedWorkspace = isInstalled(asPackage) && rootOf(target) !== rootOf(importer);
  if (isDependency && resolution.kind === "file" && asPackage.kind === "external" && !completion.editsSources)
    return intoDependency(resolver, resolution, asPackage, importer, loader);
  return suppliesTypes || isDependency || isLinkedWorkspace ? asPackage : resolution;
}

/** Node cannot follow an alias into node_modules, so it becomes the name of the package there. */
function intoDependency(
  resolver: Resolver,
  found: Found,
  asPackage: External,
  importer: string,
  loader: Loader,
): Resolution {
  const { fileSystem } = resolver;
  if (isKnownPackage(fileSystem, splitPackageName(found.path)[0], parentOf(importer))) return asPackage;
  const name = nameInPackage(fileSystem, found.named, importer);
  const hasCode = !isDeclaration(found.file);
  if (name === undefined) return hasCode ? { ...asPackage, aliasedTo: found.file } : asPackage;
  if (!hasCode && (!isDeclaration(importer) || name.startsWith("@types/"))) return asPackage;
  return resolver.resolveUnaliased(name + found.suffix, importer, loader);
}
