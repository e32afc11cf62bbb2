import { isInside, rebase } from "../../core/paths";
import type { Match } from "../../node/lookup";

/** A file in another of the tsconfig's `rootDirs`, which TypeScript treats as one folder. */
export interface RootDirMatch extends Match {
  /** The path that the specifier names there. */
  named: string;
  /** Where the file would be if the folders were one. */
  merged: string;
}

/** As TypeScript: the path is taken from the deepest root that holds it, and tried in each other root. */
export function lookupInRootDirs(
  roots: readonly string[],
  path: string,
  find: (named: string) => Match | undefined,
): RootDirMatch | undefined {
  const own = deepestRoot(roots, path);
  if (own === undefined) return undefined;
  for (const root of roots) {
    const named = rebase(path, own, root);
    const match = root === own ? undefined : find(named);
    if (match && isInside(root, match.file)) return { ...match, named, merged: rebase(match.file, root, own) };
  }
  return undefined;
}

export function deepestRoot(roots: readonly string[], path: string): string | undefined {
  return roots.filter((root) => isInside(root, path)).sort((a, b) => b.length - a.length)[0];
}
