import type { Program } from "@babel/types";
import { isDeclaration, isTypeScript, runtimeExtensionOf } from "../core/extensions";
import { lineEndOf } from "../core/positions";
import { isInModulePackage } from "../project/packages";
import { replaceableUses } from "../link/commonjs-names";
import { findReferences } from "../ast/references";
import { findMapComment } from "../edit/map-comment";
import { hasDefaultExport, hasModuleSyntax, usesCommonJs } from "../link/module-syntax";
import { locationInModule, LOCATIONS } from "../rewrite/shims";
import { parseCode } from "../scan/parse";
import type { SourceFile } from "../core/source-file";
import { editReference, type Edit } from "../edit/splice";
import type { RewriteOptions } from "./options";
import type { OutputTree } from "./tree";

/** The edits that are no specifiers: `__dirname`, `__filename`, and the exports that the options ask for. */
export function moduleEdits(
  tree: OutputTree,
  options: RewriteOptions,
  source: SourceFile,
  destination: string,
): Edit[] {
  const { text, file } = source;
  const mayChange = options.fillBlank || options.forceDefaultExport || text.includes("__");
  if (!mayChange || runtimeExtensionOf(destination) === ".cjs") return [];
  const isOn = (name: string): boolean => (name === "__dirname" ? options.dirnameVar : options.filenameVar) !== false;
  const locations = isDeclaration(file) ? [] : LOCATIONS.filter((name) => isOn(name) && text.includes(name));
  const mayBeBlank = options.fillBlank && !/^\s*(?:import|export)\b/.test(text);
  if (locations.length === 0 && !mayBeBlank && !options.forceDefaultExport) return [];

  const { program } = parseCode(text, { dialect: tree.dialectOf(file), file });
  const isBlank = program.body.length === 0;
  const isModule = isEsModule(tree, file, destination, program);
  const statements: string[] = [];
  // A declaration without imports or exports is global, and an export would hide all that it declares.
  const takesExports = isTypeScript(file) ? hasModuleSyntax(program) : isModule;
  if (options.fillBlank && isBlank) statements.push("export {};");
  if (
    options.forceDefaultExport &&
    (takesExports || statements.length > 0 || (isBlank && isModule)) &&
    !hasDefaultExport(program)
  ) {
    statements.push("export default undefined;");
  }
  const references = isModule && locations.length > 0 ? findReferences(program) : undefined;
  const edits = (references ? locations : []).flatMap((name) =>
    replaceableUses(references!, name).map((use) => editReference(text, use, locationInModule(name))),
  );
  return statements.length > 0 ? [...edits, append(text, statements)] : edits;
}

/** Whether Node will load the file, or what `tsc` makes of it, as an ES module. */
export function isEsModule(
  { fileSystem, tscOutput }: OutputTree,
  file: string,
  destination: string,
  program?: Program,
): boolean {
  const extension = runtimeExtensionOf(destination);
  if (extension === ".cjs") return false;
  const isScript = program !== undefined && !isTypeScript(file) && !hasModuleSyntax(program);
  if (isScript && usesCommonJs(program)) return false;
  if (extension === ".mjs") return true;
  const isDeclaredModule = isInModulePackage(fileSystem, file);
  if (!isTypeScript(file)) return isDeclaredModule || !isScript;
  const format = String(tscOutput.tsconfigOf(file)?.compilerOptions.module ?? "").toLowerCase();
  return /^(?:es|preserve)/.test(format) || (isDeclaredModule && !/^(?:commonjs|amd|umd|system)$/.test(format));
}

/** After the code, and before the source map's comment. */
function append(text: string, statements: readonly string[]): Edit {
  const at = findMapComment(text)?.commentStart ?? text.length;
  const lineEnd = lineEndOf(text);
  const separator = at === 0 || /[\n\r]/.test(text[at - 1]!) ? "" : lineEnd;
  return { start: at, end: at, text: separator + statements.join(lineEnd) + lineEnd };
}
