import path from "node:path";
import { extensionOf, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { isInside, relativePath } from "../../core/paths";
import { disk } from "../../fs/file-system";
import { exportAliases, findScope, hasExports, importAliases } from "../../project/packages";
import { outDirsOf, type Tsconfig } from "../../project/tsconfig";
import { foldersOf, type BuildSetup } from "../setup";

/**
 * `tsc` follows a package's `imports`, and its own name, from `outDir` back to the sources. It cannot while it emits
 * elsewhere, so the way is spelt out as `paths`, beside the project's own. Nothing if there is no such name.
 */
export function pathsWithOwnNames(setup: BuildSetup & { config: Tsconfig }): Record<string, string[]> | undefined {
  const { config } = setup;
  const folder = path.dirname(config.file);
  const scope = findScope(disk, folder);
  const aliases = scope ? [...importAliases(scope), ...(hasExports(scope) ? exportAliases(scope) : [])] : [];
  const rootDir = setup.src ?? config.rootDir;
  const rootDirs = rootDir ? [rootDir] : [folder, path.join(folder, "src")];

  function sourcesOf(target: string): string[] {
    const outDir = [...foldersOf(setup), ...outDirsOf(config)].find(
      (candidate) => isInside(candidate, target) && !isInside(candidate, folder),
    );
    if (outDir === undefined) return [];
    // A `.ts` source may be behind the `.mjs` and `.cjs` of a dual package.
    const endings = extensionOf(target) === "" ? [""] : new Set([runtimeExtensionOf(target), ".js"]);
    return rootDirs.flatMap((root) =>
      [...endings].map((ending) => withExtension(path.join(root, path.relative(outDir, target)), ending)),
    );
  }

  const own = aliases
    .map(({ pattern, targets }) => [pattern, targets.flatMap(sourcesOf)] as const)
    .filter(([, sources]) => sources.length > 0);
  if (own.length === 0) return undefined;
  const spell = (target: string): string => relativePath(config.baseUrl ?? folder, target);
  return Object.fromEntries(
    [...own, ...config.paths].map(([pattern, targets]) => [pattern, [...new Set(targets)].map(spell)]),
  );
}
