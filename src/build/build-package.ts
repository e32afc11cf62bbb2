import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { RespecifyError } from "../core/error";
import { isCode } from "../core/extensions";
import { OWN_PREFIX } from "../files/disk";
import type { Operation } from "../files/plan";
import { runPlan } from "../files/run";
import { checkFiles } from "../output/check/files";
import { createOutputTree, type OutputTree } from "../output/tree";
import { disk } from "../fs/file-system";
import { addAssets } from "./assets/copy";
import { codeIn, extensionFor, type Build } from "./build";
import { findOldOutput } from "./write/clean";
import { convertCommonJsSources } from "./commonjs/derive";
import { compile, isError } from "./compile";
import { createPathMap, type CompilerOutput } from "./compile/compilation";
import { keepsJsx, usesNodeModules } from "./compile/module-options";
import { createEmittedTree, type Emitted } from "./emitted-tree";
import type { Format } from "./formats";
import { makeHalf, type Half } from "./halves/make-half";
import type { BuildResult, ExportsBlock, BuildSettings } from "./options";
import { inlineOwnImports } from "./halves/own-imports";
import { createEntryTest, updateManifest } from "./package";
import { formatOfFolder, outDirsOfSetup, type BuildSetup } from "./setup";

/** `onInputs` is told the files that the result depends on. */
export async function buildPackage(
  setup: BuildSetup,
  formats: readonly Format[],
  settings: BuildSettings,
  onInputs?: (files: readonly string[]) => void,
): Promise<BuildResult> {
  const compilation = await compile(setup, formats, settings);
  onInputs?.(compilation.inputs);
  if (compilation.diagnostics.some(isError)) return { changes: [], diagnostics: compilation.diagnostics };
  const build = prepare(setup, formats, settings, compilation);
  onInputs?.(compilation.inputs);

  const halves = (formats.length > 0 ? formats : [undefined]).map((format) => makeHalf(build, format));
  const remarks = unique([...compilation.diagnostics, ...halves.flatMap(({ diagnostics }) => diagnostics)]);
  if (remarks.some(isError)) return { changes: [], diagnostics: remarks.filter(isError) };
  const files = join(halves);

  // If files are renamed, a .tsbuildinfo would promise `tsc -b` files that are not there.
  const { buildInfo } = build;
  const written = new Map(buildInfo && !renames(build) ? [...files, [buildInfo.file, buildInfo.bytes]] : files);
  const removed = new Set(settings.clean ? findOldOutput(build, written) : []);
  if (settings.clean && buildInfo && renames(build)) removed.add(buildInfo.file);
  const treeAfter = (...layers: Emitted[]): OutputTree => treeWith(build, layers, removed);
  const manifest = setup.scope && updateManifest(build, setup.scope, files, treeAfter);
  if (settings.writeExports && !manifest) refuseWithoutManifest(setup);

  const edit = manifest?.edit;
  const operations: Operation[] = [
    ...[...written].map(([file, after]): Operation => ({ type: "create", file, after, overwrite: true })),
    ...[...removed].map((file): Operation => ({ type: "remove", file })),
    ...(edit ? [{ type: "edit", file: edit.before.file, before: edit.before.bytes, after: edit.after } as const] : []),
  ];
  const result = await runPlan(settings, {
    id: `build ${setup.config?.file ?? setup.folder}`,
    roots: [...outDirsOfSetup(setup), ...operations.map(({ file }) => file).filter((file) => !files.has(file))],
    idempotent: true,
    makePlan: () => ({ operations, diagnostics: [] }),
  });
  if (settings.writeExports && !settings.dry) manifest!.commands.forEach(makeExecutable);

  const tree = treeAfter(files, new Map(edit ? [[edit.before.file, edit.after]] : []));
  const allowsJsx = setup.compiler === "tsc" && keepsJsx(setup.config!);
  const found = checkFiles(tree, codeIn(build, files.keys()), { ...settings, interopView: build.view, allowsJsx });
  return {
    changes: result.changes,
    diagnostics: [...result.diagnostics, ...mergeFindings(remarks, found), ...(manifest?.diagnostics ?? [])],
    ...(formats.length > 1 && { exports: (manifest?.fields.exports ?? {}) as ExportsBlock }),
    ...(manifest && Object.keys(manifest.changed).length > 0 && { fields: manifest.changed }),
  };
}

/** Drops the warnings of `fix` that `check` repeats as errors. */
export function mergeFindings(ofFix: readonly Diagnostic[], ofCheck: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ code, file }: Diagnostic): string => `${code}\0${file}`;
  const repeated = new Set(ofCheck.map(keyOf));
  return [...ofFix.filter((found) => !repeated.has(keyOf(found))), ...ofCheck];
}

/** The steps that both formats share. */
function prepare(
  setup: BuildSetup,
  formats: readonly Format[],
  settings: BuildSettings,
  compiled: CompilerOutput,
): Build {
  const { emitted } = compiled;
  const hasNodeView =
    setup.compiler === "tsc" && usesNodeModules(setup.config!) && formatOfFolder(setup.folder) === "esm";
  const build: Build = {
    ...compiled,
    setup,
    settings,
    formats,
    pathMap: createPathMap(setup, compiled),
    view: hasNodeView ? "node" : "lenient",
    mayUnwrapDefault: () => false,
    treeOf: (...layers) => treeWith(build, layers),
  };
  addAssets(setup, compiled, build.pathMap, build.treeOf(emitted));
  inlineOwnImports(setup, emitted, build.pathMap, build.treeOf(emitted), renames(build));
  convertCommonJsSources(build);
  if (settings.cjsDefault ?? compiled.unwrapsDefault) build.mayUnwrapDefault = createEntryTest(build, disk);
  return build;
}

function renames(build: Build): boolean {
  return build.formats.some((format) => extensionFor(build, format));
}

/** The resolver learns from a tsconfig where the output lies, so we give it one that describes this build. */
function treeWith(
  { setup, settings, rootDir }: Build,
  layers: readonly Emitted[],
  hidden?: ReadonlySet<string>,
): OutputTree {
  const { config, outDir, declarationDir = null } = setup;
  const tsconfig = path.join(config ? path.dirname(config.file) : setup.folder, `${OWN_PREFIX}tsconfig.json`);
  const text = JSON.stringify({
    extends: config?.file,
    compilerOptions: { outDir, declarationDir, rootDir },
    references: config?.references.map((file) => ({ path: file })),
  });
  const virtual = createEmittedTree([new Map([[tsconfig, Buffer.from(text)]]), ...layers], hidden);
  return createOutputTree({ ...settings, src: undefined, tsconfig }, virtual);
}

function join(halves: readonly Half[]): Emitted {
  const files: Emitted = new Map(halves.flatMap((half) => [...half.files]));
  const [file] = [...halves[0]!.files].find(([one, bytes]) => isCode(one) && !files.get(one)!.equals(bytes)) ?? [];
  if (file === undefined) return files;
  const suggestion = 'Node cannot load JSX: set "jsx" to "react-jsx". If the file is excluded, include it.';
  throw new RespecifyError({ code: "collision", file, message: "Both formats would write this file.", suggestion });
}

function unique(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
}

/** Adds an execute bit for each read bit. */
function makeExecutable(file: string): void {
  const { mode } = fs.statSync(file);
  fs.chmodSync(file, mode | ((mode & 0o444) >> 2));
}

function refuseWithoutManifest({ folder }: BuildSetup): never {
  const message = `--write-exports needs a package.json, and ${folder} has none.`;
  throw new RespecifyError({ code: "missing-input", message, suggestion: "Run `npm init`." });
}
