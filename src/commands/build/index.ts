import path from "node:path";
import { refuseOption } from "../../core/validate";
import type { CommandResult } from "../../project/plan";
import { disk } from "../../resolve/file-system";
import { createProjects } from "../../resolve/projects";
import { outDirsOf, type Tsconfig } from "../../resolve/tsconfig";
import { check } from "../check";
import { runFix } from "../fix";
import { withConfigFile } from "../fix/config-file";
import { BUILD_OPTIONS, readFormats, type BuildOptions, type BuildResult, type Settings } from "./options";
import { buildProject } from "./project";
import { findTsc, type Tsc } from "./tsc";

/** Runs the project's `tsc`, then `fix`, then `check`. If `tsc` has errors, they are the diagnostics, and nothing is written. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const settings = withConfigFile(options, BUILD_OPTIONS);
  const formats = readFormats(settings.format);
  const projects = createProjects(disk);
  const [nearest] = settings.project === undefined ? projects.above(settings.cwd) : [];
  const config = nearest ?? projects.read(path.resolve(settings.cwd, settings.project ?? "tsconfig.json"));
  const tsc = findTsc(path.dirname(config.file));
  const isSolution = config.references.length > 0 && config.files.length + config.include.length === 0;
  if (isSolution && formats.length > 0)
    refuseOption("format", "is for one project, and this tsconfig only lists others.", "Name one with -p.");

  const referenced = await buildReferences(tsc, projects.withReferences(config), settings);
  if (referenced.diagnostics.some(({ code }) => code === "typescript")) return referenced;
  const own = isSolution ? { changes: [], diagnostics: [] } : await buildProject(tsc, config, formats, settings);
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
  const { cwd, include, exclude, calls } = settings;
  return {
    changes,
    diagnostics: (await check({ cwd, include, exclude, calls, target, tsconfig: config!.file, config: false }))
      .diagnostics,
  };
}
