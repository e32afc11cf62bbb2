import path from "node:path";
import { extensionOf } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { SITE_KINDS } from "../../core/sites";
import { isRelative, splitPackageName } from "../../core/specifiers";
import type { Decision } from "../../resolve/complete";
import { createEvidentCompleter } from "../../resolve/evident";
import { findScope, installFolders } from "../../resolve/packages";
import type { Decider } from "./decide";
import type { FixOptions } from "./options";
import type { Workspace } from "./workspace";

/** A decider that gives the same answers with less work, as far as the options allow. */
export function withShortCuts(decide: Decider, workspace: Workspace, options: FixOptions): Decider {
  if (options.rules ?? options.aliases ?? options.out ?? options.src) return decide;
  const decideShared = sharePackages(decide, workspace);
  const onlyCompletes = (options.ext ?? true) === true && (options.mandatory ?? true) === true;
  if (!onlyCompletes || options.tsExt || options.jsExt) return decideShared;

  const completeEvident = createEvidentCompleter(workspace.fileSystem);
  return (site, importer) => {
    const isPlainImport = SITE_KINDS[site.kind] === "import" && site.kind !== "url" && !site.rest && !site.ignored;
    const value = isPlainImport && importer.endsWith(".js") ? completeEvident(site.value, importer) : undefined;
    return value === undefined ? decideShared(site, importer) : { value };
  };
}

/** Decides a package's specifier once for all importers from which it must mean the same: mostly, for a whole project. */
function sharePackages(decide: Decider, { fileSystem, layout }: Workspace): Decider {
  const byContext = new Map<string, Map<string, Decision>>();
  let current: { importer: string; hasAliases: boolean; decisions: Map<string, Decision> } | undefined;

  function enter(importer: string): NonNullable<typeof current> {
    const folder = path.dirname(importer);
    const installed = installFolders(fileSystem, fileSystem.realPath(folder))[0];
    const aliases = layout.contextOf(importer);
    const context = `${findScope(fileSystem, folder)?.root}\0${installed}\0${aliases}\0${extensionOf(importer)}`;
    return { importer, hasAliases: aliases !== "", decisions: cached(byContext, context, () => new Map()) };
  }

  return (site, importer) => {
    const { value, kind, takesAttributes } = site;
    if (value[0] === "." || site.rest || site.ignored || site.optional || kind === "url") return decide(site, importer);
    if (current?.importer !== importer) current = enter(importer);
    // Through `baseUrl`, a file may have the name of the package that it imports.
    if (current.hasAliases && importer.includes(splitPackageName(value)[0])) return decide(site, importer);

    const key = kind === "import" && takesAttributes ? value : `${value}\0${kind}${takesAttributes}`;
    const known = current.decisions.get(key);
    if (known) return known;
    const decision = decide(site, importer);
    // An alias is spelt from this very folder, which is of no use to others.
    if (!decision.problem && !isRelative(decision.value ?? value)) current.decisions.set(key, decision);
    return decision;
  };
}
