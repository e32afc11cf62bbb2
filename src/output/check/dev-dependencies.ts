import { isBuiltin } from "node:module";
import { cached } from "../../core/lazy";
import { parentOf } from "../../core/paths";
import type { Site } from "../../core/sites";
import { isPath, splitPackageName } from "../../core/specifiers";
import { isRecord } from "../../core/validate";
import type { FileSystem } from "../../fs/file-system";
import { findNamedScope, type Package } from "../../project/packages";
import type { Finding } from "../../link/problems";

const INSTALLED_FOR_USERS = ["dependencies", "peerDependencies", "peerDependenciesMeta", "optionalDependencies"];

/** Returns a function that warns of a package which the users of a published one will not have. */
export function createDevDependencyCheck(
  fileSystem: FileSystem,
  findReached: (scope: Package) => ReadonlySet<string>,
): (site: Site, importer: string, all: readonly Site[]) => Finding | undefined {
  const reached = new Map<string, ReadonlySet<string>>();
  return ({ value, rest }, importer, all) => {
    if (rest || isPath(value) || isBuiltin(value)) return undefined;
    const scope = findNamedScope(fileSystem, parentOf(importer));
    const { manifest = {} } = scope ?? {};
    const [name] = splitPackageName(value);
    const lists = (field: string): boolean => isRecord(manifest[field]) && Object.hasOwn(manifest[field], name);
    if (!scope || !lists("devDependencies") || INSTALLED_FOR_USERS.some(lists)) return undefined;
    const isBundled = [manifest.bundleDependencies, manifest.bundledDependencies].flat().includes(name);
    if (manifest.private || manifest.name === undefined || manifest.name === name || isBundled) return undefined;
    // A file that tries for a package knows that it may be absent.
    if (all.some((site) => site.optional && splitPackageName(site.value)[0] === name)) return undefined;
    // Tests and scripts may import what they like.
    if (!cached(reached, scope.root, () => findReached(scope)).has(importer)) return undefined;
    return {
      code: "dev-dependency",
      severity: "warning",
      message: `${JSON.stringify(name)} is only in \`devDependencies\`, so the users of this package will not have it.`,
      suggestion: "Move it to `dependencies` or `peerDependencies`.",
    };
  };
}
