import path from "node:path";
import { isCode, isDeclaration } from "../core/extensions";
import { cached } from "../core/lazy";
import { isInNodeModules } from "../core/paths";
import type { Completion } from "../resolve/complete/completion";
import { kindOf, type FileSystem } from "../fs/file-system";
import { outputByExtension, toResolverOptions } from "../resolve/options";
import { createResolver, type ResolverOptions } from "../resolve/find/resolver";
import { PLATFORMS } from "../tools/for-plugin";
import { createOutputPaths } from "./cli/output-paths";
import { plainAliases, splitExtensions } from "./module-resolver/options";
import type { PluginSetup } from "./setup";

/** What differs between the files of one build, or between the specifiers of one file. */
interface Variant {
  /** Babel's working directory. */
  cwd: string;
  /** Whether the resolver is to apply the `alias` option. */
  hasAliases: boolean;
  isForBundler: boolean;
}

const completions = new WeakMap<FileSystem, Map<string, Completion>>();
/** Each resolver reads the configs again, but their faults are told once. */
const configFaults = new Set<string>();

/** The resolver, set up for the plugin's options and its host. Files that share a snapshot share it. */
export function completionFor(setup: PluginSetup, snapshot: FileSystem, variant: Variant): Completion {
  if (!completions.has(snapshot)) completions.set(snapshot, new Map());
  return cached(completions.get(snapshot)!, Object.values(variant).join(), () => create(setup, snapshot, variant));
}

function create(setup: PluginSetup, fileSystem: FileSystem, { cwd, hasAliases, isForBundler }: Variant): Completion {
  const { options, host, cli, configFolder } = setup;
  const listed = splitExtensions(options);
  const alias = hasAliases ? plainAliases(options) : undefined;
  const resolver = createResolver({
    ...toResolverOptions({ ...options, alias }, fileSystem, basesOf(configFolder, cwd)),
    extensions: [...(cli?.extensions ?? []), ...listed.plain],
    platforms: platformsFor(setup, listed.platforms),
    onWarning(warning) {
      const key = `${warning.file}\0${warning.message}`;
      if (!configFaults.has(key)) setup.warn(warning);
      configFaults.add(key);
    },
  });
  const completion: Completion = { resolver, packages: options.packages ?? true, isForBundler };
  if (cli) return { ...completion, ...createOutputPaths(options.extension, cli, fileSystem) };
  if (options.extension == null) return { ...completion, host: host.kind === "runner" ? "runner" : "other" };
  const outputOf = outputByExtension(options.extension);
  if (host.kind !== "runner") return { ...completion, outputOf, host: host.kind === "bundler" ? "other" : undefined };
  return {
    ...completion,
    host: "runner",
    // A runner loads the source, unless a built file lies beside it.
    outputOf(file, importer, isExact) {
      const output = outputOf(file, importer, isExact);
      return isCode(file) && !isDeclaration(file) && !kindOf(fileSystem, output) ? file : output;
    },
  };
}

function platformsFor({ options, host }: PluginSetup, listed: readonly string[]): ResolverOptions["platforms"] {
  const given = [...(options.platforms ?? []), ...listed];
  if (host.platform !== undefined) return [...given, ...PLATFORMS, host.platform];
  return options.platforms ? given : listed.length > 0 ? [...listed, ...PLATFORMS] : "auto";
}

/** Where a relative path in the options may start. A preset's own folder is no such place. */
export function basesOf(configFolder: string, cwd: string): string[] {
  return isInNodeModules(configFolder + path.sep) ? [cwd] : [configFolder, cwd];
}
