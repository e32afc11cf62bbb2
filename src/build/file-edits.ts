import type { Program, TSImportType } from "@babel/types";
import { lineEndOf } from "../core/positions";
import type { SourceFile } from "../core/source-file";
import type { Edit } from "../edit/splice";
import { createFinisher } from "../output/maps";
import type { OutputTree } from "../output/tree";
import { dialectOf, parseCode } from "../scan/parse";
import type { Emitted } from "./emitted-tree";

/** Edits files in memory, and keeps their source maps right. `tree` must show `emitted`. */
export function editFiles(
  tree: OutputTree,
  emitted: Emitted,
  files: Iterable<string>,
  editsOf: (source: SourceFile) => Edit[],
): void {
  const finish = createFinisher(tree, true, (file) => emitted.has(file));
  for (const file of files) {
    const source = tree.read(file);
    const edits = editsOf(source);
    if (edits.length === 0) continue;
    for (const { to, after } of finish({ source, destination: file, edits })) if (after) emitted.set(to, after);
  }
}

/** Where added statements go: after a shebang and directives such as "use client". `lead` must come before them. */
export function startOfCode(text: string, { directives, interpreter }: Program): { at: number; lead: string } {
  const end = (directives.at(-1) ?? interpreter)?.end ?? 0;
  const lineEnd = end === 0 ? "" : /^\r?\n/.exec(text.slice(end, end + 2))?.[0];
  return lineEnd === undefined ? { at: end, lead: lineEndOf(text) } : { at: end + lineEnd.length, lead: "" };
}

export function parse({ text, file }: SourceFile): Program {
  return parseCode(text, { dialect: dialectOf(file), file }).program;
}

/** Where `import("…").default` ends, if a type starts so. */
export function defaultOfImportType({ qualifier }: TSImportType): number | undefined {
  let first = qualifier;
  while (first?.type === "TSQualifiedName") first = first.left;
  return first?.name === "default" ? first.end! : undefined;
}
