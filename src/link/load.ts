import { cached } from "../core/lazy";
import { parentOf } from "../core/paths";
import type { Loader } from "../core/sites";
import { isPath } from "../core/specifiers";
import type { FileSystem } from "../fs/file-system";
import { nodeLoad, type Load } from "../node/load";
import { packageKeyOf } from "../resolve/find/shared-answers";

export type CachedLoad = (specifier: string, importer: string, loader: Loader) => Load;

/** `nodeLoad`, asked once for all importers that must get the same answer. */
export function createCachedLoad(fileSystem: FileSystem, conditions?: readonly string[]): CachedLoad {
  const byPlace = new Map<string, Map<string, Load>>();
  return (specifier, importer, loader) => {
    const folder = parentOf(importer);
    const loads = cached(byPlace, isPath(specifier) ? folder : packageKeyOf(fileSystem, folder), () => new Map());
    const key = loader === "import" ? specifier : `\0${specifier}`;
    return cached(loads, key, () => nodeLoad(fileSystem, specifier, importer, loader, conditions));
  };
}
