import type { FindOptions } from "../scan/ast/find-sites";
import { formatDiagnostic, type Diagnostic } from "../core/diagnostics";
import { cached } from "../core/lazy";
import { isInNodeModules } from "../core/paths";
import { createRuleMatcher, type RuleMatcher } from "../rewrite/rules";
import { createCallTable } from "../scan/calls";
import type { Completion } from "../resolve/complete/completion";
import { createCachedFileSystem, disk, type FileSystem } from "../fs/file-system";
import { createRevalidatingFileSystem } from "../fs/revalidating-file-system";
import { readCliBuild, type CliBuild } from "./cli/build";
import { createCompletion, type Variant } from "./completions";
import { identifyHost, type Host } from "./host";
import { isForModuleResolver } from "./module-resolver/options";
import { adoptResolvePath, createPathResolver, type PathResolver } from "./module-resolver/resolve-path";
import {
  macroNames,
  usesResolver,
  type BabelApi,
  type Options,
  type TransformerContext,
  type TransformerOptions,
} from "./options";
import { watchUnwrittenFiles, type UnwrittenFiles } from "./cli/unwritten-files";

/** One state of the disk. */
export interface Snapshot {
  fileSystem: FileSystem;
  /** Nothing when the resolver is off. */
  completionFor(variant: Variant): Completion | undefined;
}

/** What one instance of the plugin prepares once, for all its files. */
export interface Setup {
  api: BabelApi;
  options: Options;
  /** The folder of the config or preset that lists the plugin. */
  configFolder: string;
  host: Host;
  /** Whether the resolver is on. */
  resolves: boolean;
  /** Only under `@babel/cli`, with the resolver on. */
  cli?: CliBuild;
  unwritten?: UnwrittenFiles;
  /** Only for a config of babel-plugin-module-resolver. */
  resolvePath?: PathResolver;
  unresolved: NonNullable<Options["unresolved"]>;
  findOptions: FindOptions;
  /** Whether the options name no function of the user's as a site. */
  hasOnlyUsualCalls: boolean;
  /** Whether a function of the user's is handed a context, which needs a real Babel path. */
  needsPaths: boolean;
  /** Whether the host is known to parse each file's text, and never to hand in an AST. */
  parsesItsText: boolean;
  /** A custom transformer may hand the default one a context with other rules. */
  rulesOf(transform: TransformerOptions): RuleMatcher<TransformerContext>;
  /** The disk as it is now, for one file's compilation. */
  snapshot(): Snapshot;
  warn(diagnostic: Diagnostic): void;
}

/** Those that babel-plugin-module-resolver knows besides ours. */
const OLD_CALLS = ["System.import", "require.requireActual", "require.requireMock"];

/** One for the process: a config that Babel does not cache makes an instance of the plugin for every file. */
let runningCli: CliBuild | undefined;
let unwritten: UnwrittenFiles | undefined;

export function createSetup(api: BabelApi, options: Options, configFolder: string): Setup {
  const resolves = usesResolver(options);
  const host = identifyHost(api);
  const cli = resolves && host.kind === "cli" ? (runningCli ??= readCliBuild(api)) : undefined;
  const unresolved = options.unresolved ?? (options.loglevel === "silent" ? "ignore" : "warn");
  const isInherited = isForModuleResolver(options);
  const calls = [...(options.calls ?? []), ...(options.transformFunctions ?? []), ...(isInherited ? OLD_CALLS : [])];
  const changingDisk = createRevalidatingFileSystem();
  let lasting: Snapshot | undefined;
  const matchers = new WeakMap<TransformerOptions, RuleMatcher<TransformerContext>>();
  const saidOnce = new Set<string>();
  const hasFallbackFunction = options.transform?.rules?.some(
    ({ resolveIndex }) => typeof resolveIndex === "object" && typeof resolveIndex?.fallback === "function",
  );

  function warn(diagnostic: Diagnostic): void {
    // The user cannot mend a dependency.
    if (unresolved === "ignore" || isInNodeModules(diagnostic.file ?? "")) return;
    // eslint-disable-next-line no-console -- Babel gives a plugin no other way to warn.
    console.warn(formatDiagnostic(diagnostic));
  }

  function warnOnce(diagnostic: Diagnostic): void {
    if (!saidOnce.has(diagnostic.message)) warn(diagnostic);
    saidOnce.add(diagnostic.message);
  }

  function takeSnapshot(base: FileSystem): Snapshot {
    const fileSystem = createCachedFileSystem(base);
    const completions = new Map<string, Completion>();
    const completionFor = (variant: Variant): Completion =>
      cached(completions, Object.values(variant).join(), () => createCompletion(setup, fileSystem, variant, warnOnce));
    return { fileSystem, completionFor: resolves ? completionFor : () => undefined };
  }

  const setup: Setup = {
    api,
    options,
    configFolder,
    host,
    resolves,
    cli,
    unwritten: cli && (unwritten ??= watchUnwrittenFiles(cli)),
    resolvePath: !isInherited ? undefined : (options.resolvePath ? adoptResolvePath : createPathResolver)(options),
    unresolved,
    findOptions: {
      calls: resolves ? createCallTable(calls) : undefined,
      macros: macroNames(options),
      childKeys: api.types.VISITOR_KEYS,
    },
    hasOnlyUsualCalls: !options.calls?.length && !options.transformFunctions?.length,
    needsPaths: Boolean(options.transformer ?? hasFallbackFunction),
    parsesItsText: cli !== undefined,
    rulesOf(transform) {
      if (!matchers.has(transform)) matchers.set(transform, createRuleMatcher(transform.rules ?? []));
      return matchers.get(transform)!;
    },
    // One run of the command sees one state of its sources.
    snapshot: () => (cli && !cli.watches ? (lasting ??= takeSnapshot(disk)) : takeSnapshot(changingDisk)),
    warn,
  };
  return setup;
}
