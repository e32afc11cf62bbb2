import type * as Crypto from "node:crypto";
import path from "node:path";
import { RespecifyError } from "../core/error";
import { cached, lazyRequire } from "../core/lazy";
import { ancestors, childOf } from "../core/paths";
import { createCachedFileSystem, kindOf, type FileSystem } from "../fs/file-system";
import { createRevalidatingFileSystem } from "../fs/revalidating-file-system";
import { createTsconfigs } from "../project/tsconfigs";
import { basesOf } from "./completions";
import type { PluginSetup } from "./setup";
import { throttled } from "./throttle";

const crypto = lazyRequire<typeof Crypto>("node:crypto");

/** The configs that a build's aliases may come from. */
export interface TsconfigDependencies {
  files: readonly string[];
  /** Changes with their text. */
  digest: string;
}

/** Deep enough for `packages/@scope/name`. */
const DEEPEST = 3;
const MOST_FOLDERS = 1000;

const disk = createRevalidatingFileSystem();
const finders = new Map<string, () => TsconfigDependencies>();

/** Tells a host that watches or caches of the configs. Returns their digest. */
export function dependOnTsconfigs({ api, options, configFolder, resolves, cli }: PluginSetup): string | undefined {
  if (!resolves || options.tsconfig === false || (cli && !cli.watches)) return undefined;
  const folders = [...new Set(basesOf(configFolder, process.cwd()))];
  const look = (): TsconfigDependencies =>
    findTsconfigDependencies(folders, typeof options.tsconfig === "string" ? options.tsconfig : undefined);
  const digest = api.cache.using(() => look().digest);
  for (const file of look().files)
    (api as { addExternalDependency?(file: string): void }).addExternalDependency?.(file);
  return digest;
}

/** Test runners ignore dependencies. Their cache key is the config as JSON, to which a function can add by `toJSON`. */
export function withCacheKey<Holder extends object>(holder: Holder, toJSON: () => string | undefined): Holder {
  return Object.defineProperty(holder, "toJSON", { value: toJSON });
}

/**
 * Babel asks for a plugin's dependencies before it says which file is compiled, so these are all the configs around
 * the folders, or else the one that `option` names, with all that they extend and reference.
 */
export function findTsconfigDependencies(folders: readonly string[], option?: string): TsconfigDependencies {
  return cached(finders, [option, ...folders].join("\0"), () => throttled(() => find(folders, option)))();
}

function find(folders: readonly string[], option: string | undefined): TsconfigDependencies {
  const fileSystem = createCachedFileSystem(disk);
  const tsconfigs = createTsconfigs(fileSystem);
  const starts = option
    ? folders.map((folder) => path.resolve(folder, option))
    : foldersAround(fileSystem, folders).flatMap((folder) =>
        ["tsconfig.json", "jsconfig.json"].map((name) => childOf(folder, name)),
      );
  const files = new Set<string>();
  for (const start of starts.filter((file) => kindOf(fileSystem, file))) {
    try {
      for (const { file, bases } of tsconfigs.withReferences(tsconfigs.read(start)))
        for (const one of [file, ...bases]) files.add(one);
    } catch (error) {
      // It is reported if a file needs it.
      if (!(error instanceof RespecifyError)) throw error;
      files.add(error.diagnostics[0]?.file ?? start);
    }
  }
  const texts = JSON.stringify([...files].map((file) => fileSystem.readText(file)));
  return { files: [...files], digest: crypto().createHash("sha256").update(texts).digest("hex") };
}

function foldersAround(fileSystem: FileSystem, tops: readonly string[]): string[] {
  const depths = new Map(tops.map((top) => [top, 0]));
  for (const [folder, depth] of depths) {
    if (depth === DEEPEST || depths.size > MOST_FOLDERS) break;
    for (const [name, kind] of fileSystem.list(folder) ?? []) {
      if (kind === "directory" && name !== "node_modules" && !name.startsWith("."))
        cached(depths, childOf(folder, name), () => depth + 1);
    }
  }
  return [...new Set([...tops.flatMap((top) => [...ancestors(top)]), ...depths.keys()])];
}
