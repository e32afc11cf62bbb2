// From what the compiler emitted to the files of one format.
import type { Diagnostic } from "../../core/diagnostics";
import { isCode } from "../../core/extensions";
import type { FileResult } from "../../output/file-result";
import { createOutputNames } from "../../output/names";
import { rewriteFiles } from "../../output/rewrite-files";
import type { OutputTree } from "../../output/tree";
import { codeIn, type Build } from "../build";
import { deriveCommonJs } from "../commonjs/derive";
import { refuseTwoSources } from "../compile/compilation";
import type { Emitted } from "../emitted-tree";
import { nameCommonJsDefaults } from "../esm/declarations";
import { supplyRequire } from "../esm/require";
import { editFiles, parse } from "../file-edits";
import { formatOfFolder } from "../formats";
import { findInexpressible, TELLTALES } from "../inexpressible";
import type { Half } from "../layout";

export interface HalfOutput {
  files: Emitted;
  /** Each file's name as `build.emitted` has it. */
  origins: Map<string, string>;
  diagnostics: Diagnostic[];
}

/**
 * `build.emitted` is this half's own, lies in its folder, and is what `tree` shows. With no format, the files stay as the compiler made them,
 * except for their specifiers. The files in `keeps` keep their names.
 */
export function makeHalf(build: Build, tree: OutputTree, half: Half, keeps: readonly string[]): HalfOutput {
  const { format } = half;
  const errors: Diagnostic[] = [];
  if (format !== "cjs") supplyEsModules(build, tree, format === "esm", errors);
  const isDerived = format === "cjs" && build.isEsm;
  const { files, origins, diagnostics } = rewriteSpecifiers(build, tree, half, keeps, isDerived);
  if (isDerived) deriveCommonJs(build, files, origins, errors);
  if (format === "esm" && build.view === "lenient") {
    const renamed = build.treeOf(files);
    const declarations = codeIn(build, files.keys()).filter((file) => origins.get(file)!.endsWith(".d.ts"));
    editFiles(renamed, files, declarations, (source) => nameCommonJsDefaults(renamed, source, files));
  }
  return { files, origins, diagnostics: [...errors, ...diagnostics] };
}

function supplyEsModules(build: Build, tree: OutputTree, isAskedFor: boolean, errors: Diagnostic[]): void {
  const { emitted } = build;
  const takesJs = isAskedFor || (build.isEsm && formatOfFolder(build.setup.outDir) === "esm");
  const modules = codeIn(build, emitted.keys()).filter(
    (file) => file.endsWith(".mjs") || (takesJs && file.endsWith(".js")),
  );
  editFiles(tree, emitted, modules, (source) => {
    if (!TELLTALES.esm.test(source.text)) return [];
    const program = parse(source);
    const found = isAskedFor ? findInexpressible(source, program, "esm", build.pathMap.sourceOf(source.file)) : [];
    // The warnings are about how the program starts, and a dual package's commands keep their format.
    errors.push(...found.filter(({ severity }) => severity === "error" || build.setup.halves.length === 1));
    return supplyRequire(source.text, program);
  });
}

/** Runs `fix`. */
function rewriteSpecifiers(
  build: Build,
  tree: OutputTree,
  half: Half,
  keeps: readonly string[],
  isDerived: boolean,
): HalfOutput {
  const { emitted, settings, view, setup } = build;
  const sharesFolder = setup.halves.length > 1;
  const options = { ...settings, src: undefined, ext: half.extension, interopView: view, sharesFolder };
  const names = createOutputNames(tree, options, [...emitted.keys()].filter(isCode), [], keeps);
  const chosen = codeIn(build, names.files).filter((file) => emitted.has(file));
  // Files that will be converted to CommonJS need no interop and no shims.
  const isPending = (file: string): boolean => isDerived && /\.jsx?$/.test(file);
  const rewrite = (accept: (file: string) => boolean, more?: object): FileResult[] =>
    rewriteFiles(tree, { ...names, files: chosen.filter(accept) }, { ...options, ...more }, (file) =>
      emitted.has(file),
    );
  const outputs = rewrite(isPending, { awaitsConversion: true, interop: false, dirnameVar: false, filenameVar: false });
  outputs.push(...rewrite((file) => !isPending(file)));

  const results = new Map(outputs.map((output) => [output.from, output]));
  const files: Emitted = new Map();
  const origins = new Map<string, string>();
  for (const [file, bytes] of emitted) {
    const { to = file, after = bytes } = results.get(file) ?? {};
    if (files.has(to)) refuseTwoSources(to);
    files.set(to, after);
    origins.set(to, file);
  }
  const renamed = (found: Diagnostic): Diagnostic => ({
    ...found,
    file: found.file && names.destinationOf(found.file),
  });
  return { files, origins, diagnostics: tree.diagnostics.map(renamed) };
}
