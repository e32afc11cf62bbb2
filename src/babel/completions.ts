import path from "node:path";
import { extensionOf, isCode, isDeclaration, withExtension } from "../core/extensions";
import { cached } from "../core/lazy";
import { isInNodeModules, nameOf, parentOf } from "../core/paths";
import type { Completion, Decision } from "../resolve/complete/completion";
import { kindOf, type FileSystem } from "../fs/file-system";
import { outputByExtension, toResolverOptions } from "../resolve/options";
import { createResolver, type Resolver, type ResolverOptions } from "../resolve/find/resolver";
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
  if (cli) {
    const paths = createOutputPaths(options.extension, cli, fileSystem);
    return { ...completion, ...paths, decisionsFor: shareByFolder(resolver, paths.folderOf!) };
  }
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

/** The files of one folder mostly import the same things. They share decisions if they share all that these rest on. */
function shareByFolder(resolver: Resolver, folderOf: (importer: string) => string): Completion["decisionsFor"] {
  const byKey = new Map<string, Map<string, Decision>>();
  const byImporter = new Map<string, { stem: string; decisions: Map<string, Decision> }>();
  function find(importer: string) {
    const key = [parentOf(importer), folderOf(importer), extensionOf(importer), resolver.configOf(importer)?.file];
    const stem = withExtension(importer, "").replace(/[\\/]index$/, "");
    return { stem: nameOf(stem), decisions: cached(byKey, key.join("\0"), () => new Map()) };
  }
  return (importer, specifier) => {
    const { stem, decisions } = cached(byImporter, importer, find);
    // Through `baseUrl`, a file may have the name of the package that it imports.
    return !specifier.startsWith(".") && specifier.includes(stem) ? undefined : decisions;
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
