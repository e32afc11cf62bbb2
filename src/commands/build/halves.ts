// From what the compiler emitted to the files of one format.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isCode, isDeclaration, isTypeScript, runtimeExtensionOf, withExtension } from "../../core/extensions";
import type { SourceFile } from "../../core/source-file";
import { splitSuffix } from "../../core/specifiers";
import type { Edit } from "../../edit/splice";
import { createFilter } from "../../files/matcher";
import { createLinker } from "../../link/linker";
import { createOutputNames } from "../../output/names";
import { rewriteFiles } from "../../output/rewrite-files";
import type { OutputTree } from "../../output/tree";
import { parseCode } from "../../scan/parse";
import { hasLoneDefault, toCommonJs } from "./commonjs";
import type { Conversion, Target } from "./commonjs/context";
import { importTypesOfModules } from "./commonjs/declarations";
import { declareDefaultAsWhole } from "./commonjs/default-declaration";
import { refuseTwoSources, type Mirror } from "./compile/compilation";
import type { Emitted } from "./emitted-tree";
import { supplyRequire } from "./es-module";
import { editFiles } from "./file-edits";
import { FORMAT_EXTENSIONS, formatByName, otherFormat, type Format } from "./formats";
import { findInexpressible, TELLTALES } from "./inexpressible";
import type { Settings } from "./options";
import { formatOfFolder, type Project } from "./project";

/** What both halves are made from. */
export interface Build {
  project: Project;
  settings: Settings;
  formats: readonly Format[];
  emitted: Emitted;
  /** Whether the `.js` files of `emitted` are ES modules. */
  isEsm: boolean;
  mirror: Mirror;
  /** What the sources mean by an import of CommonJS. */
  view: "node" | "lenient";
  /** Whether a file is to give its lone default export to `require`. */
  mayUnwrapDefault(file: string): boolean;
  /** The disk with these files over it, as `fix` and `check` see it. */
  treeOf(...layers: Emitted[]): OutputTree;
}

export interface Half {
  files: Emitted;
  diagnostics: Diagnostic[];
}

/** The extension that `.js` files get in a format, if they cannot keep theirs. */
export function extensionFor(
  { formats, project }: Pick<Build, "formats" | "project">,
  format: Format | undefined,
): string | undefined {
  return format && (formats.length > 1 || format !== formatOfFolder(project.outDir))
    ? FORMAT_EXTENSIONS[format]
    : undefined;
}

/** With no format, the files stay as the compiler made them, but for their specifiers. */
export function makeHalf(build: Build, format: Format | undefined): Half {
  const emitted = new Map(build.emitted);
  const errors: Diagnostic[] = [];
  if (format !== "cjs") supplyEsModules(build, emitted, format === "esm", errors);
  const isDerived = format === "cjs" && build.isEsm;
  const { files, origins, diagnostics } = rewriteSpecifiers(build, emitted, format, isDerived);
  if (isDerived) deriveCommonJs(build, files, origins, errors);
  // A `.mts` or `.cts` source has one format, and belongs to that half.
  if (format && build.formats.length > 1)
    for (const [file, origin] of origins) if (formatByName(origin) === otherFormat(format)) files.delete(file);
  return { files, diagnostics: [...errors, ...diagnostics] };
}

function codeIn({ settings }: Build, files: Iterable<string>): string[] {
  return [...files].filter(isCode).filter(createFilter(settings, settings.cwd));
}

function parse({ text, file }: SourceFile): ReturnType<typeof parseCode>["program"] {
  return parseCode(text, { dialect: "js", file }).program;
}

