// Where each file ends up, and how the others name it there.
import path from "node:path";
import { declarationExtensionOf, runtimeExtensionOf, withExtension } from "../../../core/extensions";
import { isInside, relativePath, toPosix } from "../../../core/paths";
import type { Loader } from "../../../core/sites";
import { decodeUrlPath, isPath, splitPackageName, splitSuffix } from "../../../core/specifiers";
import { kindOf } from "../../../resolve/file-system";
import { nodeLoad } from "../../../resolve/node-load";
import { findPackage, hasExports } from "../../../resolve/packages";
import { escapeFor, spellPath } from "../../../resolve/spell";
import type { Spelling } from "../edit/context";
import { isConverted, type Module } from "../model";
import type { SpellingSettings } from "../options";
import type { Graph } from "./graph";

export interface Layout {
  /** Files whose extension changes, with their new names in the same folder. */
  renames: ReadonlyMap<string, string>;
  /** The place of a file or folder among the output. */
  relocate(file: string): string;
  destinationOf(file: string): string;
}

export const UNCHANGED_LAYOUT: Layout = { renames: new Map(), relocate: (file) => file, destinationOf: (file) => file };

/** `moved` is set for an output folder: the files that go there, from below `base`. */
export function createLayout(
  graph: Graph,
  moved?: { base: string; outDir: string; files: ReadonlySet<string> },
): Layout {
  const renames = new Map<string, string>();
  const exists = (file: string): boolean => kindOf(graph.fileSystem, file) !== undefined;
  for (const module of graph.modules.values()) {
    const { file } = module;
    const extension = newExtensionOf(module);
    if (extension === undefined) continue;
    let renamed = withExtension(file, extension);
    for (let count = 2; exists(renamed); count++) renamed = withExtension(file, `-${count}${extension}`);
    renames.set(file, renamed);
    const [types, newTypes] = [file, renamed].map((code) => withExtension(code, declarationExtensionOf(code))) as [
      string,
      string,
    ];
    if (exists(types) && !exists(newTypes) && types !== newTypes) renames.set(types, newTypes);
  }
  const relocate = (file: string): string =>
    moved && isInside(moved.base, file) ? path.join(moved.outDir, path.relative(moved.base, file)) : file;
  const destinationOf = (file: string): string =>
    moved && !moved.files.has(file) ? file : relocate(renames.get(file) ?? file);
  return { renames, relocate, destinationOf };
}

function newExtensionOf(module: Module): string | undefined {
  const isCjs = module.file.endsWith(".cjs");
  if (!module.selected) return undefined;
  if (!isConverted(module)) return module.inModuleScope && !isCjs ? ".cjs" : undefined;
  return module.inModuleScope ? (isCjs ? ".js" : undefined) : ".mjs";
}

export type Speller = ReturnType<typeof createSpeller>;

export function createSpeller(
  graph: Graph,
  layout: Layout,
  { preserveModuleSpecifiers: preserve, importAttributes }: SpellingSettings,
) {
  const { fileSystem } = graph;

  /** Whether the way from the importer to the file is no longer what it was. */
  function isDisplaced(importer: string, file: string): boolean {
    const [newImporter, newFile] = [layout.destinationOf(importer), layout.destinationOf(file)];
    if (newFile === file && path.dirname(newImporter) === path.dirname(importer)) return false;
    return relativePath(path.dirname(newImporter), newFile) !== relativePath(path.dirname(importer), file);
  }

  /** `complete` asks for the file's full name even if the specifier would do as it is. */
  function spell(specifier: string, importer: string, file: string, loader: Loader, complete: boolean): string {
    const folder = path.dirname(layout.destinationOf(importer));
    const placed = layout.destinationOf(file);
    const destination = withExtension(placed, runtimeExtensionOf(placed));
    if (isPath(specifier)) {
      if (!complete && !isDisplaced(importer, file)) return specifier;
      return escapeFor(loader, spellPath(specifier.replaceAll("\\", "/"), folder, destination));
    }
    const [name, subpath] = splitPackageName(specifier);
    const found = specifier.startsWith("#")
      ? graph.scopeOf(importer)
      : findPackage(fileSystem, name, path.dirname(importer));
    if (!found) return specifier;
    const root = fileSystem.realPath(found.root);
    // The output has no package.json through which to reach its own files.
    if (layout.relocate(file) !== file && layout.relocate(root) === root)
      return escapeFor(loader, relativePath(folder, destination));
    if (specifier.startsWith("#") || hasExports(found) || !isInside(root, file)) return specifier;
    if (!complete && (subpath === "" || !layout.renames.has(file))) return specifier;
    return `${name}/${escapeFor(loader, toPosix(path.relative(root, layout.renames.get(file) ?? file)))}`;
  }

  function needsCompleting(specifier: string, importer: string): boolean {
    if (preserve === "always" || (typeof preserve === "function" && preserve(specifier))) return false;
    if (isPath(specifier)) return preserve !== "internal";
    return preserve !== "external" || nodeLoad(fileSystem, specifier, importer, "import").kind !== "file";
  }

  function spellingOf(module: Module): Spelling {
    const { file, targets, facts } = module;
    return {
      ofRequest(index, loader) {
        const target = targets[index]!;
        const { specifier } = facts.requests[index]!;
        if (target.kind === "builtin" || target.file === undefined) return specifier;
        return spell(specifier, file, target.file, loader, loader === "import" && needsCompleting(specifier, file));
      },
      needsJsonAttribute: (index) =>
        targets[index]!.kind === "json" &&
        (typeof importAttributes === "function"
          ? importAttributes(facts.requests[index]!.specifier)
          : importAttributes),
      entryEndings: facts.checksMain ? entryEndingsOf(file) : [],
    };
  }

  /** `node main`, `node folder` and `node .` all name a file without its ending. */
  function entryEndingsOf(file: string): string[] {
    const name = layout.renames.get(file) ?? file;
    const folders = [path.dirname(file), graph.scopeOf(file)?.root ?? []].flat();
    const leading = folders.filter((folder) => graph.load("./", path.join(folder, "_"), "require") === file);
    return [...new Set(["", ".js", ...leading.map((folder) => `/${toPosix(path.relative(folder, name))}`)])];
  }

  /** The specifier of a mention that stays what it is, once its file has moved. */
  function follow(specifier: string, importer: string, file: string, loader: Loader, complete = false): string {
    const [written, suffix] =
      loader === "import" && !specifier.startsWith("#") ? splitSuffix(specifier) : [specifier, ""];
    const plain = loader === "import" ? decodeUrlPath(written) : written;
    const spelt = spell(plain, importer, file, loader, complete);
    return spelt === plain ? specifier : spelt + suffix;
  }

  return { spellingOf, follow };
}
