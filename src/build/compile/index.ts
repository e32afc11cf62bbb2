// Compiles the sources once. Where CommonJS is to be derived, or ES modules are wanted, the result is ES modules.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { isDeclaration } from "../../core/extensions";
import { stringsIn } from "../../fs/json";
import type { Tsconfig } from "../../project/tsconfig";
import type { Format } from "../formats";
import type { BuildSettings } from "../options";
import type { BuildSetup } from "../setup";
import { compileWithBabel } from "./babel";
import type { CompilerOutput } from "./compilation";
import { spoilsOutput } from "./errors";
import { optionsForEsModules, ownFormat } from "./module-options";
import { findTsc } from "./tsc";
import { compileWithTsc, filesForTsc } from "./typescript";

/** `isEsm` says that the `.js` files are ES modules, whichever formats are wanted. */
export async function compile(
  setup: BuildSetup,
  formats: readonly Format[],
  settings: BuildSettings,
): Promise<CompilerOutput & { isEsm: boolean }> {
  const { config } = setup;
  const compilation =
    setup.compiler === "tsc"
      ? await compileTypeScript({ ...setup, config: config! }, formats, settings)
      : { ...(await compileWithDeclarations(setup, settings)), isEsm: true };
  if (compilation.emitted.size > 0 || !setup.src || compilation.diagnostics.some(isError)) return compilation;
  return refuseEmpty(setup.src);
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

function refuseEmpty(src: string): never {
  const message = `There is nothing to compile in ${src}.`;
  throw new RespecifyError({ code: "missing-input", message, suggestion: "Name the folder of sources with --src." });
}

async function compileTypeScript(
  setup: BuildSetup & { config: Tsconfig },
  formats: readonly Format[],
  settings: BuildSettings,
): ReturnType<typeof compile> {
  const { config, scope } = setup;
  const tsc = findTsc(setup.folder);
  const own = ownFormat(config, tsc);
  const isEsm =
    formats.length === 0 ? own === "esm" : formats.includes("esm") || own !== "cjs" || !!settings.cjsDefault;
  const promisesTypes = stringsIn(["types", "typings", "exports"].map((field) => scope?.manifest[field])).some(
    isDeclaration,
  );
  const overrides = {
    ...(formats.length > 0 && { emitDeclarationOnly: false, outFile: null }),
    ...((formats.length > 1 || (setup.src && promisesTypes)) && { declaration: true }),
  };
  const job = { setup, files: filesForTsc(setup, settings), overrides, checksTypes: settings.typeCheck !== false };
  if (job.files?.length === 0) refuseEmpty(setup.src!);
  settings.onProgress?.({ phase: "Compiling", done: 0, total: 1 });

  const changesModule = isEsm && own !== "esm";
  const result = await compileWithTsc(
    tsc,
    changesModule ? { ...job, overrides: { ...overrides, ...optionsForEsModules(config, tsc) } } : job,
  );
  let { diagnostics } = result;
  if (changesModule && diagnostics.length > 0 && !diagnostics.every(spoilsOutput)) {
    // The types of a dependency may differ by format, and the project's own settings are the judge.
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
  const runs = [
    compileWithTsc(tsc, {
      setup: { ...setup, config },
      files,
      overrides,
      checksTypes: settings.typeCheck !== false,
    }),
    compileWithBabel(setup, settings),
  ] as const;
  // Each must have cleared up before a failure of the other is passed on.
  await Promise.allSettled(runs);
  const [types, code] = await Promise.all(runs);
  return {
    ...code,
    emitted: new Map([...types.emitted, ...code.emitted]),
    diagnostics: [...tsc.warnings, ...(code.diagnostics.length > 0 ? code.diagnostics : types.diagnostics)],
    inputs: [...new Set([...code.inputs, ...types.inputs])],
  };
}
