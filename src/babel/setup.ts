import type { FindOptions } from "../scan/ast/find-sites";
import { formatDiagnostic, type Diagnostic } from "../core/diagnostics";
import { isInNodeModules } from "../core/paths";
import { createCallTable } from "../scan/calls";
import { createCachedFileSystem, type FileSystem } from "../fs/file-system";
import { createRevalidatingFileSystem } from "../fs/revalidating-file-system";
import { BABEL_CALLERS, NAME_MAPPER } from "../tools/for-plugin";
import { readCliBuild, type CliBuild } from "./cli/build";
import { isForModuleResolver, MODULE_RESOLVER_CALLS } from "./module-resolver/options";
import { adoptResolvePath, createPathResolver, type PathResolver } from "./module-resolver/resolve-path";
import { macroNames, usesResolver, type Options } from "./options";
import type { BabelApi } from "./transformer";

/** What one instance of the plugin prepares once, for all its files. */
export interface PluginSetup {
  api: BabelApi;
  options: Options;
  /** The folder of the config or preset that lists the plugin. */
  configFolder: string;
  /** The program that calls Babel. A runner loads the sources where they lie, and a bundler may build for a platform. */
  host: { kind: "cli" | "runner" | "bundler" | "unknown"; platform?: string; mapsNames?: boolean };
  /** Whether the resolver is on. */
  resolves: boolean;
  /** Only under `@babel/cli`, with the resolver on. */
  cli?: CliBuild;
  /** Only for a config of babel-plugin-module-resolver. */
  resolvePath?: PathResolver;
  findOptions: FindOptions;
  /** The disk as it is now, for one file's compilation. */
  snapshot(): FileSystem;
  warn(diagnostic: Diagnostic): void;
}

/** One for the process: a config that Babel does not cache makes an instance of the plugin for every file. */
let runningCli: CliBuild | undefined;

export function createSetup(api: BabelApi, options: Options, configFolder: string): PluginSetup {
  const resolves = usesResolver(options);
  const host = identifyHost(api);
  const cli = resolves && host.kind === "cli" ? (runningCli ??= readCliBuild(api)) : undefined;
  const isSilent = options.unresolved ? options.unresolved === "ignore" : options.loglevel === "silent";
  const isInherited = isForModuleResolver(options);
  const calls = [options.calls ?? [], options.transformFunctions ?? [], isInherited ? MODULE_RESOLVER_CALLS : []];
  const changingDisk = createRevalidatingFileSystem();
  // One run of the command sees one state of its sources.
  const lasting = cli && !cli.watches ? createCachedFileSystem() : undefined;

  return {
    api,
    options,
    configFolder,
    host,
    resolves,
    cli,
    resolvePath: !isInherited ? undefined : (options.resolvePath ? adoptResolvePath : createPathResolver)(options),
    findOptions: {
      calls: resolves ? createCallTable(calls.flat(), true) : undefined,
      macros: macroNames(options),
      childKeys: api.types.VISITOR_KEYS,
    },
    snapshot: () => lasting ?? createCachedFileSystem(changingDisk),
    warn(diagnostic) {
      // The user cannot mend a dependency.
      if (isSilent || isInNodeModules(diagnostic.file ?? "")) return;
      // eslint-disable-next-line no-console -- Babel gives a plugin no other way to warn.
      console.warn(formatDiagnostic(diagnostic));
    },
  };
}

function identifyHost(api: BabelApi): PluginSetup["host"] {
  const [name = "", bundler = "", platform] = ["name", "bundler", "platform"].map((key) =>
    api.caller((caller) => {
      const value = (caller as Record<string, unknown> | undefined)?.[key];
      return typeof value === "string" ? value : undefined;
    }),
  );
  if (name === "@babel/cli") return { kind: "cli" };
  if (BABEL_CALLERS.runner.test(name)) return { kind: "runner", platform, mapsNames: NAME_MAPPER.caller.test(name) };
  const isNative = BABEL_CALLERS.native.test(name) || BABEL_CALLERS.native.test(bundler);
  if (isNative) return { kind: "bundler", platform: platform ?? "native" };
  return { kind: BABEL_CALLERS.bundler.test(name) ? "bundler" : "unknown", platform };
}
