import type { ImportedName, Site } from "../core/sites";
import type { CommonJsExports } from "../node/commonjs-exports";
import type { ImportUses } from "./import-uses";
import { findMismatch, hidesAllNames, type InteropView, type Mismatch } from "./mismatch";

/** One import that Node reads otherwise than its author meant. */
export interface SiteMismatch<AnySite extends Site> extends Mismatch {
  site: AnySite;
  /** Absent for `import()` and `export *`. */
  name?: ImportedName;
  isJson: boolean;
}

/** With `trustsGuess`, a default that seems wrong is taken so without a parse, since its mend does no harm. */
export function findMismatches<AnySite extends Site>(
  site: AnySite,
  target: CommonJsExports,
  uses: ImportUses<AnySite>,
  view: InteropView,
  trustsGuess = false,
): SiteMismatch<AnySite>[] {
  const { isJson } = target;
  const isDynamic = site.kind === "dynamic-import";
  if (!isDynamic && !site.names) return hidesAllNames(target) ? [{ site, isJson, meant: "all", isCertain: true }] : [];

  return (site.names ?? [undefined]).flatMap((name) => {
    let isGuess = false;
    const find = (mayGuess: boolean): Mismatch | undefined =>
      findMismatch(
        target,
        name?.name ?? "*",
        () => {
          const guess = mayGuess ? uses.roughly?.(site, name) : undefined;
          isGuess = guess !== undefined;
          return guess ?? uses.exactly(site, name);
        },
        view,
        isDynamic,
      );
    let mismatch = find(true);
    if (mismatch && isGuess && !(trustsGuess && mismatch.meant === "default")) mismatch = find(false);
    return mismatch ? { ...mismatch, site, name, isJson } : [];
  });
}
