// Keeps specifiers and file names pointing at files that are renamed or moved.
import path from "node:path";
import { RespecifyError } from "../../core/error";
import { declarationExtensionOf, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { escapeLiteral, type Quote } from "../../core/literals";
import { isRelative } from "../../core/specifiers";
import { kindOf } from "../../resolve/file-system";
import { createScanner } from "../../scan/scanner";
import { editsFor, type Edit } from "../../edit/splice";
import { isConverted, type Module } from "../model";
import type { Graph } from "./graph";
import type { Destinations } from "./destinations";
import type { Speller } from "./speller";

export function createReferences(graph: Graph, destinations: Destinations, speller: Speller) {
  const scan = createScanner();

  function inLiteral(text: string, start: number, end: number, value: string): Edit {
    return { start: start + 1, end: end - 1, text: escapeLiteral(value, text[start] as Quote) };
  }

  /** For a file of code. The requests of a converted file are not included. */
  function inModule(module: Module, text: string): Edit[] {
    const edits: Edit[] = [];
    for (const link of module.facts.links) {
      const { specifier, kind, start, end } = link;
      const file = graph.fileOfLink(link, module.file);
      if (file === undefined) continue;
      if (kind === "path") {
        const renamed = destinations.renames.get(file);
        const [name, at] = [path.basename(file), end - 1 - path.basename(file).length];
        if (renamed && text.startsWith(name, at))
          edits.push({ start: at, end: end - 1, text: escapeLiteral(path.basename(renamed), text[start] as Quote) });
        continue;
      }
      const spelt = speller.follow(specifier, module.file, file, kind === "import" ? "import" : "require");
      if (spelt !== specifier) edits.push(inLiteral(text, start, end, spelt));
    }
    const spelling = speller.spellingOf(module);
    for (const [index, { specifier, literal }] of isConverted(module) ? [] : module.facts.requests.entries()) {
      const spelt = spelling.ofRequest(index, "require");
      if (spelt !== specifier) edits.push(inLiteral(text, literal.start, literal.end, spelt));
    }
    return edits;
  }

  /** A declaration that now describes an ES module needs full specifiers, and a default export in place of `export =`. */
  function inDeclaration(file: string, text: string, becomesModule: boolean): Edit[] {
    const edits: Edit[] = [];
    for (const site of scanOrNothing(text, file)) {
      const target = isRelative(site.value) && !site.rest ? codeFileOf(site.value, file) : undefined;
      if (target === undefined) continue;
      const value = speller.follow(site.value, file, target, "import", becomesModule);
      edits.push(...editsFor(site, { value }));
    }
    if (!becomesModule) return edits;
    const assignment = /^export\s*=\s*(?=[\w$.]+;?\s*$)/m.exec(text);
    if (assignment)
      edits.push({ start: assignment.index, end: assignment.index + assignment[0].length, text: "export default " });
    for (const match of text.matchAll(/^import\s+[\w$]+(\s*=\s*require\s*\(\s*)((["'])(\..*?)\3)\s*\)/gm)) {
      const target = graph.modules.get(codeFileOf(match[4]!, file) ?? "");
      if (!target || !isConverted(target) || target.native) continue;
      const end = match.index + match[0].length;
      const start = match.index + match[0].indexOf(match[1]!);
      edits.push(
        { start, end: start + match[1]!.length, text: " from " },
        { start: start + match[1]!.length + match[2]!.length, end, text: "" },
      );
    }
    return edits;
  }

  function scanOrNothing(text: string, file: string): ReturnType<typeof scan> {
    try {
      return scan(text, file);
    } catch (error) {
      if (error instanceof RespecifyError) return [];
      throw error;
    }
  }

  /** The code that a declaration's specifier stands for, even where there are only types. */
  function codeFileOf(specifier: string, importer: string): string | undefined {
    const named = path.resolve(path.dirname(importer), specifier);
    const hasTypes = (code: string): boolean =>
      kindOf(graph.fileSystem, withExtension(code, declarationExtensionOf(code))) === "file";
    return (
      graph.fileOfLink({ specifier, kind: "import" }, importer) ??
      [`${named}.js`, path.join(named, "index.js")].find(hasTypes)
    );
  }

  /** Whether a declaration describes a file that is converted, or has none and lies where `.js` changes its meaning. */
  function describesModule(file: string, isInChangedFolder: boolean): boolean {
    const code = graph.modules.get(withExtension(file, runtimeExtensionOf(file)));
    return code ? isConverted(code) : isInChangedFolder && file.endsWith(".d.ts");
  }

  return { inModule, inDeclaration, describesModule };
}
