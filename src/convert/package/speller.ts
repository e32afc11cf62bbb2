import path from "node:path";
import { isTypeScript, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { isInside, posixRelative, relativePath } from "../../core/paths";
import type { Loader } from "../../core/sites";
import { decodeUrlPath, isPath, splitPackageName, splitSuffix } from "../../core/specifiers";
import { nodeLoad } from "../../node/load";
import { findPackage, hasExports } from "../../project/packages";
import { escapeFor, spellPath } from "../../resolve/spell/spell";
import type { Spelling } from "../edit/context";
import type { Module } from "../model";
import type { SpellingSettings } from "../options";
import type { Graph } from "./graph";
import type { Destinations } from "./destinations";

export type Speller = ReturnType<typeof createSpeller>;

export function createSpeller(
  graph: Graph,
  destinations: Destinations,
  { preserveModuleSpecifiers: preserve, importAttributes }: SpellingSettings,
) {
  const { fileSystem } = graph;

  /** Whether the way from the importer to the file is no longer what it was. */
  function isDisplaced(importer: string, file: string): boolean {
    const [newImporter, newFile] = [destinations.destinationOf(importer), destinations.destinationOf(file)];
    if (newFile === file && path.dirname(newImporter) === path.dirname(importer)) return false;
    return relativePath(path.dirname(newImporter), newFile) !== relativePath(path.dirname(importer), file);
  }

  /** A folder's package.json follows the rename, and only there does TypeScript find the `types`. */
  function findsTypesByManifest(specifier: string, importer: string): boolean {
    if (!isTypeScript(importer) || destinations.relocate(importer) !== importer) return false;
    const folder = path.resolve(path.dirname(importer), specifier);
    const found = graph.scopeOf(path.join(folder, "_"));
    return found?.root === folder && typeof found.manifest.main === "string";
  }

  /** `complete` asks for the file's full name even if the specifier would do as it is. */
  function spell(specifier: string, importer: string, file: string, loader: Loader, complete: boolean): string {
    const folder = path.dirname(destinations.destinationOf(importer));
    const placed = destinations.destinationOf(file);
    const destination = withExtension(placed, runtimeExtensionOf(placed));
    if (isPath(specifier)) {
      if (!complete && (!isDisplaced(importer, file) || findsTypesByManifest(specifier, importer))) return specifier;
      return escapeFor(loader, spellPath(specifier.replaceAll("\\", "/"), folder, destination));
    }
    const [name, subpath] = splitPackageName(specifier);
    const found = specifier.startsWith("#")
      ? graph.scopeOf(importer)
      : findPackage(fileSystem, name, path.dirname(importer));
    if (!found) return specifier;
    const root = fileSystem.realPath(found.root);
    // The output has no package.json through which to reach its own files.
    if (destinations.relocate(file) !== file && destinations.relocate(root) === root)
      return escapeFor(loader, relativePath(folder, destination));
    if (specifier.startsWith("#") || hasExports(found) || !isInside(root, file)) return specifier;
    if (!complete && (subpath === "" || !destinations.renames.has(file))) return specifier;
    return `${name}/${escapeFor(loader, posixRelative(root, destinations.renames.get(file) ?? file))}`;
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
        if (target.kind === "builtin" || target.file === undefined || target.file === specifier) return specifier;
        if (target.kind === "package" && target.dual) return specifier;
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
    const name = destinations.renames.get(file) ?? file;
    const folders = [path.dirname(file), graph.scopeOf(file)?.root ?? []].flat();
    const leading = folders.filter((folder) => graph.load("./", path.join(folder, "_"), "require") === file);
    return [...new Set(["", ".js", ...leading.map((folder) => `/${posixRelative(folder, name)}`)])];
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
