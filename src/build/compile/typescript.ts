import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { isDeclaration, withExtension } from "../../core/extensions";
import { foldersAbove, isInNodeModules, posixRelative } from "../../core/paths";
import { holdInterrupts } from "../../files/interrupts";
import { disk } from "../../fs/file-system";
import { inferRootDir, stemOf } from "../../project/outputs";
import { isCompilable, type Tsconfig } from "../../project/tsconfig";
import { isIncluded, listIncluded } from "../../project/tsconfig-files";
import type { Emitted } from "../emitted-tree";
import type { BuildSettings } from "../options";
import { outDirsOfSetup, type BuildSetup } from "../setup";
import { listSources } from "../sources";
import type { CompilerOutput } from "./compilation";
import { explain, isTypeError } from "./errors";
import { pathsWithOwnNames } from "./own-names";
import { createStaging, type Staging } from "./staging";
import type { Tsc } from "./tsc";

type TscOutput = Omit<CompilerOutput, "isEsm">;

export interface TscJob {
  setup: BuildSetup & { config: Tsconfig };
  /** The sources, where they are not those of the tsconfig. */
  files?: string[];
  /** Compiler options on top of the project's. */
  overrides: Record<string, unknown>;
  checksTypes: boolean;
}

/** We turn `allowImportingTsExtensions` off so that `tsc` emits, and ignore the error that this causes. */
const TS_EXTENSION_ERROR = "TS5097:";

/** The sources in `src` that `tsc` takes, and the declarations that the tsconfig includes anywhere. */
export function filesForTsc(setup: TscJob["setup"], settings: BuildSettings): string[] | undefined {
  const { config, src } = setup;
  if (src === undefined) return undefined;
  const sources = listSources(setup, settings).filter((file) => isCompilable(config, file));
  const included = sources.filter((file) => isIncluded(config, file));
  const declarations = listIncluded(disk, config, outDirsOfSetup(setup)).filter(isDeclaration);
  return sources.length === 0 ? [] : [...(included.length > 0 ? included : sources), ...declarations];
}

/** One run of `tsc`, with a config that extends the project's. */
export function compileWithTsc(tsc: Tsc, job: TscJob): Promise<TscOutput> {
  const staging = createStaging(path.dirname(job.setup.config.file));
  return holdInterrupts(() => compileStaged(tsc, job, staging).catch(refuseFailedWrite).finally(staging.remove));
}

function refuseFailedWrite(error: unknown): never {
  if (!(error instanceof Error && "syscall" in error)) throw error;
  const message = `The compiler's output could not be written: ${error.message}.`;
  throw new RespecifyError({ code: "file-system", message, suggestion: "Mend that, and try again." }, { cause: error });
}

