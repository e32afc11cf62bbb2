// From what the compiler emitted to the files of one format.
import type { Diagnostic } from "../../core/diagnostics";
import { isCode } from "../../core/extensions";
import type { FileResult } from "../../output/file-result";
import { createOutputNames } from "../../output/names";
import { rewriteFiles } from "../../output/rewrite-files";
import { codeIn, extensionFor, type Build } from "../build";
import { deriveCommonJs } from "../commonjs/derive";
import { refuseTwoSources } from "../compile/compilation";
import type { Emitted } from "../emitted-tree";
import { nameCommonJsDefaults } from "../esm/declarations";
import { supplyRequire } from "../esm/require";
import { editFiles, parse } from "../file-edits";
import { formatByName, otherFormat, type Format } from "../formats";
import { findInexpressible, TELLTALES } from "../inexpressible";
import { formatOfFolder } from "../setup";

const ONLY_FOR_ES_MODULES = new Set(["wrong-format", "json-named-import"]);

export interface Half {
  files: Emitted;
  diagnostics: Diagnostic[];
}

/** With no format, the files stay as the compiler made them, except for their specifiers. */
export function makeHalf(build: Build, format: Format | undefined): Half {
  const emitted = new Map(build.emitted);
  const errors: Diagnostic[] = [];
  if (format !== "cjs") supplyEsModules(build, emitted, format === "esm", errors);
  const isDerived = format === "cjs" && build.isEsm;
  const { files, origins, diagnostics } = rewriteSpecifiers(build, emitted, format, isDerived);
  if (isDerived) deriveCommonJs(build, files, origins, errors);
  if (format === "esm" && build.view === "lenient") {
    const tree = build.treeOf(files);
    const declarations = codeIn(build, files.keys()).filter((file) => origins.get(file)!.endsWith(".d.ts"));
    editFiles(tree, files, declarations, (source) => nameCommonJsDefaults(tree, source, files));
  }
  // A `.mts` or `.cts` source has one format, and belongs to that half.
  if (format && build.formats.length > 1)
    for (const [file, origin] of origins) if (formatByName(origin) === otherFormat(format)) files.delete(file);
  return { files, diagnostics: [...errors, ...diagnostics] };
}

function supplyEsModules(build: Build, emitted: Emitted, isAskedFor: boolean, errors: Diagnostic[]): void {
  const takesJs = isAskedFor || (build.isEsm && formatOfFolder(build.setup.outDir) === "esm");
  const modules = codeIn(build, emitted.keys()).filter(
    (file) => file.endsWith(".mjs") || (takesJs && file.endsWith(".js")),
  );
  editFiles(build.treeOf(emitted), emitted, modules, (source) => {
    if (!TELLTALES.esm.test(source.text)) return [];
    const program = parse(source);
    if (isAskedFor) errors.push(...findInexpressible(source, program, "esm", build.pathMap.sourceOf(source.file)));
    return supplyRequire(source.text, program);
  });
}

/** Runs `fix`. `origins` gives each file's name before it. */
function rewriteSpecifiers(
  build: Build,
  emitted: Emitted,
  format: Format | undefined,
  isDerived: boolean,
): Half & { origins: Map<string, string> } {
  const tree = build.treeOf(emitted);
  const options = { ...build.settings, src: undefined, ext: extensionFor(build, format), interopView: build.view };
  const names = createOutputNames(tree, options, [...emitted.keys()].filter(isCode), []);
  const chosen = codeIn(build, names.files).filter((file) => emitted.has(file));
  // Files that will be converted to CommonJS need no interop and no shims.
  const isPending = (file: string): boolean => isDerived && /\.jsx?$/.test(file);
  const rewrite = (accept: (file: string) => boolean, more?: object): FileResult[] =>
    rewriteFiles(tree, { ...names, files: chosen.filter(accept) }, { ...options, ...more }, (file) =>
      emitted.has(file),
    );
  const outputs = rewrite(isPending, { interop: false, dirnameVar: false, filenameVar: false });
  const diagnostics = tree.diagnostics.splice(0).filter(({ code }) => !ONLY_FOR_ES_MODULES.has(code));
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
  return { files, origins, diagnostics: [...diagnostics, ...tree.diagnostics].map(renamed) };
}
