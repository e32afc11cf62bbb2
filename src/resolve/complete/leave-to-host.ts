import path from "node:path";
import { isInNodeModules, nameOf, parentOf } from "../../core/paths";
import type { Loader } from "../../core/sites";
import { splitPackageName } from "../../core/specifiers";
import { matchAlias } from "../../project/aliases";
import type { FileSystem } from "../../fs/file-system";
import { isKnownPackage } from "../../project/packages";
import { portablePath } from "../spell/portable-path";
import type { External, Resolver, Unresolved } from "../find/resolver";
import { escapeFor } from "../spell/spell";

// A bundler or test runner knows files that we do not: `a@2x.png`, `a.vue`, or one that is written later. It keeps our
// result in its cache, so an alias must be replaced whether or not there is a file.

/** The path for an alias that leads to no file; nothing if something other than the alias may be meant. */
export function spellUnresolvedAlias(
  { fileSystem }: Resolver,
  { alias, named, path: written, suffix }: Unresolved,
  importer: string,
  loader: Loader,
): string | undefined {
  if (!alias) return undefined;
  if (alias.origin !== "option") {
    // `paths` also give types to what a bundler's plugin makes up, often from a folder that is generated.
    const hasFolder = alias.targets.some((target) => fileSystem.list(parentOf(target)));
    if (!hasFolder || isKnownPackage(fileSystem, splitPackageName(written)[0], parentOf(importer))) return undefined;
  }
  return escapeFor(loader, portablePath(fileSystem, named, importer)) + suffix;
}

/** `components/Later` under `baseUrl`, where there is a folder `components` and no package of that name. */
export function underCatchAll(
  resolver: Resolver,
  { path: written, suffix, reason }: External,
  importer: string,
): Unresolved | undefined {
  const [name, subpath] = splitPackageName(written);
  if (reason !== "not-installed" || subpath === "") return undefined;
  const matched = matchAlias(resolver.aliasesOf(importer)[1], written);
  if (matched?.alias.pattern !== "*" || resolver.resolve(written, importer, "import").kind === "file") return undefined;
  const named = matched.targets.find(
    (target) =>
      target.endsWith(written) &&
      !isInNodeModules(target) &&
      resolver.fileSystem.list(target.slice(0, -subpath.length)),
  );
  if (named === undefined || isKnownPackage(resolver.fileSystem, name, parentOf(importer))) return undefined;
  return { kind: "unresolved", path: written, suffix, named: path.resolve(named), alias: matched.alias };
}

/** Whether there is a file that a host may take for this path, with an extension or a variant that it is set up for. */
export function hostMayFind(fileSystem: FileSystem, named: string): boolean {
  const name = nameOf(named);
  const extension = path.extname(name);
  const stem = name.slice(0, name.length - extension.length);
  const isVariant = (entry: string): boolean =>
    entry.startsWith(`${name}.`) ||
    (extension !== "" && entry.endsWith(extension) && (entry.startsWith(`${stem}@`) || entry.startsWith(`${stem}.`)));
  const namesIn = (folder: string): string[] => [...(fileSystem.list(folder)?.keys() ?? [])];
  return namesIn(parentOf(named)).some(isVariant) || namesIn(named).some((entry) => entry.startsWith("index."));
}
