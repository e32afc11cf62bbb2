// `new URL(…, import.meta.url)`, and the folders and globs that bundlers take.
import path from "node:path";
import { isDeclaration } from "../../core/extensions";
import { isInNodeModules, parentOf, relativePath } from "../../core/paths";
import type { Site } from "../../core/sites";
import { isPath, isUrl, splitPackageName, splitSuffix } from "../../core/specifiers";
import { kindOf } from "../../fs/file-system";
import { matchAlias } from "../../project/aliases";
import { isKnownPackage } from "../../project/packages";
import type { Resolver } from "../find/resolver";
import type { Completion, Decision } from "./completion";
import { spell } from "./spell-output";
import { describeUnresolved } from "./suggest";

export function completeUrl(completion: Completion, site: Site, importer: string): Decision {
  const negation = site.isPattern && site.value.startsWith("!") ? "!" : "";
  const written = site.value.slice(negation.length);
  if (isUrl(written) || path.isAbsolute(written)) return {};
  const { value: unaliased = written, problem } = isPath(written)
    ? {}
    : replaceAlias(completion, site, written, importer);
  const value = negation + (site.isPattern || problem ? unaliased : followModule(completion, unaliased, importer));
  return { value: value === site.value ? undefined : value, problem };
}

/** A URL may name anything, even a file that the program makes later, so only a module named in full is followed. */
function followModule(completion: Completion, written: string, importer: string): string {
  const prefix = isPath(written) ? "" : "./";
  const found = completion.resolver.resolveUnaliased(prefix + written, importer, "import");
  if (found.kind !== "file" || (found.form !== "exact" && found.form !== "swapped")) return written;
  if (found.form === "swapped" && isDeclaration(found.file)) return written;
  const spelt = spell(completion, found, importer, "import") ?? written;
  return spelt.startsWith(prefix) ? spelt.slice(prefix.length) : spelt;
}

/** To Node, a URL with no `./` is relative all the same. So `baseUrl` does not count, nor an alias that is a name here. */
export function matchUrlAlias(resolver: Resolver, { isPattern }: Site, written: string, importer: string) {
  const matched = resolver
    .aliasesOf(importer)
    .map((aliases) => matchAlias(aliases, written))
    .find(Boolean);
  if (!matched || written === "") return undefined;
  const { fileSystem } = resolver;
  if (matched.alias.pattern === "*")
    return isPattern && !isKnownPackage(fileSystem, splitPackageName(written)[0], parentOf(importer))
      ? matched
      : undefined;
  return isPattern || !fileSystem.list(parentOf(importer))?.has(written.split("/", 1)[0]!) ? matched : undefined;
}

/** The part before the first wildcard, or before the query, which is a plain path. */
export function fixedPartOf({ isPattern }: Site, written: string): string {
  return isPattern ? written.replace(/[^/]*[*?{[(].*/s, "") : splitSuffix(written)[0];
}

function replaceAlias(completion: Completion, site: Site, written: string, importer: string): Decision {
  const { resolver, host } = completion;
  const { fileSystem } = resolver;
  const fixed = fixedPartOf(site, written);
  const matched = matchUrlAlias(resolver, site, fixed, importer);
  if (!matched) return {};
  const { alias, targets } = matched;
  const remainder = written.slice(fixed.length);
  if (!path.isAbsolute(targets[0]!)) return { value: targets[0] + remainder };

  const places = targets.flatMap((target) => resolver.placesOf(target, importer));
  const pathTo = (place: string): string => relativePath(parentOf(importer), place);
  const found = places.find(
    (place) =>
      kindOf(fileSystem, place) ?? resolver.resolveUnaliased(pathTo(place), importer, "import").kind === "file",
  );
  // A name such as `logs/today.txt` may well be a relative URL of a file that is made later.
  if (!found && (alias.pattern === "*" || (!site.isPattern && /^\w/.test(written)))) return {};
  const named = found ?? places[0]!;
  if (isInNodeModules(named) && !isInNodeModules(importer)) return {};
  const value = pathTo(named) + (fixed.endsWith("/") ? "/" : "") + remainder;
  if (found || host) return { value };
  return {
    problem: describeUnresolved(fileSystem, site.value, { kind: "unresolved", path: fixed, suffix: remainder, named }),
  };
}
