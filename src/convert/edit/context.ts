import type { Analysis } from "../analyse/analyse";
import type { Node } from "../analyse/ast";
import type { Module } from "../model";
import type { CodeEditor } from "./editor";
import type { ImportList } from "./import-list";
import type { Names } from "./names";

/** How a file names the others once all are converted. */
export interface Spelling {
  /** The specifier for the request at `index`. */
  ofRequest(index: number, loader: "import" | "require"): string;
  /** Whether the import takes `with { type: "json" }`. */
  needsJsonAttribute(index: number): boolean;
  /** What Node may add to the path on its command line to reach this file. */
  entryEndings: readonly string[];
}

/** What the steps that edit one file share. */
export interface FileEdit {
  module: Module;
  analysis: Analysis;
  editor: CodeEditor;
  names: Names;
  spelling: Spelling;
  /** Where the file will be. */
  destination: string;
  /** Expressions that have become a plain imported name. */
  imported: Map<Node, string>;
  /** Statements that an earlier step has removed or rewritten. */
  handled: Set<Node>;
  importList: ImportList;
  /** More imports, and then statements, to go before the file's own code. */
  header: { imports: string[]; statements: string[] };
  /** Statements to go after it. */
  footer: string[];
}

export function exportSpecifier(context: FileEdit, local: string, name: string): string {
  return local === name ? local : `${local} as ${context.editor.name(name)}`;
}

/** The ` from "…"` of the request at `index`. */
export function sourceText({ editor, spelling }: FileEdit, index: number): string {
  const attribute = spelling.needsJsonAttribute(index) ? ` with { type: ${editor.literal("json")} }` : "";
  return editor.literal(spelling.ofRequest(index, "import")) + attribute;
}
