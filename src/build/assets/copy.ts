// Files that the output names and no compiler writes: styles, images, data, hand-written code and declarations.
import fs from "node:fs";
import path from "node:path";
import { declarationExtensionOf, isCode, isDeclaration, isTypeScript, withExtension } from "../../core/extensions";
import { isInside, posixRelative, relativePath, resolveFrom } from "../../core/paths";
import { isRelative } from "../../core/specifiers";
import type { Edit } from "../../edit/splice";
import { writeReference, type Reference } from "../../formats/references";
import type { OutputTree } from "../../output/tree";
import { kindOf, statOf, type FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { filesOfPattern } from "../../project/entries";
import { createResolver } from "../../resolve/find/resolver";
import { createAssetPathFinder, filesNamedBy, mayNameAssets } from "./paths";
import type { CompilerOutput, PathMap } from "../compile/compilation";
import { editFiles } from "../file-edits";
import { outDirsOfSetup, type BuildSetup } from "../setup";

/** Hidden files such as `.env` are not for publishing, and a package.json would change how the output is read. */
const NEVER_COPIED = /(?:^|\/)(?:\.|node_modules\/|package\.json$)/;

/** Adds them to `emitted`. A path to a file that is not copied is made to lead to it from the output too. */
export function addAssets(setup: BuildSetup, compilation: CompilerOutput, pathMap: PathMap, tree: OutputTree): void {
  const { emitted, rootDir, inputs } = compilation;
  const { fileSystem } = tree;
  const resolver = createResolver({ fileSystem, stage: "output", tsconfig: () => setup.config });
  const findPaths = createAssetPathFinder();
  const pending = new Set([...emitted.keys()].filter(isCode));
  const compiled = new Set([...pending].flatMap((file) => pathMap.sourceOf(file) ?? []));
  const isForCompiler = (file: string): boolean =>
    compiled.has(file) || (isTypeScript(file) && !isDeclaration(file) && !/\.d\.\w+\.ts$/.test(file));

  /** Returns where the file lies in the output, if it does. */
  function copy(source: string): string | undefined {
    const output = pathMap.outputOf(source);
    const isOutput = outDirsOfSetup(setup).some((outDir) => isInside(outDir, source));
    if (!output || isOutput || isForCompiler(source) || NEVER_COPIED.test(posixRelative(rootDir, source)))
      return undefined;
    if (emitted.has(output)) return output;
    // Another step, such as one for CSS, may have made its own version since.
    const isProcessed = !isCode(source) && (statOf(output)?.mtimeMs ?? 0) > statOf(source)!.ctimeMs;
    emitted.set(output, fs.readFileSync(isProcessed ? output : source));
    inputs.push(source);
    if (mayNameAssets(output)) pending.add(output);
    declarationsOf(fileSystem, source).forEach(copy);
    return output;
  }

  /** Returns the file that the reference must be pointed at, if it would miss it as it is. */
  function follow(reference: Reference, importer: string): string | undefined {
    const { value, kind, rest } = reference;
    const named = resolveFrom(path.dirname(importer), value);
    if (kind === "module" && !rest) {
      const compiledName = named.replace(/\.js$/, "") + (isDeclaration(importer) ? ".d.ts" : ".js");
      if (isRelative(value) && emitted.has(compiledName)) return undefined;
      const found = resolver.resolve(value, pathMap.placeOf(importer), "import");
      if (found.kind !== "file" || found.package || copy(found.file) || isTypeScript(found.file)) return undefined;
      const misses = isRelative(value) && tree.resolver.resolve(value, importer, "import").kind !== "file";
      return misses && !compiled.has(found.file) ? found.file : undefined;
    }
    // `tsc` points a `/// <reference path>` back at the sources.
    if (isDeclaration(importer) && isDeclaration(named) && inputs.includes(named)) return copy(named);
    const relocate = (folder: string): string =>
      path.resolve(path.dirname(pathMap.placeOf(importer)), path.relative(path.dirname(importer), folder));
    const isWanted = (file: string): boolean => !isCode(file) || !rest || isCode(`_${rest.at(-1)}`);
    filesNamedBy(fileSystem, reference, importer, relocate).filter(isWanted).forEach(copy);
    return undefined;
  }

  for (const source of compiled) if (!isTypeScript(source)) declarationsOf(fileSystem, source).forEach(copy);
  namedByManifest(setup, pathMap, fileSystem).forEach(copy);
  editFiles(tree, emitted, pending, (source) =>
    findPaths(source).flatMap((reference): Edit | [] => {
      const target = follow(reference, source.file);
      if (target === undefined || reference.frozen || reference.confirm?.() === false) return [];
      return writeReference(reference, relativePath(path.dirname(source.file), target)) ?? [];
    }),
  );
}

function declarationsOf(fileSystem: FileSystem, file: string): string[] {
  const names = isCode(file)
    ? [withExtension(file, declarationExtensionOf(file))]
    : [`${file}.d.ts`, withExtension(file, `.d${path.extname(file)}.ts`)];
  return names.filter((name) => kindOf(fileSystem, name) === "file");
}

/** The sources of the assets and declarations that package.json expects in the output. */
function namedByManifest({ scope, outDir }: BuildSetup, pathMap: PathMap, fileSystem: FileSystem): string[] {
  if (!scope) return [];
  const { root, manifest } = scope;
  return (
    stringsIn(["exports", "imports", "style", "sass", "types", "typings"].map((field) => manifest[field]))
      .map((entry) => path.resolve(root, entry))
      // A bare `*` would take every file that lies among the sources.
      .filter((file) => isInside(outDir, file) && file !== path.join(outDir, "*"))
      .map((file) => posixRelative(root, pathMap.placeOf(file)))
      .flatMap((entry) => (entry.includes("*") ? filesOfPattern(fileSystem, root, entry) : path.resolve(root, entry)))
      .filter((file) => kindOf(fileSystem, file) === "file" && (!isCode(file) || isDeclaration(file)))
  );
}
