import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { isCode, isDeclaration } from "../core/extensions";
import { isInNodeModules } from "../core/paths";
import type { Completion } from "../resolve/complete/completion";
import { kindOf, type FileSystem } from "../fs/file-system";
import { toResolverOptions } from "../resolve/options";
import { PLATFORMS } from "../resolve/find/platforms";
import { createResolver, type ResolverOptions } from "../resolve/find/resolver";
import type { CliBuild } from "./cli/build";
import type { Host } from "./host";
import { plainAliases, splitExtensions } from "./module-resolver/options";
import type { Options } from "./options";
import { createOutputPaths } from "./cli/output-paths";
import type { UnwrittenFiles } from "./cli/unwritten-files";

/** How the plugin was called. */
interface Invocation {
  options: Options;
  host: Host;
  cli?: CliBuild;
  unwritten?: UnwrittenFiles;
  configFolder: string;
}

/** What differs between the files of one build, or between the specifiers of one file. */
export interface Variant {
  /** Babel's working directory. */
  cwd: string;
  /** Whether the resolver is to apply the `alias` option. */
  hasAliases: boolean;
  isForBundler: boolean;
}

/** Sets the resolver up for the plugin's options and its host. */
export function createCompletion(
  { options, host, cli, unwritten, configFolder }: Invocation,
  fileSystem: FileSystem,
  { cwd, hasAliases, isForBundler }: Variant,
  onWarning: (warning: Diagnostic) => void,
): Completion {
  const listed = splitExtensions(options);
  const alias = hasAliases ? plainAliases(options) : undefined;
  const resolver = createResolver({
    ...toResolverOptions({ ...options, alias }, fileSystem, basesOf(configFolder, cwd)),
    extensions: [...(cli?.extensions ?? []), ...listed.plain],
    platforms: platformsFor(options, host, listed.platforms),
    onWarning,
  });
  const paths = createOutputPaths(options.extension, cli, fileSystem, unwritten);
  const completion: Completion = { resolver, packages: options.packages ?? true, isForBundler, ...paths };
  const { outputOf } = paths;
  if (host.kind !== "runner")
    return host.kind === "bundler" || !outputOf ? { ...completion, host: "other" } : completion;
  if (!outputOf) return { ...completion, host: "runner" };
  return {
    ...completion,
    host: "runner",
    // The option `extension` speaks of a build, whose files a runner does not have.
    outputOf(file, importer, isExact) {
      const output = outputOf(file, importer, isExact);
      return isCode(file) && !isDeclaration(file) && !(output && kindOf(fileSystem, output)) ? file : output;
    },
  };
}

function platformsFor(options: Options, host: Host, listed: readonly string[]): ResolverOptions["platforms"] {
  const given = [...(options.platforms ?? []), ...listed];
  if (host.platform !== undefined) return [...given, ...PLATFORMS, host.platform];
  return options.platforms ? given : listed.length > 0 ? [...listed, ...PLATFORMS] : "auto";
}

/** Where a relative path in the options may start. A preset's own folder is no such place. */
export function basesOf(configFolder: string, cwd: string): string[] {
  return isInNodeModules(configFolder + path.sep) ? [cwd] : [configFolder, cwd];
}
