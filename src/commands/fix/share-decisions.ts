import path from "node:path";
import { extensionOf } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isRelative, splitPackageName } from "../../core/specifiers";
import type { Decision } from "../../resolve/complete";
import { findScope, installFolders } from "../../resolve/packages";
import type { Decider } from "./decide";
import type { Workspace } from "./workspace";

type Decisions = Map<string, Decision>;

/**
 * Decides a specifier once for all importers from which it must mean the same: `../a` for those in sibling folders,
 * and a package for those in one project. It holds for a decider that leaves each file in its folder, and has no
 * rule or alias of the user's.
 */
export function shareDecisions(decide: Decider, { fileSystem, layout }: Workspace): Decider {
  const byPlace = new Map<string, Decisions>();
  let current: string | undefined;
  /** For the current importer: by the number of leading `../`, and for bare specifiers. */
  let relative: Decisions[] = [];
  let bare: Decisions | undefined;
  const at = (place: string, importer: string): Decisions =>
    cached(byPlace, place + extensionOf(importer), () => new Map());

  function decisionsFor(value: string, steps: number, importer: string): Decisions | undefined {
    if (importer !== current) [current, relative, bare] = [importer, [], undefined];
    if (steps > 0 || value.startsWith("./")) return (relative[steps] ??= at(`${above(importer, steps)}\0`, importer));
    // Through `baseUrl`, a file may have the name of the package that it imports.
    if (isRelative(value) || importer.includes(splitPackageName(value)[0])) return undefined;
    if (bare) return bare;
    const folder = path.dirname(importer);
    const installed = installFolders(fileSystem, fileSystem.realPath(folder))[0];
    return (bare = at(
      `${findScope(fileSystem, folder)?.root}\0${installed}\0${layout.contextOf(importer)}\0`,
      importer,
    ));
  }

  return (site, importer) => {
    const { value } = site;
    let steps = 0;
    while (value.startsWith("../", steps * 3)) steps++;
    const decisions =
      site.rest || site.ignored || site.optional || site.kind === "url"
        ? undefined
        : decisionsFor(value, steps, importer);
    const key =
      site.kind === "import" && site.takesAttributes ? value : `${value}\0${site.kind}${site.takesAttributes}`;
    const known = decisions?.get(key);
    if (known) return known;

    const decision = decide(site, importer);
    const result = decision.value ?? value;
    // A path that was spelt anew, from this very folder, is of no use to others.
    const isShareable = isRelative(value)
      ? result.startsWith(value.slice(0, value.lastIndexOf("/") + 1))
      : !isRelative(result);
    if (isShareable && !decision.problem) decisions?.set(key, decision);
    return decision;
  };
}

function above(file: string, steps: number): string {
  let folder = path.dirname(file);
  for (let step = 0; step < steps; step++) folder = path.dirname(folder);
  return folder;
}
