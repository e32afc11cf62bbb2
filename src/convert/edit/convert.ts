import type { Edit } from "../../edit/splice";
import type { Analysis } from "../analyse/analyse";
import type { Style } from "../analyse/style";
import type { Module } from "../model";
import type { FileEdit, Spelling } from "./context";
import { createEditor } from "./editor";
import { exportObject } from "./export-list";
import { createImportList } from "./import-list";
import { rewriteRequests } from "./imports";
import { canSplitLiteral, splitLiteral } from "./literal-exports";
import { exportNames } from "./named-exports";
import { createNames } from "./names";
import { placeImports } from "./placement";
import { removeScaffolding, rewriteRuntime } from "./runtime";
import { exportValue } from "./value-exports";

export interface FileConversion {
  module: Module;
  analysis: Analysis;
  spelling: Spelling;
  destination: string;
  /** The project's, for what the file itself does not show. */
  style: Style;
  /** Changes to the other mentions of renamed files. */
  linkEdits: readonly Edit[];
}

/** Carries out the decisions on one file, and returns its text as an ES module. */
export function convertText({ linkEdits, style, ...conversion }: FileConversion): string {
  const { analysis } = conversion;
  const editor = createEditor(analysis, style);
  const context: FileEdit = {
    ...conversion,
    editor,
    names: createNames(analysis.tree),
    imported: new Map(),
    handled: new Set(),
    importList: createImportList(editor),
    header: { imports: [], statements: [] },
    footer: [],
  };
  for (const { start, end, text } of linkEdits) editor.replace(start, end, text);
  removeScaffolding(context);
  const imports = rewriteRequests(context);
  rewriteRuntime(context);
  context.importList.write();
  const writeHeaderAndFooter = placeImports(context, imports);
  if (analysis.facts.syntax !== "module") rewriteExports(context);
  writeHeaderAndFooter();
  return editor.finish();
}

function rewriteExports(context: FileEdit): void {
  const { shape, wanted, required } = context.module;
  if (shape === "none") {
    if (wanted.has("default") || required) exportObject(context, []);
  } else if (shape === "names") exportNames(context);
  else if (shape === "literal" && canSplitLiteral(context)) splitLiteral(context);
  else exportValue(context);
}
