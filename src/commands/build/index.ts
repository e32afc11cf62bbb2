import { withSeverities } from "../../core/severity";
import { refuseOption } from "../../core/validate";
import { disk } from "../../fs/file-system";
import { createTsconfigs } from "../../project/tsconfigs";
import { withConfigFile } from "../config";
import { buildPackage } from "../../build/build-package";
import { ownFormat } from "../../build/compile/module-options";
import { findTsc } from "../../build/compile/tsc";
import type { Format } from "../../build/formats";
import {
  BUILD_OPTIONS,
  readFormats,
  type BuildOptions,
  type BuildResult,
  type BuildSettings,
} from "../../build/options";
import { chooseCompiler, readSetup, type BuildSetup, type CompilerChoice } from "../../build/setup";

/**
 * Compiles a project once, derives each format, writes the result and runs `check` on it. Errors of the compiler are
 * the diagnostics, and then nothing is written.
 */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  return runBuild(readBuildSettings(options));
}

export function readBuildSettings(options: BuildOptions): BuildSettings {
  const settings = withConfigFile("build", options, BUILD_OPTIONS);
  readFormats(settings.format);
  if (settings.src === undefined || options.src != null) return settings;
  // A config file's `src` may be there for `fix`, and must not change what `tsc` builds.
  return chooseCompiler(settings, createTsconfigs(disk)).compiler === "babel"
    ? settings
    : { ...settings, src: undefined };
}

/** `onInputs` is told the files that the result depends on. */
export async function runBuild(
  settings: BuildSettings,
  onInputs?: (files: readonly string[]) => void,
): Promise<BuildResult> {
  const given = readFormats(settings.format);
  const tsconfigs = createTsconfigs(disk);
  const tools = chooseCompiler(settings, tsconfigs);
  const { config } = tools;
  if (tools.compiler === "tsc") findTsc(tools.folder);
  const isSolution =
    tools.compiler === "tsc" && config!.references.length > 0 && config!.files.length + config!.include.length === 0;
  if (isSolution && given.length > 0)
    refuseOption("format", "is for one project, and this tsconfig only lists others.", "Name one with -p.");
  const setup = isSolution ? undefined : settleSetup(tools, settings, given);

  const settingsIn = (cwd: string): BuildSettings =>
    withConfigFile("build", { cwd, onProgress: settings.onProgress }, BUILD_OPTIONS);
  // Loaded on demand, so that the compiler of an ordinary project starts sooner.
  const { isBroken, ...referenced } =
    config?.references.length && !settings.dry
      ? await (await import("../../build/references")).buildReferences(config, tsconfigs, settings, settingsIn)
      : { changes: [], diagnostics: [] };
  if (isBroken || !setup) return { ...referenced, diagnostics: withSeverities(referenced.diagnostics, settings) };
  const own = await buildPackage(setup, settings, onInputs);
  const changes = [...referenced.changes, ...own.changes];
  return { ...own, changes, diagnostics: withSeverities([...referenced.diagnostics, ...own.diagnostics], settings) };
}

/** With no format, the output is what the tsconfig emits. Two options need to know which format that is. */
function settleSetup(tools: CompilerChoice, settings: BuildSettings, given: Format[]): BuildSetup {
  const { compiler, config, folder } = tools;
  const needsFormat =
    given.length === 0 && compiler === "tsc" && (settings.cjsDefault || settings.layout === "folders");
  const implied = needsFormat ? ownFormat(config!, findTsc(folder)) : undefined;
  const setup = readSetup(tools, settings, implied ? [implied] : given);
  if (settings.cjsDefault && !setup.halves.some(({ format }) => format === "cjs"))
    refuseOption("cjsDefault", "is for CommonJS output.", "Pass --format esm,cjs.");
  return setup;
}
