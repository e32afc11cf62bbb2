import type { FindOptions } from "../core/ast/find-sites";
import { formatDiagnostic, type Diagnostic } from "../core/diagnostics";
import { isInNodeModules } from "../core/paths";
import { createRuleEngine, type RuleEngine } from "../core/rules";
import { createCallTable } from "../core/sites";
import type { Completion, Decision } from "../resolve/complete";
import { createCachedFileSystem, disk, type FileSystem } from "../resolve/file-system";
import { toResolverOptions } from "../resolve/options";
import { createResolver } from "../resolve/resolver";
import { createRevalidatingFileSystem } from "../resolve/revalidating-file-system";
import { readCliBuild } from "./cli-build";
import { createLayout } from "./layout";
import {
  macroNames,
  usesResolver,
  type BabelApi,
  type Options,
  type TransformerContext,
  type TransformerOptions,
} from "./options";

/** One state of the disk, and what was decided in it. */
interface Surroundings {
  fileSystem: FileSystem;
  /** Absent when the resolver is off. */
  completion?: Completion;
  decisions: Map<string, Map<string, Decision>>;
}

/** What one instance of the plugin prepares once, for all its files. */
export interface Setup {
  api: BabelApi;
  options: Options;
  findOptions: FindOptions;
  /** Whether a function of the user's is handed a context, which needs a real Babel path. */
  needsPaths: boolean;
  /** Whether the host is known to parse each file's text, and never to hand in an AST. */
  parsesItsText: boolean;
  /** A custom transformer may hand the default one a context with other rules. */
  rulesOf(transform: TransformerOptions): RuleEngine<TransformerContext>;
  /** The disk as it is now, for one file's compilation. */
  snapshot(cwd: string): Surroundings;
  warn(diagnostic: Diagnostic): void;
}

/** `configFolder` is the folder of the config or preset that lists the plugin. */
export function createSetup(api: BabelApi, options: Options, configFolder: string): Setup {
  const resolves = usesResolver(options);
  const cli = resolves && api.caller((caller) => caller?.name) === "@babel/cli" ? readCliBuild(api) : undefined;
  const changingDisk = createRevalidatingFileSystem();
  let lasting: Surroundings | undefined;
  const engines = new WeakMap<TransformerOptions, RuleEngine<TransformerContext>>();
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
    if (!resolves) return { fileSystem, decisions: new Map() };
    const bases = isInNodeModules(configFolder) ? [cwd] : [configFolder, cwd];
    const resolver = createResolver({
      ...toResolverOptions(options, fileSystem, bases),
      extensions: cli?.extensions,
      onWarning: warnOnce,
    });
    return {
      fileSystem,
      decisions: new Map(),
      completion: {
        resolver,
        packages: options.packages ?? true,
        ...createLayout(options.extension, cli, fileSystem),
      },
    };
  }

  return {
    api,
    options,
    findOptions: {
      calls: resolves ? createCallTable(options.calls ?? []) : undefined,
      macros: macroNames(options),
      childKeys: api.types.VISITOR_KEYS,
    },
    needsPaths: Boolean(options.transformer ?? hasFallbackFunction),
    parsesItsText: cli !== undefined,
    rulesOf(transform) {
      if (!engines.has(transform)) engines.set(transform, createRuleEngine(transform.rules ?? []));
      return engines.get(transform)!;
    },
    // One run of the command sees one state of its sources.
    snapshot: (cwd) => (cli && !cli.watches ? (lasting ??= takeSnapshot(cwd, disk)) : takeSnapshot(cwd, changingDisk)),
    warn,
  };
}
