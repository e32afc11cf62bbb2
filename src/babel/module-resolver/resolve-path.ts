import { isBuiltin } from "node:module";
import path from "node:path";
import { cached } from "../../core/lazy";
import { isPath, isRelative, meansFolder, splitPackageName, splitSuffix } from "../../core/specifiers";
import { refuseOption } from "../../core/validate";
import { createCachedFileSystem, type FileSystem } from "../../fs/file-system";
import { expandGlob } from "../../fs/glob";
import { lookup, NODE_ORDER, orderFor, type LookupOrder } from "../../node/lookup";
import { nodeLoad } from "../../node/load";
import { findPackage } from "../../project/packages";
import { pathFrom, portablePath } from "../../resolve/spell/portable-path";
import { createRevalidatingFileSystem } from "../../fs/revalidating-file-system";
import { throttled } from "../throttle";
import { createAliasMatcher } from "./aliases";
import { basesFor, chooseBase } from "./bases";
import type { ModuleResolverOptions } from "./options";

/** What `alias` and `root` make of a specifier, if anything. `usualBases` count unless the option `cwd` is set. */
export type PathResolver = (
  fileSystem: FileSystem,
  specifier: string,
  importer: string,
  usualBases: readonly string[],
) => string | undefined;

const DEFAULT_EXTENSIONS = [".js", ".jsx", ".es", ".es6", ".mjs"];
const ONLY_TYPESCRIPT: LookupOrder = { ...NODE_ORDER, passes: [[".ts", ".tsx"]] };

export function createPathResolver(options: ModuleResolverOptions): PathResolver {
  const matchAlias = createAliasMatcher(options);
  const extensions = options.extensions ?? DEFAULT_EXTENSIONS;
  const order: LookupOrder = { ...NODE_ORDER, passes: [extensions] };
  const patterns = [options.root ?? []].flat();
  const rootsByBases = new Map<string, () => string[]>();
  const disk = createRevalidatingFileSystem();

  function findRoots(bases: readonly string[]): string[] {
    const fileSystem = createCachedFileSystem(disk);
    const places = patterns.flatMap((glob) => expandGlob(fileSystem, glob, chooseBase(fileSystem, bases, glob)));
    return places.filter((place) => fileSystem.list(place));
  }

  function byAlias(fileSystem: FileSystem, specifier: string, importer: string, bases: readonly string[]) {
    const folder = path.dirname(importer);
    function spell(target: string): string {
      if (!isRelative(target)) return portablePath(fileSystem, target, importer);
      const named = path.resolve(chooseBase(fileSystem, bases, target), target.replaceAll("\\", "/"));
      return pathFrom(fileSystem, importer, named);
    }
    function exists(target: string): boolean {
      const [name] = splitSuffix(target);
      if (!isPath(name)) return nodeLoad(fileSystem, name, importer, "require").kind !== "failure";
      const named = path.resolve(folder, name);
      return [order, orderFor(importer, "require", "source")].some((one) => lookup(fileSystem, named, one));
    }
    const targets = matchAlias(specifier);
    return typeof targets === "string" ? spell(targets) : targets?.map(spell).find(exists);
  }

  function byRoot(fileSystem: FileSystem, specifier: string, importer: string, roots: string[], by: LookupOrder) {
    for (const root of roots) {
      const named = path.join(root, specifier);
      const match = lookup(fileSystem, path.resolve(named), by, meansFolder(specifier));
      // A file `axios.js` that imports "axios" means the package.
      if (!match || match.file === importer) continue;
      const isAdded = match.form === "extensionless" || match.form === "index";
      const added = match.form === "index" ? path.basename(match.file).slice(5) : match.file.slice(named.length);
      const isKept = isAdded && options.stripExtensions && !options.stripExtensions.some((end) => added.endsWith(end));
      return pathFrom(fileSystem, importer, isKept ? match.file : named) + (specifier.endsWith("/") ? "/" : "");
    }
    return undefined;
  }

  return (fileSystem, specifier, importer, usualBases) => {
    if (isRelative(specifier)) return undefined;
    const bases = [...new Set(basesFor(fileSystem, options.cwd, usualBases, importer))];
    const aliased = byAlias(fileSystem, specifier, importer, bases);
    if (aliased !== undefined || patterns.length === 0) return aliased;
    const roots = cached(rootsByBases, bases.join("\0"), () => throttled(() => findRoots(bases)))();
    const found = byRoot(fileSystem, specifier, importer, roots, order);
    if (found !== undefined || options.extensions) return found;
    // TypeScript files are found with no `extensions`, unless a package has the name.
    const isPackage =
      isBuiltin(specifier) || findPackage(fileSystem, splitPackageName(specifier)[0], path.dirname(importer));
    return isPackage ? undefined : byRoot(fileSystem, specifier, importer, roots, ONLY_TYPESCRIPT);
  };
}

/** The user's `resolvePath`, in the same form. */
export function adoptResolvePath(options: ModuleResolverOptions): PathResolver {
  return (fileSystem, specifier, importer) => {
    const result: unknown = options.resolvePath!(specifier, importer, options);
    if (!result || result === specifier) return undefined;
    if (typeof result !== "string") refuseOption("resolvePath", "must return a string or nothing.");
    return portablePath(fileSystem, result, importer);
  };
}

const prepared = new WeakMap<ModuleResolverOptions, PathResolver>();
const changingDisk = createRevalidatingFileSystem();

/**
 * What `alias` and `root` make of a specifier in `file`, for use in the option of the same name. A relative specifier
 * comes back as it is, and one that neither option knows gives `null`.
 */
export function resolvePath(specifier: string, file: string, options: ModuleResolverOptions = {}): string | null {
  if (isRelative(specifier)) return specifier;
  if (!prepared.has(options)) prepared.set(options, createPathResolver(options));
  const fileSystem = createCachedFileSystem(changingDisk);
  return prepared.get(options)!(fileSystem, specifier, path.resolve(file), [process.cwd()]) ?? null;
}
