// The steps after the compiler: make each half, write, and check.
import { disk } from "../fs/file-system";
import { picomatch } from "../fs/glob";
import { jsonc } from "../fs/json";
import { checkFiles } from "../output/check/files";
import { parseCode } from "../scan/parse";
import { addAmbientFiles } from "./assets/ambient";
import { addAssets } from "./assets/copy";
import { codeIn, createBuild, type Build } from "./build";
import { convertCommonJsSources } from "./commonjs/derive";
import { isError } from "./compile";
import type { CompilerOutput } from "./compile/compilation";
import { keepsJsx } from "./compile/module-options";
import { mergeFindings, unique } from "./findings";
import { makeHalves } from "./halves";
import { inlineOwnImports } from "./halves/own-imports";
import type { BuildResult, BuildSettings, ExportsBlock } from "./options";
import { createEntryTest } from "./package";
import type { BuildSetup } from "./setup";
import { writeOutput } from "./write";

/** Loads the libraries that nearly every build of two formats needs. */
export function loadLibraries({ halves }: BuildSetup): void {
  if (halves.length === 1) return;
  parseCode('import a from "a"; export const b = class { c(d = a) { return () => d?.e; } };', { dialect: "js" });
  jsonc();
  picomatch();
}

/** `onInputs` is told the files that the result depends on, once the assets are among them. */
export async function finishBuild(
  setup: BuildSetup,
  settings: BuildSettings,
  compiled: CompilerOutput,
  onInputs?: (files: readonly string[]) => void,
): Promise<BuildResult> {
  const build = createBuild(setup, settings, compiled);
  prepare(build);
  onInputs?.(compiled.inputs);

  const { files, diagnostics } = makeHalves(build);
  const remarks = unique([...compiled.diagnostics, ...diagnostics]);
  if (remarks.some(isError)) return { changes: [], diagnostics: remarks.filter(isError) };
  const { result, manifest, tree } = await writeOutput(build, files);

  const allowsJsx = setup.compiler === "tsc" && keepsJsx(setup.config!);
  const found = checkFiles(tree, codeIn(build, files.keys()), { ...settings, interopView: build.view, allowsJsx });
  return {
    changes: result.changes,
    diagnostics: [...result.diagnostics, ...mergeFindings(remarks, found), ...(manifest?.diagnostics ?? [])],
    ...(setup.halves.length > 1 && { exports: (manifest?.fields.exports ?? {}) as ExportsBlock }),
    ...(manifest && Object.keys(manifest.changed).length > 0 && { fields: manifest.changed }),
  };
}

/** The steps that both formats share. */
function prepare(build: Build): void {
  addAssets(build);
  // An ambient file may import other hand-written declarations.
  if (addAmbientFiles(build)) addAssets(build);
  inlineOwnImports(build);
  convertCommonJsSources(build);
  if (build.settings.cjsDefault ?? build.unwrapsDefault) build.mayUnwrapDefault = createEntryTest(build, disk);
}
