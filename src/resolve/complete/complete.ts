import { isDeclaration } from "../../core/extensions";
import { SITE_KINDS, type Loader, type Site } from "../../core/sites";
import { meansFolder } from "../../core/specifiers";
import { completeComputed } from "./computed";
import { completeUrl } from "./url";
import { completeUnresolved } from "./unresolved";
import type { Completion, Decision } from "./completion";
import { resolveForRuntime } from "./for-runtime";
import { underCatchAll } from "./leave-to-host";
import type { Found, Unresolved } from "../find/resolver";
import type { RootDirMatch } from "../find/root-dirs";
import { spell, spellOpenly } from "./spell-output";
import { describeAliasedDependency, describeHidden, describeLostVariant, describeNotBuilt } from "./suggest";

/** Decides how one site is to be spelt. `loader` is for a host that turns `import` into `require`. */
export function complete(
  completion: Completion,
  site: Site,
  importer: string,
  loader: Loader = SITE_KINDS[site.kind],
): Decision {
  if (site.rest) return completeComputed(completion, site, importer, loader);
  if (site.kind === "url") return completeUrl(completion, site, importer);

  const shared = completion.decisionsFor?.(importer, site.value);
  if (!shared) return completeModule(completion, site, importer, loader);
  const key = `${site.kind} ${loader} ${site.value}`;
  const decision = shared.get(key) ?? completeModule(completion, site, importer, loader);
  if (!decision.problem && !site.optional) shared.set(key, decision);
  return decision;
}

function completeModule(completion: Completion, site: Site, importer: string, loader: Loader): Decision {
  const resolution = resolveForRuntime(completion, site.value, importer, loader);
  if (site.kind === "import-call" && resolution.kind !== "external" && isFolderMeant(completion, resolution))
    return resolution.alias ? { value: spellOpenly(completion, resolution, importer, loader) } : {};
  if (resolution.kind === "file") return completeFound(completion, site, resolution, importer, loader);

  if (resolution.kind === "unresolved" && !resolution.package) {
    const found = resolution.inRootDirs && throughRootDirs(completion, resolution, resolution.inRootDirs);
    return found
      ? completeFound(completion, site, found, importer, loader)
      : completeUnresolved(completion, site, resolution, importer, loader);
  }
  if (resolution.kind === "external") {
    if (resolution.hides) return { problem: describeHidden(site.value, resolution.hides, importer) };
    if (resolution.aliasedTo && !completion.host) return { problem: describeAliasedDependency(site.value) };
    const unresolved = completion.host && underCatchAll(completion.resolver, resolution, importer);
    if (unresolved) return completeUnresolved(completion, site, unresolved, importer, loader);
  }
  const isRenamed = resolution.suffix === "" && resolution.path !== site.value && !site.value.includes("%");
  return isRenamed ? { value: resolution.path } : {};
}

function completeFound(completion: Completion, site: Site, found: Found, importer: string, loader: Loader): Decision {
  // A platform's bundler tries neither of these extensions, so the plain file must be named in full.
  const losesVariant = found.plain && /\.[cm]js$/.test(completion.outputOf?.(found.plain.file, importer, false) ?? "");
  const value = spell(completion, losesVariant ? { ...found, ...found.plain } : found, importer, loader);
  if (value === undefined) return { problem: describeNotBuilt(site.value) };
  if (losesVariant) return { value, problem: describeLostVariant(site.value, found.file) };
  return value === site.value ? {} : { value };
}

/** `import.meta.resolve` gives the URL of a folder as readily as that of a file. */
function isFolderMeant({ resolver }: Completion, { kind, path: written, named }: Found | Unresolved): boolean {
  return (kind === "unresolved" || meansFolder(written)) && resolver.fileSystem.list(named) !== undefined;
}

/** To the type checker the folders are one. Code that runs must name the file where it is. */
function throughRootDirs(completion: Completion, unresolved: Unresolved, match: RootDirMatch): Found {
  const { path: written, suffix, named } = unresolved;
  const found = { kind: "file", path: written, suffix, form: match.form } as const;
  return completion.editsSources || isDeclaration(match.file)
    ? { ...found, named, file: match.merged }
    : { ...found, named: match.named, file: match.file, alias: { pattern: "*", targets: [], origin: "rootDirs" } };
}
