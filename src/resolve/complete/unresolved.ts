import path from "node:path";
import { isPath, isRelative } from "../../core/specifiers";
import { ancestors, parentOf } from "../../core/paths";
import type { Loader, Site } from "../../core/sites";
import type { Completion, Decision } from "./completion";
import { hostMayFind, spellUnresolvedAlias } from "./leave-to-host";
import { lookup, orderFor } from "../../node/lookup";
import { findScope } from "../../project/packages";
import { DEV_SERVER, GENERATED_TYPES } from "../../tools/for-plugin";
import type { Resolver, Unresolved } from "../find/resolver";
import { describeUnresolved } from "./suggest";

/** Decides a relative or aliased specifier that names no file. */
export function completeUnresolved(
  { resolver, host, editsSources }: Completion,
  site: Site,
  unresolved: Unresolved,
  importer: string,
  loader: Loader,
): Decision {
  const { fileSystem } = resolver;
  if (site.kind === "declare-module") return {};
  const value = host && spellUnresolvedAlias(resolver, unresolved, importer, loader);
  const isExpected =
    site.optional ||
    (host && hostMayFind(fileSystem, unresolved.named)) ||
    ((host ?? editsSources) && isFromFramework(resolver, unresolved.path, importer));
  return { value, problem: isExpected ? undefined : describeUnresolved(fileSystem, site.value, unresolved) };
}

/** What a development server gives out under `/`, and the types that a framework generates. */
function isFromFramework({ fileSystem }: Resolver, specifier: string, importer: string): boolean {
  if (!isPath(specifier)) return false;
  if (isRelative(specifier)) return GENERATED_TYPES.test(specifier);
  if (specifier.startsWith(DEV_SERVER.ownPrefix)) return true;
  const scope = findScope(fileSystem, parentOf(importer));
  const roots = [...ancestors(parentOf(importer))].filter(
    (folder) => folder === scope?.root || fileSystem.list(folder)?.has(DEV_SERVER.page),
  );
  return roots
    .flatMap((root) => DEV_SERVER.folders.map((folder) => path.join(root, folder, specifier)))
    .some((named) => lookup(fileSystem, named, orderFor(importer, "import", "source")));
}
