// Compiles the sources once. Where CommonJS is to be derived, or ES modules are wanted, the result is ES modules.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isDeclaration } from "../../core/extensions";
import { stringsIn } from "../../fs/json";
import type { Tsconfig } from "../../project/tsconfig";
import type { BuildSettings } from "../options";
import { refuseNoSources, type BuildSetup } from "../setup";
import { compileWithBabel } from "./babel";
import type { CompilerOutput } from "./compilation";
import { isNotFound, spoilsOutput } from "./errors";
import { optionsForEsModules, ownFormat } from "./module-options";
import { findTsc } from "./tsc";
import { compileWithTsc, filesForTsc } from "./typescript";

/** `whileRunning` is called if this process would otherwise wait idly for `tsc`. */
export async function compile(
  setup: BuildSetup,
  settings: BuildSettings,
  whileRunning: () => void,
): Promise<CompilerOutput> {
  const output = await (setup.compiler === "tsc"
    ? compileTypeScript({ ...setup, config: setup.config! }, settings, whileRunning)
    : compileWithDeclarations(setup, settings));
  return output.emitted.size > 0 || !setup.src || output.diagnostics.some(isError)
    ? output
    : refuseNoSources(setup.src);
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

async function compileTypeScript(
  setup: BuildSetup & { config: Tsconfig },
  settings: BuildSettings,
  whileRunning: () => void,
): Promise<CompilerOutput> {
  const { config, scope } = setup;
  const formats = setup.halves.flatMap(({ format }) => format ?? []);
  const tsc = findTsc(setup.folder, whileRunning);
  const own = ownFormat(config, tsc);
  const isEsm =
    formats.length === 0 ? own === "esm" : formats.includes("esm") || own !== "cjs" || !!settings.cjsDefault;
  const { types, typings, exports } = scope?.manifest ?? {};
  const promisesTypes = stringsIn([types, typings, exports]).some(isDeclaration);
  const overrides = {
    ...(formats.length > 0 && { emitDeclarationOnly: false, outFile: null }),
    ...((formats.length > 1 || (setup.src && promisesTypes)) && { declaration: true }),
  };
  const job = { setup, files: filesForTsc(setup, settings), overrides, checksTypes: settings.typeCheck !== false };
  if (job.files?.length === 0) refuseNoSources(setup.src!);
  settings.onProgress?.({ phase: "Compiling", done: 0, total: 1 });

  const changesModule = isEsm && own !== "esm";
  const moduleOptions = changesModule ? optionsForEsModules(config, tsc) : {};
  const compileAs = (options: object) => compileWithTsc(tsc, { ...job, overrides: { ...overrides, ...options } });
  let result = await compileAs(moduleOptions);
  // Under `preserve`, TypeScript 5.4 and 5.5 obey `exports` even where the project's resolution does not.
  if (moduleOptions.module === "preserve" && !tsc.isAtLeast(5, 6) && result.diagnostics.some(isNotFound)) {
    const again = await compileAs({ ...moduleOptions, module: "esnext" });
    if (!again.diagnostics.some(spoilsOutput)) result = again;
  }
  let { diagnostics } = result;
  if (changesModule && diagnostics.length > 0 && !diagnostics.every(spoilsOutput)) {
    // The types of a dependency may differ by format, so only errors under the project's own settings count.
    const asConfigured = await compileWithTsc(tsc, job);
    diagnostics = asConfigured.diagnostics.length > 0 ? asConfigured.diagnostics : diagnostics.filter(spoilsOutput);
  }
  return { ...result, diagnostics: [...tsc.warnings, ...diagnostics], isEsm };
}

/** Babel writes no declarations, so `tsc` does meanwhile. */
async function compileWithDeclarations(setup: BuildSetup, settings: BuildSettings): Promise<CompilerOutput> {
  const { config } = setup;
  const files = config && filesForTsc({ ...setup, config }, settings);
  if (!config || !files?.length) return compileWithBabel(setup, settings);
  const tsc = findTsc(path.dirname(config.file));
  const overrides = { declaration: true, emitDeclarationOnly: true, outFile: null };
  const job = { setup: { ...setup, config }, files, overrides, checksTypes: settings.typeCheck !== false };
  const runs = [compileWithTsc(tsc, job), compileWithBabel(setup, settings)] as const;
  // If one fails, wait until the other has removed its temporary files.
  await Promise.allSettled(runs);
  const [types, code] = await Promise.all(runs);
  return {
    ...code,
    emitted: new Map([...types.emitted, ...code.emitted]),
    diagnostics: [...tsc.warnings, ...(code.diagnostics.length > 0 ? code.diagnostics : types.diagnostics)],
    libraries: types.libraries,
    inputs: [...new Set([...code.inputs, ...types.inputs])],
  };
}
