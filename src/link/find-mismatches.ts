import type { ImportedName, Site } from "../core/sites";
import type { FileSystem } from "../fs/file-system";
import type { CommonJsExports } from "../node/commonjs-exports";
import { findHiddenNames } from "./hidden-names";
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
  fileSystem: FileSystem,
  site: AnySite,
  target: CommonJsExports,
  uses: ImportUses<AnySite>,
  view: InteropView,
  trustsGuess = false,
): SiteMismatch<AnySite>[] {
  const { isJson } = target;
  const isDynamic = site.kind === "dynamic-import";
  const hiddenNames = (): string[] => findHiddenNames(fileSystem, target.files[0]!);
  if (!isDynamic && !site.names) {
    const keys = hidesAllNames(target) ? undefined : hiddenNames();
    return keys?.length === 0 ? [] : [{ site, isJson, meant: "all", keys, isCertain: true }];
  }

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
        () => hiddenNames().length > 0,
      );
    let mismatch = find(true);
    const isHarmless =
      mismatch?.meant === "default-or-exports" || (mismatch?.meant === "default" && !mismatch.keys?.length);
    if (mismatch && isGuess && !(trustsGuess && isHarmless)) mismatch = find(false);
    return mismatch ? { ...mismatch, site, name, isJson } : [];
  });
}
