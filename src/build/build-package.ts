import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { RespecifyError } from "../core/error";
import { isCode } from "../core/extensions";
import { OWN_PREFIX } from "../files/disk";
import type { Operation } from "../files/plan";
import { runPlan } from "../files/run";
import { checkFiles } from "../output/check-files";
import { createOutputTree, type OutputTree } from "../output/tree";
import { disk } from "../fs/file-system";
import { addAssets } from "./assets/copy";
import { codeIn, extensionFor, type Build } from "./build";
import { findOldOutput } from "./write/clean";
import { convertCommonJsSources } from "./commonjs/derive";
import { compile, isError } from "./compile";
import { createPathMap, type CompilerOutput } from "./compile/compilation";
import { usesNodeModules } from "./compile/module-options";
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

  // With other names, what `tsc -b` would write is not there.
  const { buildInfo } = compilation;
  const record: Emitted = new Map(buildInfo && !renames(build) ? [[buildInfo.file, buildInfo.bytes]] : []);
  const written = new Map([...files, ...record]);
  const removed = new Set(settings.clean ? findOldOutput(setup, settings, compilation, written) : []);
  if (settings.clean && buildInfo && record.size === 0) removed.add(buildInfo.file);
  const treeAfter = (...layers: Emitted[]): OutputTree => treeWith(build, compilation, layers, removed);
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
  const found = checkOutput(build, tree, files);
  return {
    changes: result.changes,
    diagnostics: [...result.diagnostics, ...mergeFindings(remarks, found), ...(manifest?.diagnostics ?? [])],
    ...(formats.length > 1 && { exports: (manifest?.fields.exports ?? {}) as ExportsBlock }),
    ...(manifest && Object.keys(manifest.changed).length > 0 && { fields: manifest.changed }),
  };
}

/** `check` says again, and with more weight, what `fix` could not resolve. */
export function mergeFindings(ofFix: readonly Diagnostic[], ofCheck: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ code, file }: Diagnostic): string => `${code}\0${file}`;
  const repeated = new Set(ofCheck.map(keyOf));
  return [...ofFix.filter((found) => !repeated.has(keyOf(found))), ...ofCheck];
}

function checkOutput(build: Build, tree: OutputTree, files: Emitted): Diagnostic[] {
  const { setup, settings, view } = build;
  const found = checkFiles(tree, codeIn(build, files.keys()), { ...settings, interopView: view });
  // JSX that the tsconfig asks to keep is meant for a bundler.
  const keepsJsx =
    setup.compiler === "tsc" && /^(?:preserve|react-native)$/i.test(String(setup.config!.compilerOptions.jsx));
  return keepsJsx ? found.filter(({ message }) => !/JSX|a \.jsx file/.test(message)) : found;
}

/** The steps that both formats share. */
function prepare(
  setup: BuildSetup,
  formats: readonly Format[],
  settings: BuildSettings,
  compilation: CompilerOutput & { isEsm: boolean },
): Build {
  const { config, compiler } = setup;
  const { emitted, isEsm } = compilation;
  const hasNodeView = compiler === "tsc" && usesNodeModules(config!) && formatOfFolder(setup.folder) === "esm";
  const build: Build = {
    setup,
    settings,
    formats,
    emitted,
    isEsm,
    pathMap: createPathMap(setup, compilation),
    view: hasNodeView ? "node" : "lenient",
    mayUnwrapDefault: () => false,
    treeOf: (...layers) => treeWith(build, compilation, layers),
  };
  addAssets(setup, compilation, build.pathMap, build.treeOf(emitted));
  inlineOwnImports(setup, emitted, build.pathMap, build.treeOf(emitted), renames(build));
  convertCommonJsSources(build);
  if (settings.cjsDefault ?? compilation.unwrapsDefault) build.mayUnwrapDefault = createEntryTest(build, disk);
  return build;
}

function renames(build: Build): boolean {
  return build.formats.some((format) => extensionFor(build, format));
}

/** The resolver reads from a tsconfig where the output lies, so it is shown one that says what this build does. */
function treeWith(
  { setup, settings }: Build,
  { rootDir }: CompilerOutput,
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
  const shared = [...halves[0]!.files].find(([file, bytes]) => isCode(file) && !files.get(file)!.equals(bytes));
  if (!shared) return files;
  const suggestion = 'Node cannot load JSX: set "jsx" to "react-jsx". If the file is excluded, include it.';
  throw new RespecifyError({
    code: "collision",
    file: shared[0],
    message: "Both formats would write this file.",
    suggestion,
  });
}

function unique(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
}

/** Whoever may read it may run it. */
function makeExecutable(file: string): void {
  const { mode } = fs.statSync(file);
  fs.chmodSync(file, mode | ((mode & 0o444) >> 2));
}

function refuseWithoutManifest({ folder }: BuildSetup): never {
  const message = `--write-exports needs a package.json, and ${folder} has none.`;
  throw new RespecifyError({ code: "missing-input", message, suggestion: "Run `npm init`." });
}
