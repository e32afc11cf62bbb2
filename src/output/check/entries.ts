// A package's entry points, as Node and TypeScript find them, and all that they reach.
import path from "node:path";
import { isDeclaration, isTypeScript } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInNodeModules, isInside, parentOf, posixRelative } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { SITE_KINDS, type Loader } from "../../core/sites";
import { isNodeScript } from "../../core/source-file";
import { isRecord } from "../../core/validate";
import { starPattern } from "../../core/words";
import { kindOf, remembered, type FileSystem } from "../../fs/file-system";
import type { LoadOptions } from "../../link/load";
import { reachableFrom } from "../../link/module-graph";
import { findExportedTypes } from "../../link/types/lookup";
import { nodeConditions } from "../../node/load";
import { lookup, NODE_ORDER } from "../../node/lookup";
import {
  BUNDLER_FIELDS,
  keyedStrings,
  keyOfSubpath,
  listExports,
  PACKAGE_FIELDS,
  pathsIn,
} from "../../project/entries";
import { findNamedScope, hasExports, subpathsOf, type Package } from "../../project/packages";
import { createPackTest, isPublished } from "../../project/published";
import type { TextSite } from "../../scan/text-site";
import type { LinkedTree } from "./linked-tree";
import { filesRunBy } from "./scripts";

/** What one loader gets for one subpath. A file need not exist. */
export interface Entry {
  subpath: string;
  /** The key of `exports` that gives it, which may hold a `*`. */
  key: string;
  loader: Loader;
  code?: string;
  /** What Node takes in place of `code` under `module-sync`, a condition that TypeScript does not know. */
  syncCode?: string;
  types?: string;
}

/** A package as its users get it. */
export interface Offer {
  scope: Package;
  entries: Entry[];
  commands: string[];
  isPacked(file: string): boolean;
  /** Its own code and declarations that all those lead to, however indirectly. */
  reached(): ReadonlySet<string>;
}

const offers = new WeakMap<LinkedTree, Map<string, Offer>>();

export function offerOf(linked: LinkedTree, scope: Package): Offer {
  if (!offers.has(linked)) offers.set(linked, new Map());
  return cached(offers.get(linked)!, scope.root, () => describeOffer(linked, scope));
}

/**
 * The package that publishes a file. A folder in it may have a package.json with a name of its own, for old
 * resolvers; the file then belongs to the outer package whose entry points reach it.
 */
export function findPublisher(linked: LinkedTree, file: string): Package | undefined {
  const [nearest, ...outer] = namedScopesAbove(linked.tree.fileSystem, parentOf(file));
  const publishes = (scope: Package): boolean => hasUsers(scope) && offerOf(linked, scope).reached().has(file);
  const isSame = ({ manifest }: Package): boolean => manifest.name === nearest?.manifest.name;
  return outer.findLast(publishes) ?? outer.find(isSame) ?? nearest;
}

/** Nearest first. */
export const namedScopesAbove: (fileSystem: FileSystem, folder: string) => Package[] = remembered(
  (fileSystem, folder) => {
    const scope = findNamedScope(fileSystem, folder);
    if (!scope || parentOf(scope.root) === scope.root) return scope ? [scope] : [];
    return [scope, ...(unlessRefused(() => namedScopesAbove(fileSystem, parentOf(scope.root))) ?? [])];
  },
);

/** Whether others can install it. */
export function hasUsers({ manifest }: Package): boolean {
  return manifest.name !== undefined && !manifest.private;
}

/** In node_modules a package finds itself by name, even with no `exports`, or from below a second package.json. */
export function createSelfFinder(fileSystem: FileSystem): LoadOptions["findSelf"] {
  const isSelf = ({ manifest: { name, dependencies } }: Package, wanted: string): boolean =>
    name === wanted && !(isRecord(dependencies) && Object.hasOwn(dependencies, wanted));
  return (name, folder) =>
    isInNodeModules(folder)
      ? undefined
      : namedScopesAbove(fileSystem, folder).findLast((scope) => hasUsers(scope) && isSelf(scope, name));
}

