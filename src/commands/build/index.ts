import path from "node:path";
import { refuseOption } from "../../core/validate";
import type { CommandResult } from "../../files/plan";
import { disk } from "../../resolve/file-system";
import { createTsconfigs } from "../../resolve/tsconfigs";
import { outDirsOf, type Tsconfig } from "../../resolve/tsconfig";
import { checkFiles } from "../../output/check-files";
import { listInputs } from "../../output/inputs";
import { runFix } from "../../output/run-fix";
import { createOutputTree } from "../../output/tree";
import { withConfigFile } from "../config-file";
import { BUILD_OPTIONS, readFormats, type BuildOptions, type BuildResult, type Settings } from "./options";
import { buildPackage } from "./build-package";
import { findTsc, type Tsc } from "./tsc";

/** Runs the project's `tsc`, then `fix`, then `check`. If `tsc` has errors, they are the diagnostics, and nothing is written. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const settings = withConfigFile(options, BUILD_OPTIONS);
  const formats = readFormats(settings.format);
  const tsconfigs = createTsconfigs(disk);
  const [nearest] = settings.project === undefined ? tsconfigs.above(settings.cwd) : [];
  const config = nearest ?? tsconfigs.read(path.resolve(settings.cwd, settings.project ?? "tsconfig.json"));
  const tsc = findTsc(path.dirname(config.file));
  const isSolution = config.references.length > 0 && config.files.length + config.include.length === 0;
  if (isSolution && formats.length > 0)
    refuseOption("format", "is for one project, and this tsconfig only lists others.", "Name one with -p.");

  const referenced = await buildReferences(tsc, tsconfigs.withReferences(config), settings);
  if (referenced.diagnostics.some(({ code }) => code === "typescript")) return referenced;
  const own = isSolution ? { changes: [], diagnostics: [] } : await buildPackage(tsc, config, formats, settings);
  const changes = [...referenced.changes, ...own.changes];
  return { ...own, changes, diagnostics: [...referenced.diagnostics, ...own.diagnostics] };
}

/** Referenced projects are built where they are and as they are configured, since others use them too. */
async function buildReferences(
  tsc: Tsc,
  [config, ...references]: Tsconfig[],
  settings: Settings,
): Promise<CommandResult> {
  if (config!.references.length === 0 || settings.dry) return { changes: [], diagnostics: [] };
  const errors = await tsc.run(["-b", ...config!.references]);
  const target = references.flatMap(outDirsOf).filter((folder) => disk.list(folder));
  if (errors.length > 0 || target.length === 0) return { changes: [], diagnostics: errors };
  const fixing = { ...settings, target, tsconfig: config!.file };
  const { changes } = await runFix(fixing);
  const tree = createOutputTree(fixing);
  const { code } = listInputs(tree, { patterns: target, foreign: [] }, settings);
  return { changes, diagnostics: checkFiles(tree, code, settings) };
}