async function compileStaged(
  tsc: Tsc,
  { setup, files, overrides, checksTypes }: TscJob,
  staging: Staging,
): Promise<TscOutput> {
  const { config, outDir, declarationDir, src } = setup;
  const { composite, allowImportingTsExtensions, outFile } = config.compilerOptions;
  const folder = path.dirname(config.file);
  const relative = (file: string): string => posixRelative(folder, file) || ".";
  const configFile = staging.fileFor(config.file);
  const infoFile = composite ? buildInfoFileOf(config) : undefined;
  const stagedInfo = infoFile && staging.fileFor(infoFile);
  const joined = typeof outFile === "string" ? path.resolve(folder, outFile) : undefined;
  const settings = {
    extends: `./${path.basename(config.file)}`,
    compilerOptions: {
      outDir: staging.folderFor(outDir),
      declarationDir: declarationDir ? staging.folderFor(declarationDir) : null,
      outFile: joined && path.join(staging.folderFor(path.dirname(joined)), path.basename(joined)),
      rootDir: src,
      paths: pathsWithOwnNames(setup),
      noEmit: false,
      noEmitOnError: false,
      // To check TypeScript's own lib files takes a fifth of the time, and says nothing of the project.
      skipDefaultLibCheck: config.compilerOptions.skipDefaultLibCheck ?? true,
      ...(allowImportingTsExtensions ? allowTsExtensions(tsc, config) : {}),
      // Nothing is kept from one run to the next, so only `composite` needs a .tsbuildinfo.
      incremental: Boolean(composite),
      tsBuildInfoFile: stagedInfo ?? null,
      ...(!checksTypes && tsc.isAtLeast(5, 6) && { noCheck: true }),
      ...overrides,
    },
    ...(files && { files: files.map(relative), include: composite ? config.include.map(relative) : [] }),
    // These two are not inherited as they are: the default of `exclude` follows `outDir`.
    exclude: [...config.exclude, ...outDirsOfSetup(setup)].map(relative),
    references: config.references.length > 0 ? config.references.map((file) => ({ path: relative(file) })) : undefined,
  };

  fs.writeFileSync(configFile, JSON.stringify(settings), { flag: "wx" });
  const { errors, files: listed } = await tsc.run(["-p", configFile, "--listFiles"]);
  const diagnostics = errors
    .filter(({ message }) => !(allowImportingTsExtensions && message.startsWith(TS_EXTENSION_ERROR)))
    .filter((error) => checksTypes || !isTypeError(error))
    .map(explain)
    .map((error): Diagnostic => ({
      ...error,
      message: staging.withRealNames(error.message),
      ...(error.file === configFile && { file: config.file, line: undefined, column: undefined }),
    }));
  const emitted = staging.collect();
  refuseTruncated(emitted, staging.fileFor(path.join(folder, "probe")));
  const isOwn = (file: string): boolean => !isInNodeModules(file) || isInNodeModules(config.file);
  const [inputs, libraries] = [listed.filter(isOwn), listed.filter((file) => !isOwn(file))];
  const rootDir = src ?? config.rootDir ?? findRootDir(setup, emitted, inputs) ?? folder;
  const record = stagedInfo && disk.readText(stagedInfo);
  const buildInfo = record ? { file: infoFile!, bytes: Buffer.from(staging.withRealNames(record)) } : undefined;
  return { emitted, diagnostics, inputs, libraries, rootDir, buildInfo };
}

/**
 * On a full disk, or at a limit on the size of files, `tsc` writes part of a file and reports nothing. If there is no
 * room for a file that is a little larger than its largest, this throws.
 */
function refuseTruncated(emitted: Emitted, probe: string): void {
  const largest = [...emitted.values()].reduce((most, { length }) => Math.max(most, length), 0);
  fs.writeFileSync(probe, Buffer.alloc(largest + 1, " "));
}

/** If the .tsbuildinfo of a composite project holds an error, `tsc -b` builds it again. */
function allowTsExtensions(tsc: Tsc, { compilerOptions }: Tsconfig): Record<string, unknown> {
  if (compilerOptions.rewriteRelativeImportExtensions) return {};
  return compilerOptions.composite && tsc.isAtLeast(5, 7)
    ? { rewriteRelativeImportExtensions: true }
    : { allowImportingTsExtensions: false };
}

function buildInfoFileOf({ file, outDir, rootDir, compilerOptions: { tsBuildInfoFile } }: Tsconfig): string {
  const folder = path.dirname(file);
  if (typeof tsBuildInfoFile === "string") return path.resolve(folder, tsBuildInfoFile.replace("${configDir}", "."));
  const name = withExtension(file, ".tsbuildinfo");
  return outDir ? path.join(outDir, path.relative(rootDir ?? folder, name)) : name;
}

function findRootDir({ outDir, declarationDir }: BuildSetup, emitted: Emitted, inputs: string[]): string | undefined {
  const sources = inputs.filter((file) => !isDeclaration(file));
  const folder = [...emitted.keys()].some(isDeclaration) ? (declarationDir ?? outDir) : outDir;
  const stems = new Set([...emitted.keys()].map(stemOf));
  return inferRootDir(sources, folder, (stem) => stems.has(stem), foldersAbove(sources))?.rootDir;
}
