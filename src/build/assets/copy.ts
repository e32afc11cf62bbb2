// Files that the output names and no compiler writes: styles, images, data, hand-written code and declarations.
import fs from "node:fs";
import path from "node:path";
import { declarationExtensionOf, isCode, isDeclaration, isTypeScript, withExtension } from "../../core/extensions";
import { isInNodeModules, isInside, posixRelative, rebase, relativePath, resolveFrom } from "../../core/paths";
import { isPath, isRelative, splitSuffix } from "../../core/specifiers";
import type { Edit } from "../../edit/splice";
import { writeReference, type Reference } from "../../formats/references";
import { isStyleSheet } from "../../formats/styles";
import { disk, kindOf, statOf, type FileSystem } from "../../fs/file-system";
import { matchAlias } from "../../project/aliases";
import { filesOfPattern, pathsIn } from "../../project/entries";
import { importAliases } from "../../project/packages";
import { aliasesFromTsconfig } from "../../project/tsconfig";
import { createResolver } from "../../resolve/find/resolver";
import { createAssetPathFinder, filesNamedBy, mayNameAssets } from "./paths";
import type { Build } from "../build";
import { editFiles } from "../file-edits";
import { TEST_FOLDER } from "../sources";
import { foldersOf, outDirsOfSetup } from "../setup";

/** Hidden files such as `.env` are not for publishing, and a package.json would change how the output is read. */
const NEVER_COPIED = /(?:^|\/)(?:\.|node_modules\/|package\.json$)/;

/** Adds them to `emitted`. A path to a file that is not copied is made to lead to it from the output too. */
export function addAssets(build: Build): void {
  const { setup, pathMap, emitted, rootDir, inputs } = build;
  const tree = build.treeOf(emitted);
  const { fileSystem } = tree;
  const resolver = createResolver({ fileSystem, stage: "output", tsconfig: () => setup.config });
  const findPaths = createAssetPathFinder(tree);
  const aliases = [
    ...(setup.config ? aliasesFromTsconfig(setup.config) : []),
    ...(setup.scope ? importAliases(setup.scope) : []),
  ];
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
    const files = filesNamedBy(fileSystem, reference, importer, relocate);
    // A folder of modules has its tests among them.
    const isWanted = (file: string): boolean =>
      (!isCode(file) || !rest || isCode(`_${rest.at(-1)}`)) &&
      (!TEST_FOLDER.test(posixRelative(rootDir, file)) || TEST_FOLDER.test(posixRelative(setup.outDir, named)));
    files.filter(isWanted).forEach(copy);
    return files.length === 0 && isStyleSheet(importer) ? followAlias(reference, pathMap.placeOf(importer)) : undefined;
  }

  /** A consumer's bundler does not know the project's aliases. The end of the path stays as short as it is written. */
  function followAlias(reference: Reference, sheet: string): string | undefined {
    const [written, suffix] = splitSuffix(reference.value.replace(/^~(?!\/)/, ""));
    for (const target of isPath(written) ? [] : (matchAlias(aliases, written)?.targets ?? [])) {
      const [file] = filesNamedBy(
        fileSystem,
        { ...reference, value: relativePath(path.dirname(sheet), target) },
        sheet,
      );
      if (file !== undefined && !isInNodeModules(file))
        return (copy(file) ? pathMap.outputOf(target)! : target) + suffix;
    }
    return undefined;
  }

  for (const source of compiled) if (!isTypeScript(source)) declarationsOf(fileSystem, source).forEach(copy);
  for (const { source } of namedByManifest(build, fileSystem)) copy(source);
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

/** The assets that package.json names outside the folders of the halves, and those that they name in turn. */
export function listAssetsInPlace(build: Build): Set<string> {
  const { setup, emitted, pathMap, treeOf } = build;
  if (setup.halves.some(({ outDir }) => outDir === setup.outDir)) return new Set();
  const named = namedByManifest(build, disk).filter(({ source, folder }) => folder === setup.outDir && !isCode(source));
  const assets = new Set(
    named.flatMap(({ source }) => pathMap.outputOf(source) ?? []).filter((file) => emitted.has(file)),
  );
  const tree = treeOf(emitted);
  const findPaths = createAssetPathFinder(tree);
  for (const sheet of assets) {
    const references = isStyleSheet(sheet) ? findPaths(tree.read(sheet)) : [];
    for (const file of references.flatMap((one) => filesNamedBy(tree.fileSystem, one, sheet)))
      if (emitted.has(file)) assets.add(file);
  }
  return assets;
}

/** The sources of the assets and declarations that package.json expects in a folder of the output. */
function namedByManifest({ setup, rootDir }: Build, fileSystem: FileSystem): { source: string; folder: string }[] {
  if (!setup.scope) return [];
  const { root } = setup.scope;
  const folders = foldersOf(setup);
  return pathsIn(setup.scope, ["exports", "imports", "style", "sass", "types", "typings"]).flatMap((entry) => {
    const file = path.resolve(root, entry);
    const folder = folders.find((candidate) => isInside(candidate, file));
    // A bare `*` would take every file that lies among the sources.
    if (folder === undefined || file === path.join(folder, "*")) return [];
    const place = rebase(file, folder, rootDir);
    return (place.includes("*") ? filesOfPattern(fileSystem, root, posixRelative(root, place)) : [place])
      .filter((source) => kindOf(fileSystem, source) === "file" && (!isCode(source) || isDeclaration(source)))
      .map((source) => ({ source, folder }));
  });
}
