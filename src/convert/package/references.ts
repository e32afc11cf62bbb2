// Keeps specifiers and file names pointing at files that are renamed or moved.
import { escapeLiteral, type Quote } from "../../core/literals";
import { isPath } from "../../core/specifiers";
import type { Edit } from "../../edit/splice";
import { isConverted, type Module } from "../model";
import type { Graph } from "./graph";
import type { Speller } from "./speller";

export function createReferences(graph: Graph, speller: Speller) {
  function inLiteral(text: string, start: number, end: number, value: string): Edit {
    return { start: start + 1, end: end - 1, text: escapeLiteral(value, text[start] as Quote) };
  }

  /** For a file of code. The requests of a converted file are not included. */
  function inModule(module: Module, text: string): Edit[] {
    const edits: Edit[] = [];
    for (const link of module.facts.links) {
      const { specifier, kind, start, end } = link;
      const file = graph.fileOfLink(link, module.file);
      // The reference finder follows paths.
      if (file === undefined || kind === "path") continue;
      const importer = (link.base && graph.load(link.base, module.file, "require")) || module.file;
      // A compiler or bundler found these files until now.
      const completes = kind === "import" && module.facts.isMixed && isConverted(module) && isPath(specifier);
      const spelt = speller.follow(specifier, importer, file, kind === "import" ? "import" : "require", completes);
      if (spelt !== specifier) edits.push(inLiteral(text, start, end, spelt));
    }
    const spelling = speller.spellingOf(module);
    for (const [index, { specifier, literal }] of isConverted(module) ? [] : module.facts.requests.entries()) {
      const spelt = spelling.ofRequest(index, "require");
      if (spelt !== specifier) edits.push(inLiteral(text, literal.start, literal.end, spelt));
    }
    return edits;
  }

  return { inModule };
}
