import path from "node:path";
import { cached } from "../../core/lazy";
import { isRelative } from "../../core/specifiers";
import { isConverted, type Module } from "../model";
import type { Project } from "../package/project";
import type { Exposed } from "./exports";
import { outlineDeclaration, type DeclarationOutline } from "../../scan/declarations";
import { declarationNamed } from "./pairs";
import { propertiesOf } from "./properties";

/** Reads each declaration file once, and follows names from one to another. */
export function createDeclarationReader({ graph, sources, described }: Project) {
  const outlines = new Map<string, DeclarationOutline | undefined>();
  const outlineOf = (file: string | undefined): DeclarationOutline | undefined =>
    file === undefined ? undefined : cached(outlines, file, () => outlineDeclaration(sources.read(file).text, file));
  const typesOf = (specifier: string, importer: string): string | undefined =>
    isRelative(specifier)
      ? declarationNamed(graph.fileSystem, path.resolve(path.dirname(importer), specifier))
      : undefined;

  /** The names in the namespace that a file assigns, which may be that of another file. */
  function mergedIn(file: string | undefined, depth = 0): string[] {
    const { merged = [], source } = (depth < 8 && outlineOf(file)?.assignment) || {};
    const target = source === undefined ? undefined : typesOf(source, file!);
    const outline = outlineOf(target);
    return !outline
      ? merged
      : outline.assignment
        ? mergedIn(target, depth + 1)
        : [...outline.exported, ...outline.implicit];
  }

  function valuesOf(module: Module | undefined): string[] {
    if (!module) return [];
    const seen = graph.linker.commonJsExportsOf(module.file)?.names ?? [];
    return [...new Set([...seen, ...(isConverted(module) ? module.facts.exports.members.keys() : [])])].filter(
      (name) => name !== "__esModule",
    );
  }

  /** For a file with `export =`. */
  function namesIn(file: string): Pick<Exposed, "merged" | "properties" | "values"> {
    const { assignment, body } = outlineOf(file)!;
    const properties = propertiesOf(assignment!, { scopes: [body], file }, (specifier, importer) => {
      const target = typesOf(specifier, importer);
      const outline = outlineOf(target);
      return outline && { scopes: [outline.body], file: target! };
    });
    return { merged: mergedIn(file), properties, values: valuesOf(described.get(file)) };
  }

  return { outlineOf, typesOf, namesIn };
}
