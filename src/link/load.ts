import { isBuiltin } from "node:module";
import { cached } from "../core/lazy";
import { childOf, parentOf } from "../core/paths";
import type { Loader } from "../core/sites";
import { isPath, splitPackageName } from "../core/specifiers";
import type { FileSystem } from "../fs/file-system";
import { nodeLoad, type Load } from "../node/load";
import { hasExports, type Package } from "../project/packages";
import { packageKeyOf } from "../resolve/find/shared-answers";

export type CachedLoad = (specifier: string, importer: string, loader: Loader) => Load;

export interface LoadOptions {
  /** More conditions for `exports` and `imports`, as Node's `--conditions`. */
  conditions?: readonly string[];
  /** The package around a folder that will be found under this name once it is installed. */
  findSelf?: (name: string, folder: string) => Package | undefined;
}

/** `nodeLoad`, asked once for all importers that must get the same answer. */
export function createCachedLoad(fileSystem: FileSystem, { conditions, findSelf }: LoadOptions = {}): CachedLoad {
  const byPlace = new Map<string, Map<string, Load>>();

  function load(specifier: string, importer: string, loader: Loader): Load {
    const [name, subpath] = splitPackageName(specifier);
    const self = findSelf && !isPath(specifier) && !isBuiltin(specifier) && findSelf(name, parentOf(importer));
    if (!self) return nodeLoad(fileSystem, specifier, importer, loader, conditions);
    const top = childOf(self.root, "package.json");
    if (hasExports(self)) return nodeLoad(fileSystem, specifier, top, loader, conditions);
    return subpath ? nodeLoad(fileSystem, `.${subpath}`, top, loader) : nodeLoad(fileSystem, "./", top, "require");
  }

  return (specifier, importer, loader) => {
    const folder = parentOf(importer);
    const loads = cached(byPlace, isPath(specifier) ? folder : packageKeyOf(fileSystem, folder), () => new Map());
    const key = loader === "import" ? specifier : `\0${specifier}`;
    return cached(loads, key, () => load(specifier, importer, loader));
  };
}
