import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { cached } from "../core/lazy";
import { childOf, nameOf, parentOf } from "../core/paths";
import { mayHold, remembered, type FileSystem } from "../fs/file-system";
import { readTsconfig, type Tsconfig } from "./tsconfig";
import { isIncluded } from "./tsconfig-files";

/** Finds and reads TypeScript projects, each once. */
export interface Tsconfigs {
  /** The config at a path, which may be its folder. */
  read(location: string): Tsconfig;
  /** A config, then all that it references, however indirectly. */
  withReferences(config: Tsconfig): Tsconfig[];
  /** The configs in a folder and above it, nearest first. */
  above(folder: string): Iterable<Tsconfig>;
  /** The likes of `tsconfig.build.json` in a config's folder, as far as they can be read. */
  beside(config: Tsconfig): Tsconfig[];
  /** The project that a source file belongs to. With `root`, only that config and its references are considered. */
  governing(file: string, root?: Tsconfig): Tsconfig | undefined;
}

export function createTsconfigs(fileSystem: FileSystem, onWarning?: (warning: Diagnostic) => void): Tsconfigs {
  const configs = new Map<string, Tsconfig>();
  const exists = (file: string): boolean => fileSystem.readText(file) !== undefined;

  function read(location: string): Tsconfig {
    return cached(configs, location, () => {
      const config = readTsconfig(fileSystem, location);
      for (const warning of config.warnings) onWarning?.(warning);
      return config;
    });
  }

  function withReferences(config: Tsconfig): Tsconfig[] {
    const found = new Map([[config.file, config]]);
    for (const { references } of found.values()) {
      for (const file of references) if (!found.has(file) && exists(file)) found.set(file, read(file));
    }
    return [...found.values()];
  }

  function* above(start: string): Generator<Tsconfig> {
    for (let file = nearestConfigFile(fileSystem, start); file !== undefined;) {
      yield read(file);
      const folder = parentOf(file);
      file = parentOf(folder) === folder ? undefined : nearestConfigFile(fileSystem, parentOf(folder));
    }
  }

  function beside(config: Tsconfig): Tsconfig[] {
    const folder = path.dirname(config.file);
    const names = [...(fileSystem.list(folder)?.keys() ?? [])].filter((name) => /^tsconfig.+\.json$/.test(name));
    return names.sort().flatMap((name) => {
      try {
        return read(path.join(folder, name));
      } catch {
        // Nobody asked for this one.
        return [];
      }
    });
  }

  // As the language server does: the nearest config that takes the file in, itself or through a reference.
  function governing(file: string, root?: Tsconfig): Tsconfig | undefined {
    let nearest: Tsconfig | undefined;
    for (const config of root ? [root] : above(path.dirname(file))) {
      nearest ??= config;
      const owner = isIncluded(config, file)
        ? config
        : withReferences(config).find((project) => isIncluded(project, file));
      if (owner) return owner;
    }
    return nearest;
  }

  return { read, withReferences, above, beside, governing };
}

const nearestConfigFile = remembered((fileSystem, folder): string | undefined => {
  // The aliases of a project do not hold for what it has installed.
  if (nameOf(folder) === "node_modules") return undefined;
  const here = ["tsconfig.json", "jsconfig.json"].find(
    (name) => mayHold(fileSystem, folder, name) && fileSystem.readText(childOf(folder, name)) !== undefined,
  );
  if (here) return childOf(folder, here);
  return parentOf(folder) === folder ? undefined : nearestConfigFile(fileSystem, parentOf(folder));
});