function supplyEsModules(build: Build, emitted: Emitted, isAskedFor: boolean, errors: Diagnostic[]): void {
  const takesJs = isAskedFor || (build.isEsm && formatOfFolder(build.project.outDir) === "esm");
  const modules = codeIn(build, emitted.keys()).filter(
    (file) => file.endsWith(".mjs") || (takesJs && file.endsWith(".js")),
  );
  editFiles(build.treeOf(emitted), emitted, modules, (source) => {
    if (!TELLTALES.esm.test(source.text)) return [];
    const program = parse(source);
    if (isAskedFor) errors.push(...findInexpressible(source, program, "esm", build.mirror.sourceOf(source.file)));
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
  // The files that are yet to become CommonJS need nothing that Node's loader of ES modules would.
  const isPending = (file: string): boolean => isDerived && /\.jsx?$/.test(file);
  const rewrite = (files: string[], more: object): ReturnType<typeof rewriteFiles> =>
    rewriteFiles(tree, { ...names, files }, { ...options, ...more }, (file) => emitted.has(file));
  const outputs = rewrite(chosen.filter(isPending), { interop: false, dirnameVar: false, filenameVar: false });
  const diagnostics = tree.diagnostics
    .splice(0)
    .filter(({ code }) => !/^(?:wrong-format|json-named-import)$/.test(code));
  outputs.push(
    ...rewrite(
      chosen.filter((file) => !isPending(file)),
      {},
    ),
  );

  const results = new Map(outputs.map((output) => [output.from, output]));
  const files: Emitted = new Map();
  const origins = new Map<string, string>();
  for (const [file, bytes] of emitted) {
    const { to = file, after = bytes } = results.get(file) ?? {};
    if (files.has(to)) refuseTwoSources(to);
    files.set(to, after);
    origins.set(to, file);
  }
  return { files, origins, diagnostics: [...diagnostics, ...tree.diagnostics] };
}

function deriveCommonJs(
  build: Build,
  files: Emitted,
  origins: ReadonlyMap<string, string>,
  errors: Diagnostic[],
): void {
  const tree = build.treeOf(files);
  const code = codeIn(build, files.keys());
  const modules = new Set(code.filter((file) => /\.jsx?$/.test(origins.get(file)!)));
  const unwraps = (file: string): boolean =>
    build.mayUnwrapDefault(origins.get(file)!) && hasLoneDefault(parse(tree.read(file)));
  const unwrapped = new Set([...modules].filter(unwraps));
  const findTarget = createTargetFinder(build, tree, (file) =>
    unwrapped.has(file) ? "unwrapped" : modules.has(file) ? "converted" : undefined,
  );

  editFiles(tree, files, modules, (source) => {
    const { file, text } = source;
    const program = parse(source);
    const sourceFile = build.mirror.sourceOf(origins.get(file)!);
    errors.push(...findInexpressible(source, program, "cjs", sourceFile));
    return toCommonJs(text, program, {
      targetOf: (specifier) => findTarget(specifier, file),
      unwrapsDefault: unwrapped.has(file),
      isLenient: build.view === "lenient",
      isStrict: isTypeScript(sourceFile ?? ""),
    });
  });

  const { outDir, declarationDir = outDir } = build.project;
  const declarations = code.filter((file) => origins.get(file)!.endsWith(".d.ts"));
  const isUnwrapped = (file: string): boolean =>
    unwrapped.has(withExtension(path.join(outDir, path.relative(declarationDir, file)), runtimeExtensionOf(file)));
  editFiles(tree, files, declarations.filter(isUnwrapped), declareDefaultAsWhole);
  const current = unwrapped.size > 0 ? build.treeOf(files) : tree;
  editFiles(current, files, declarations, (source) => importTypesOfModules(current, source));
}

/** Returns a function that says what a specifier leads to. `ownTarget` knows the files that are being converted. */
function createTargetFinder(
  { view }: Build,
  tree: OutputTree,
  ownTarget: (file: string) => Target | undefined,
): (specifier: string, importer: string) => Target {
  const linker = createLinker(tree.fileSystem);
  return (specifier, importer) => {
    const imported = linker.load(specifier, importer, "import");
    const load = imported.kind === "failure" ? linker.load(splitSuffix(specifier)[0], importer, "require") : imported;
    if (load.kind !== "file") return "module";
    const own = ownTarget(load.file);
    if (own) return own;
    const format = linker.formatOf(load.file);
    if (format === "json") return "whole";
    return format !== "commonjs" ? "module" : view === "node" ? "whole" : "marked";
  };
}

/** Babel, and `tsc` under `"module": "preserve"`, leave `import` and `export` in what a `.cts` source becomes. */
export function convertCommonJsSources(build: Build): void {
  const files = codeIn(build, build.emitted.keys()).filter((file) => file.endsWith(".cjs") && !isDeclaration(file));
  if (files.length === 0) return;
  const tree = build.treeOf(build.emitted);
  const conversion: Conversion = { targetOf: () => "module", unwrapsDefault: false, isLenient: false };
  editFiles(tree, build.emitted, files, (source): Edit[] =>
    /^(?:import|export)\b/m.test(source.text) ? toCommonJs(source.text, parse(source), conversion) : [],
  );
}
