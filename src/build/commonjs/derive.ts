// Turns the files of the CommonJS half, whose specifiers are final, from ES modules into CommonJS.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isDeclaration, isTypeScript, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { splitSuffix } from "../../core/specifiers";
import type { Edit } from "../../edit/splice";
import { createLinker, type Linker } from "../../link/linker";
import { hasModuleSyntax } from "../../link/module-syntax";
import { codeIn, type Build } from "../build";
import type { Emitted } from "../emitted-tree";
import { editFiles, parse } from "../file-edits";
import { findInexpressible } from "../inexpressible";
import type { CommonJsOptions, ImportKind } from "./context";
import { hasLoneDefault, toCommonJs } from "./convert";
import { createCycleFinder } from "./cycles";
import { importTypesOfModules } from "./declarations";
import { declareDefaultAsWhole, followWholeDefaults } from "./default-declaration";
import { findReplacedExports } from "./replaced-exports";

/** `origins` gives each file's name as it was emitted. What CommonJS cannot express is added to `errors`. */
export function deriveCommonJs(
  build: Build,
  files: Emitted,
  origins: ReadonlyMap<string, string>,
  errors: Diagnostic[],
): void {
  const tree = build.treeOf(files);
  const code = codeIn(build, files.keys());
  const modules = new Set(code.filter((file) => /\.jsx?$/.test(origins.get(file)!)));
  const programs = new Map([...modules].map((file) => [file, parse(tree.read(file))]));
  const unwraps = (file: string): boolean =>
    build.mayUnwrapDefault(origins.get(file)!) && hasLoneDefault(programs.get(file)!);
  const unwrapped = new Set([...modules].filter(unwraps));
  const linker = createLinker(tree.fileSystem);
  const findTarget = createTargetFinder(build, linker, (file) => {
    if (!modules.has(file)) return undefined;
    // What stands in for a module is CommonJS already, and may set `module.exports`.
    return unwrapped.has(file) ? "unwrapped" : hasModuleSyntax(programs.get(file)!) ? "converted" : "marked";
  });
  const findCycle = createCycleFinder(programs, unwrapped, (specifier, importer) => {
    const load = linker.load(specifier, importer, "import");
    return load.kind === "file" && modules.has(load.file) ? load.file : undefined;
  });

  editFiles(tree, files, modules, (source) => {
    const { file, text } = source;
    const program = programs.get(file)!;
    const sourceFile = build.pathMap.sourceOf(origins.get(file)!);
    errors.push(...findInexpressible(source, program, "cjs", sourceFile));
    errors.push(...findReplacedExports(linker, file, program, sourceFile ?? file));
    return toCommonJs(text, program, {
      kindOfImport: (specifier) => findTarget(specifier, file),
      unwrapsDefault: unwrapped.has(file),
      cycle: findCycle(file),
      isLenient: build.view === "lenient",
      isStrict: isTypeScript(sourceFile ?? ""),
    });
  });

  adaptDeclarations(
    build,
    files,
    code.filter((file) => origins.get(file)!.endsWith(".d.ts")),
    unwrapped,
  );
}

function adaptDeclarations(
  build: Build,
  files: Emitted,
  declarations: readonly string[],
  unwrapped: ReadonlySet<string>,
): void {
  const { outDir, declarationDir = outDir } = build.setup;
  const tree = build.treeOf(files);
  const codeOf = (file: string): string =>
    withExtension(path.join(outDir, path.relative(declarationDir, file)), runtimeExtensionOf(file));
  const wholes = new Map(
    declarations.filter((file) => unwrapped.has(codeOf(file))).map((file) => [codeOf(file), tree.read(file)]),
  );
  editFiles(
    tree,
    files,
    [...wholes.values()].map(({ file }) => file),
    declareDefaultAsWhole,
  );
  editFiles(tree, files, wholes.size > 0 ? declarations : [], (source) =>
    followWholeDefaults(source, (specifier) => wholes.get(path.resolve(path.dirname(codeOf(source.file)), specifier))),
  );
  const current = wholes.size > 0 ? build.treeOf(files) : tree;
  editFiles(current, files, declarations, (source) => importTypesOfModules(current, source));
}

/** Returns a function that says what a specifier leads to. `ownTarget` knows the files that are being converted. */
function createTargetFinder(
  { view }: Build,
  linker: Linker,
  ownTarget: (file: string) => ImportKind | undefined,
): (specifier: string, importer: string) => ImportKind {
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
  const conversion: CommonJsOptions = { kindOfImport: () => "module", unwrapsDefault: false, isLenient: false };
  editFiles(tree, build.emitted, files, (source): Edit[] =>
    /^(?:import|export)\b/m.test(source.text) ? toCommonJs(source.text, parse(source), conversion) : [],
  );
}