function describeOffer(linked: LinkedTree, onDisk: Package): Offer {
  const { tree } = linked;
  const { fileSystem } = tree;
  const { root, manifest } = onDisk;
  const config = isRecord(manifest.publishConfig) ? manifest.publishConfig : {};
  // Package managers that honour these fields put them in place as they pack.
  const replaced = Object.entries(config.directory ? {} : config).filter(([field]) => PACKAGE_FIELDS.has(field));
  const scope = { root, manifest: { ...manifest, ...Object.fromEntries(replaced) } };
  // What is installed was packed.
  const packs = isPublished(scope) && !config.directory && !isInNodeModules(root) && createPackTest(fileSystem, scope);
  const packed = new Map<string, boolean>();
  const isPacked = (file: string): boolean => !packs || cached(packed, file, () => packs(file));
  const isOwnCode = (file: string): boolean =>
    isInside(root, file) &&
    !isInNodeModules(file.slice(root.length)) &&
    kindOf(fileSystem, file) === "file" &&
    (tree.isJavaScript(file) || isDeclaration(file) || isNodeScript(file));
  const reach = (starts: readonly (string | undefined)[]): Set<string> =>
    reachableFrom(starts.filter((file) => file !== undefined).filter(isOwnCode), (file) =>
      loadedBy(linked, file).filter(isOwnCode),
    );

  /** A pattern such as `"./*": "./*"` also opens the builds for bundlers, which are not meant for Node. */
  function findBundlerFiles(fixed: readonly Entry[]): (file: string) => boolean {
    const forNode = fixed.flatMap(({ code, syncCode }) => [code ?? [], syncCode ?? []].flat());
    const starts = [
      ...pathsIn(scope, BUNDLER_FIELDS),
      ...pathsIn(scope, ["exports"]).filter((one) => !one.includes("*")),
    ]
      .map((written) => path.resolve(root, written))
      .filter((file) => tree.isJavaScript(file) && !forNode.includes(file));
    const folders = starts
      .map(parentOf)
      .filter((folder) => folder !== root && !forNode.some((file) => isInside(folder, file)));
    const files = reach(starts);
    return (file) => files.has(file) || folders.some((folder) => isInside(folder, file));
  }

  /** As `"./*": { module: "./esm/*.js", default: "./*.js" }` gives Node the first build too, as `./esm/a`. */
  function findStrayBuilds(): (entry: Entry) => boolean {
    const known = ["default", "types", "require", ...nodeConditions("import", linked.conditions)];
    const patterns = keyedStrings(scope.manifest.exports).filter(([, target]) => target.includes("*"));
    const isForNode = (keys: readonly string[]): boolean => keys.slice(1).every((key) => known.includes(key));
    const forNode = patterns.filter(([keys]) => isForNode(keys)).map(([, target]) => target);
    const others = patterns.filter(([, target]) => !forNode.includes(target)).map(([, target]) => starPattern(target));
    return (entry) =>
      others.some((other) => {
        const star = other.exec(`./${posixRelative(root, fileOf(entry))}`)?.[1];
        return star !== undefined && star.length < starPattern(entry.key).exec(entry.subpath)![1]!.length;
      });
  }

  const all = listEntries(linked, scope);
  const fixed = all.filter(({ key, subpath }) => key === subpath);
  const matched = all.filter(({ key, subpath }) => key !== subpath);
  const fileOf = ({ code, syncCode, types }: Entry): string => (code ?? syncCode ?? types)!;
  const packedKeys = new Set(matched.filter((entry) => isPacked(fileOf(entry))).map(({ key }) => key));
  const isForBundlers = matched.some((entry) => opensFile(scope, entry)) ? findBundlerFiles(fixed) : () => false;
  const isStray = findStrayBuilds();
  const entries = [
    ...fixed,
    ...matched.filter(
      (entry) =>
        (isPacked(fileOf(entry)) || !packedKeys.has(entry.key)) &&
        !isStray(entry) &&
        !(opensFile(scope, entry) && isForBundlers(fileOf(entry))),
    ),
  ];
  const commands = pathsIn(scope, ["bin"]).map((file) => path.resolve(root, file));
  let reached: Set<string> | undefined;
  return {
    scope,
    entries,
    commands,
    isPacked,
    reached: () =>
      (reached ??= reach([...commands, ...entries.flatMap(({ code, syncCode, types }) => [code, syncCode, types])])),
  };
}

/** For an application: what its `start` script runs, and all that this leads to. */
export function findStarted(linked: LinkedTree, scope: Package): string[] {
  const [start] = filesRunBy(linked.tree.fileSystem, scope, "start");
  if (start === undefined) return [];
  if (isTypeScript(start)) return [start];
  return [...describeOffer(linked, { root: scope.root, manifest: { bin: start, exports: {} } }).reached()];
}

/** Whether a pattern only lets users name a file by its own path. */
export function opensFile({ root }: Package, { key, subpath, code, types }: Entry): boolean {
  return key !== subpath && path.resolve(root, subpath) === (code ?? types);
}

function listEntries({ tree: { fileSystem }, conditions }: LinkedTree, scope: Package): Entry[] {
  return (["import", "require"] as const).flatMap((loader): Entry[] => {
    const all = nodeConditions(loader, conditions);
    const typed = ["node", loader, ...conditions];
    const typesOf = (subpath: string): string | undefined => findExportedTypes(fileSystem, scope, subpath, typed);
    if (!hasExports(scope)) {
      const code = lookup(fileSystem, scope.root, NODE_ORDER, true)?.file;
      const types = typesOf(".");
      return (code ?? types) ? [{ subpath: ".", key: ".", loader, code, types }] : [];
    }
    const subpaths = subpathsOf(scope.manifest.exports);
    const list = (names: string[]): Map<string, string> => listExports(fileSystem, scope, names);
    const [code, synced] = [list(all.filter((name) => name !== "module-sync")), list(all)];
    return [...new Set([...code.keys(), ...synced.keys(), ...list(["types", ...typed]).keys()])]
      .map((subpath) => ({
        subpath,
        key: keyOfSubpath(subpaths, subpath)!,
        loader,
        code: code.get(subpath),
        syncCode: synced.get(subpath) === code.get(subpath) ? undefined : synced.get(subpath),
        types: typesOf(subpath),
      }))
      .filter((entry) => entry.code ?? entry.syncCode ?? entry.types);
  });
}

/** What Node loads for a file, or TypeScript for a declaration. */
function loadedBy({ tree, sitesOf, targetOf }: LinkedTree, file: string): string[] {
  const sites = sitesOf(file);
  // Any other path may be handed to a browser or a bundler.
  const startsNode = sites.some(({ value }) => /^(?:node:)?(?:worker_threads|child_process)$/.test(value));
  const isFollowed = ({ kind, rest }: TextSite): boolean =>
    !rest && kind !== "declare-module" && (startsNode || (kind !== "url" && !kind.endsWith("-call")));
  return sites.filter(isFollowed).flatMap((site) => {
    const target = targetOf(site, file);
    if (target !== undefined) return target;
    // What is behind a faulty specifier will be reached once that is mended.
    const found = tree.resolver.resolve(site.value, file, SITE_KINDS[site.kind]);
    return found.kind === "file" && isDeclaration(found.file) === isDeclaration(file) ? found.file : [];
  });
}
