import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { commonFolder, isInside, posixRelative } from "../../core/paths";
import { OWN_PREFIX } from "../../files/disk";
import { isRunning } from "../../files/processes";
import { disk } from "../../resolve/file-system";
import type { Tsconfig } from "../../resolve/tsconfig";
import { pathsWithOwnNames } from "./own-names";
import type { Tsc } from "./tsc";

/** What `tsc` emitted, by the path that each file is meant for. */
export type Emitted = Map<string, Buffer>;

const STAGE_PREFIX = `${OWN_PREFIX}build-`;
let stageCount = 0;

/**
 * Compiles into a folder of its own, so that the output folder gets only finished files, and all at once. That
 * folder lies as deep as the real one, which keeps the relative paths in maps and references right.
 */
export async function compile(
  tsc: Tsc,
  config: Tsconfig,
  overrides: object,
): Promise<{ emitted: Emitted; errors: Diagnostic[] }> {
  const folder = path.dirname(config.file);
  const name = `${STAGE_PREFIX}${process.pid}-${stageCount++}`;
  const stages = new Map<string, string>();
  const staged = (outDir: string | undefined): string | undefined => {
    if (outDir === undefined) return undefined;
    if (isInside(outDir, folder)) refuseOutDir(config);
    const parent = commonFolder([folder, outDir]) ?? path.dirname(outDir);
    const top = path.join(parent, path.relative(parent, outDir).split(path.sep)[0]!);
    if (!stages.has(top)) stages.set(top, path.join(parent, `${name}-${stages.size}`));
    return stages.get(top)! + outDir.slice(top.length);
  };

  const [outDir, declarationDir] = [staged(config.outDir), staged(config.declarationDir)];
  if (outDir === undefined && !(declarationDir && config.compilerOptions.emitDeclarationOnly)) refuseOutDir(config);
  const [configFile, buildInfo] = [".json", ".tsbuildinfo"].map((extension) => path.join(folder, name + extension)) as [
    string,
    string,
  ];
  const isIncremental = Boolean(config.compilerOptions.composite || config.compilerOptions.incremental);
  const relative = (file: string): string => posixRelative(folder, file) || ".";
  const settings = {
    extends: `./${path.basename(config.file)}`,
    compilerOptions: {
      outDir,
      declarationDir,
      paths: pathsWithOwnNames(config),
      noEmit: false,
      noEmitOnError: false,
      tsBuildInfoFile: isIncremental ? buildInfo : undefined,
      ...overrides,
    },
    // These two are not inherited as they are: the default of `exclude` follows `outDir`.
    exclude: config.exclude.map(relative),
    references: config.references.length > 0 ? config.references.map((file) => ({ path: relative(file) })) : undefined,
  };

  for (const parent of new Set([folder, ...[...stages.values()].map((stage) => path.dirname(stage))]))
    removeAbandonedStages(parent);
  try {
    fs.writeFileSync(configFile, JSON.stringify(settings), { flag: "wx" });
    const errors = (await tsc.run(["-p", configFile])).map((error) => ({
      ...error,
      message: error.message.replaceAll(path.basename(configFile), path.basename(config.file)),
      ...(error.file === configFile && { file: config.file, line: undefined, column: undefined }),
    }));
    const emitted: Emitted = new Map();
    for (const [top, stage] of stages) collect(stage, top, emitted);
    return { emitted, errors };
  } finally {
    for (const leftover of [configFile, buildInfo, ...stages.values()])
      fs.rmSync(leftover, { recursive: true, force: true });
  }
}

function collect(stage: string, meant: string, emitted: Emitted): void {
  for (const [name, kind] of disk.list(stage) ?? []) {
    if (kind === "directory") collect(path.join(stage, name), path.join(meant, name), emitted);
    else emitted.set(path.join(meant, name), fs.readFileSync(path.join(stage, name)));
  }
}

/** A build that was killed leaves its stage behind. */
function removeAbandonedStages(folder: string): void {
  for (const name of disk.list(folder)?.keys() ?? []) {
    const pid = name.startsWith(STAGE_PREFIX) ? Number.parseInt(name.slice(STAGE_PREFIX.length)) : Number.NaN;
    if (pid > 0 && !isRunning(pid)) fs.rmSync(path.join(folder, name), { recursive: true, force: true });
  }
}

function refuseOutDir({ file }: Tsconfig): never {
  const message = "`build` needs an output folder apart from the sources.";
  throw new RespecifyError({ code: "no-out-dir", file, message, suggestion: 'Set "outDir", for example to "dist".' });
}
