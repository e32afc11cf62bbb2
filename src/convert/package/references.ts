// Keeps specifiers and file names pointing at files that are renamed or moved.
import path from "node:path";
import { escapeLiteral, type Quote } from "../../core/literals";
import { isPath } from "../../core/specifiers";
import type { Edit } from "../../edit/splice";
import { isConverted, type Module } from "../model";
import type { Project } from "./project";
import type { Speller } from "./speller";

/** For a file of code. The requests of a converted file are not included. */
export function followLinks(module: Module, text: string, { graph, destinations }: Project, speller: Speller): Edit[] {
  const edits: Edit[] = [];
  /** Replaces the literal's text from the offset `from` on. */
  const replace = ({ start, end }: { start: number; end: number }, value: string, from = start + 1): unknown =>
    edits.push({ start: from, end: end - 1, text: escapeLiteral(value, text[start] as Quote) });

  for (const link of module.facts.links) {
    const { specifier, kind } = link;
    const file = graph.fileOfLink(link, module.file);
    if (file === undefined) continue;
    if (kind === "path") {
      const renamed = destinations.renames.get(file);
      const [name, at] = [path.basename(file), link.end - 1 - path.basename(file).length];
      if (renamed && text.startsWith(name, at)) replace(link, path.basename(renamed), at);
      continue;
    }
    const importer = (link.base && graph.load(link.base, module.file, "require")) || module.file;
    // A compiler or bundler found these files until now.
    const completes = kind === "import" && module.facts.isMixed && isConverted(module) && isPath(specifier);
    const spelt = speller.follow(specifier, importer, file, kind === "import" ? "import" : "require", completes);
    if (spelt !== specifier) replace(link, spelt);
  }
  for (const [index, { specifier, literal }] of isConverted(module) ? [] : module.facts.requests.entries()) {
    const spelt = speller.spellingOf(module).ofRequest(index, "require");
    if (spelt !== specifier) replace(literal, spelt);
  }
  return edits;
}
