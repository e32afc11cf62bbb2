// Where TypeScript reads JavaScript, the imports in JSDoc follow the rules of ES modules too.
import path from "node:path";
import { isRelative } from "../../core/specifiers";
import { applyEdits, type Edit } from "../../edit/splice";
import { findCommentReferences } from "../../formats/comments";
import { dialectOf } from "../../scan/parse";
import { isConverted } from "../model";
import type { Project } from "../package/project";
import type { Speller } from "../package/speller";
import { tsconfigForJs } from "../package/syntax";
import { declarationNamed } from "./pairs";

/** `text` is what `file` was converted to. */
export function completeComments(text: string, file: string, { graph, described }: Project, speller: Speller): string {
  const references = findCommentReferences(text, file, dialectOf(file), new Set());
  const root = references.length > 0 ? graph.scopeOf(file)?.root : undefined;
  if (root === undefined || !tsconfigForJs(graph.fileSystem, root)) return text;
  const edits = references.flatMap(({ value, start, end, optional, escape, confirm }): Edit[] => {
    if (!optional || !isRelative(value)) return [];
    const types = declarationNamed(graph.fileSystem, path.resolve(path.dirname(file), value));
    const target = types ?? graph.load(value, file, "require");
    if (target === undefined || !confirm!()) return [];
    const spelt = { start, end, text: escape(speller.follow(value, file, target, "import", true)) };
    // `import("./a")` stood for the value of `module.exports`, which is now the default export.
    const module = described.get(target) ?? graph.modules.get(target);
    const isValue =
      module && isConverted(module) && module.shape === "value" && /^.\)[^.]/.test(text.slice(end, end + 3));
    return isValue ? [spelt, { start: end + 2, end: end + 2, text: ".default" }] : [spelt];
  });
  return applyEdits(text, edits);
}
