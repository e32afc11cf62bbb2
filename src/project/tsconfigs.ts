import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { cached } from "../core/lazy";
import { childOf, nameOf, parentOf, toPosix } from "../core/paths";
import { escapeRegExp } from "../core/words";
import { mayHold, remembered, type FileSystem } from "../fs/file-system";
import { readTsconfig, type Tsconfig } from "./tsconfig";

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
  /** Whether `files`, `include` and `exclude` take the file in. */
  includes(config: Tsconfig, file: string): boolean;
}

export function createTsconfigs(fileSystem: FileSystem, onWarning?: (warning: Diagnostic) => void): Tsconfigs {
  const configs = new Map<string, Tsconfig>();
  const matchers = new Map<Tsconfig, (file: string) => boolean>();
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

  function includes(config: Tsconfig, file: string): boolean {
    return cached(matchers, config, inclusionTestOf)(file);
  }

  // As the language server does: the nearest config that takes the file in, itself or through a reference.
  function governing(file: string, root?: Tsconfig): Tsconfig | undefined {
    let nearest: Tsconfig | undefined;
    for (const config of root ? [root] : above(path.dirname(file))) {
      nearest ??= config;
      const owner = includes(config, file) ? config : withReferences(config).find((project) => includes(project, file));
      if (owner) return owner;
    }
    return nearest;
  }

  return { read, withReferences, above, beside, governing, includes };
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

/** Kept across resolvers, since a host makes one for each file. */
const inclusionTests = new Map<string, (file: string) => boolean>();

function inclusionTestOf(config: Tsconfig): (file: string) => boolean {
  const { file, files, include, exclude } = config;
  return cached(inclusionTests, JSON.stringify([file, files, include, exclude]), () => createInclusionTest(config));
}

function createInclusionTest({ file: configFile, files, include, exclude }: Tsconfig): (file: string) => boolean {
  const toRegExp = (pattern: string): RegExp => globToRegExp(pattern, path.dirname(configFile));
  const [included, excluded] = [include.map(toRegExp), exclude.map(toRegExp)];
  return (file) => {
    const matches = (pattern: RegExp): boolean => pattern.test(toPosix(file));
    return files.includes(file) || (included.some(matches) && !excluded.some(matches));
  };
}

/** TypeScript knows `*`, `?` and `**`; a pattern also covers everything below what it matches. */
function globToRegExp(pattern: string, configFolder: string): RegExp {
  const literalParts = toPosix(configFolder).split("/");
  const parts = toPosix(pattern)
    .split("/")
    .map((part, index) => {
      if (part === "**") return "(?:[^./][^/]*/)*";
      if (part === literalParts[index]) return `${escapeRegExp(part)}/`;
      return `${escapeRegExp(part).replaceAll("\\*", "[^/]*").replaceAll("\\?", "[^/]")}/`;
    });
  return new RegExp(`^${parts.join("").replace(/\/+$/, "")}(?:/|$|(?<=/))`);
}
