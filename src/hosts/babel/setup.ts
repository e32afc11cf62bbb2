import type { FindOptions } from "../../scan/ast/find-sites";
import { formatDiagnostic, type Diagnostic } from "../../core/diagnostics";
import { isInNodeModules } from "../../core/paths";
import { createRuleMatcher, type RuleMatcher } from "../../rewrite/rules";
import { createCallTable } from "../../core/sites";
import type { Completion } from "../../resolve/completion";
import { createCachedFileSystem, disk, type FileSystem } from "../../resolve/file-system";
import { toResolverOptions } from "../../resolve/options";
import { createResolver } from "../../resolve/resolver";
import { createRevalidatingFileSystem } from "../../resolve/revalidating-file-system";
import { readCliBuild, type CliBuild } from "./cli-build";
import { identifyHost, type Host } from "./host";
import { createOutputPaths } from "./output-paths";
import {
  macroNames,
  usesResolver,
  type BabelApi,
  type Options,
  type TransformerContext,
  type TransformerOptions,
} from "./options";

/** One state of the disk. */
export interface Surroundings {
  fileSystem: FileSystem;
  /** Absent when the resolver is off. */
  completion?: Completion;
}

/** What one instance of the plugin prepares once, for all its files. */
export interface Setup {
  api: BabelApi;
  options: Options;
  host: Host;
  /** Only under `@babel/cli`, with the resolver on. */
  cli?: CliBuild;
  findOptions: FindOptions;
  /** Whether a function of the user's is handed a context, which needs a real Babel path. */
  needsPaths: boolean;
  /** Whether the host is known to parse each file's text, and never to hand in an AST. */
  parsesItsText: boolean;
  /** A custom transformer may hand the default one a context with other rules. */
  rulesOf(transform: TransformerOptions): RuleMatcher<TransformerContext>;
  /** The disk as it is now, for one file's compilation. */
  snapshot(cwd: string): Surroundings;
  warn(diagnostic: Diagnostic): void;
}

/** `configFolder` is the folder of the config or preset that lists the plugin. */
export function createSetup(api: BabelApi, options: Options, configFolder: string): Setup {
  const resolves = usesResolver(options);
  const host = identifyHost(api);
  const cli = resolves && host.kind === "cli" ? readCliBuild(api) : undefined;
  const changingDisk = createRevalidatingFileSystem();
  let lasting: Surroundings | undefined;
  const matchers = new WeakMap<TransformerOptions, RuleMatcher<TransformerContext>>();
  const saidOnce = new Set<string>();
  const hasFallbackFunction = options.transform?.rules?.some(
    ({ resolveIndex }) => typeof resolveIndex === "object" && typeof resolveIndex?.fallback === "function",
  );

  function warn(diagnostic: Diagnostic): void {
    // eslint-disable-next-line no-console -- Babel gives a plugin no other way to warn.
    console.warn(formatDiagnostic(diagnostic));
  }

  function warnOnce(diagnostic: Diagnostic): void {
    if (options.unresolved === "ignore" || saidOnce.has(diagnostic.message)) return;
    saidOnce.add(diagnostic.message);
    warn(diagnostic);
  }

  function takeSnapshot(cwd: string, base: FileSystem): Surroundings {
    const fileSystem = createCachedFileSystem(base);
    if (!resolves) return { fileSystem };
    const bases = isInNodeModules(configFolder) ? [cwd] : [configFolder, cwd];
    const resolver = createResolver({
      ...toResolverOptions(options, fileSystem, bases),
      extensions: cli?.extensions,
      onWarning: warnOnce,
    });
    return {
      fileSystem,
      completion: {
        resolver,
        packages: options.packages ?? true,
        ...createOutputPaths(options.extension, cli, fileSystem),
      },
    };
  }

  return {
    api,
    options,
    host,
    cli,
    findOptions: {
      calls: resolves ? createCallTable(options.calls ?? []) : undefined,
      macros: macroNames(options),
      childKeys: api.types.VISITOR_KEYS,
    },
    needsPaths: Boolean(options.transformer ?? hasFallbackFunction),
    parsesItsText: cli !== undefined,
    rulesOf(transform) {
      if (!matchers.has(transform)) matchers.set(transform, createRuleMatcher(transform.rules ?? []));
      return matchers.get(transform)!;
    },
    // One run of the command sees one state of its sources.
    snapshot: (cwd) => (cli && !cli.watches ? (lasting ??= takeSnapshot(cwd, disk)) : takeSnapshot(cwd, changingDisk)),
    warn,
  };
}
