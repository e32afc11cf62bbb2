// What the different shapes of exports have in common.
import type * as t from "@babel/types";
import { isClass, ownNameOf, parentOf, type Node } from "../analyse/ast";
import { isAnonymous } from "../analyse/members";
import { bindingOf, isConstant, type Binding } from "../analyse/scope";
import { servesRequire } from "../model";
import { exportSpecifier, type FileEdit } from "./context";
import { nameOfModule } from "./names";

/** An exported name, and the variable that holds its value. */
export interface ExportBinding {
  name: string;
  local: string;
}

/** A name for the exports object. */
export function claimObjectName({ module, names, analysis }: FileEdit, places: readonly Node[] = []): string {
  const name = nameOfModule(module.file, module.file);
  const isIndex = /[\\/]index\.\w+$/.test(module.file);
  const wishes = [isIndex || analysis.exports.members.has(name) ? [] : name, "api", `${name}Exports`].flat();
  return names.claim(wishes, places);
}

export function exportForRequire(context: FileEdit, local: string): void {
  if (servesRequire(context.module)) context.footer.push(exportList(context, [{ local, name: "module.exports" }]));
}

export function exportList(context: FileEdit, list: readonly ExportBinding[]): string {
  return `export ${context.editor.list(list.map(({ local, name }) => exportSpecifier(context, local, name)))}`;
}

/** Ends the file with an object of these exports, as its default. */
export function exportObject(context: FileEdit, list: readonly ExportBinding[]): void {
  const { editor, footer, module } = context;
  if (module.offers === "names") return;
  const object = editor.list(
    list.map(({ name, local }) => (name === local ? name : `${context.editor.name(name)}: ${local}`)),
  );
  if (!servesRequire(module)) return void footer.push(`export default ${object}`);
  const local = claimObjectName(context);
  footer.push(`const ${local} = ${object}`, `export default ${local}`);
  exportForRequire(context, local);
}

/** The top-level variable that always has this expression's value. */
export function constantFor({ imported, analysis }: FileEdit, node: Node | undefined): string | undefined {
  const binding = bindingOf(node);
  const isReady =
    binding?.scope === analysis.tree.top &&
    isConstant(binding) &&
    (binding.kind === "function" || binding.declarations[0]!.end! <= node!.start!);
  return (node && imported.get(node)) ?? (isReady ? binding.name : undefined);
}

/** The top-level statement that declares this variable and no other, if `export` can go before it. */
export function soleDeclarationOf({ handled, analysis }: FileEdit, binding: Binding | undefined): Node | undefined {
  const [declaration, ...more] = binding?.declarations ?? [];
  if (!declaration || more.length > 0) return undefined;
  const statement = declaration.type === "VariableDeclarator" ? parentOf(declaration) : declaration;
  if (
    statement.type === "VariableDeclaration" &&
    (statement.declarations.length > 1 || statement.declarations[0]!.id.type !== "Identifier")
  )
    return undefined;
  const isImport = analysis.requests.some(({ declarator }) => declarator === declaration);
  return parentOf(statement).type === "Program" && !handled.has(statement) && !isImport ? statement : undefined;
}

/** A function or class expression that reads the same as a declaration called `name`. */
export function canBeDeclaration(value: Node, name: string): value is t.FunctionExpression | t.ClassExpression {
  if ((value.type !== "FunctionExpression" && value.type !== "ClassExpression") || value.extra?.parenthesized)
    return false;
  return !value.id || value.id.name === name;
}

/** Gives a name to an expression that becomes a declaration, and drops the `;` after it. */
export function finishDeclaration(
  { editor }: FileEdit,
  value: t.FunctionExpression | t.ClassExpression,
  name: string | undefined,
  end: number,
): void {
  if (!value.id && name !== undefined) {
    const head = (isClass(value) ? /^class\b/ : /^(?:async\s+)?function\b(?:\s*\*)?[ \t]*/).exec(
      editor.text.slice(value.start!, value.body.start!),
    )![0];
    editor.replace(
      value.start!,
      value.start! + head.length,
      `${head.trimEnd()} ${name}${isClass(value) ? "" : editor.afterName}`,
    );
  }
  if (editor.text.slice(value.end!, end).trim() === ";") editor.replace(value.end!, end, "");
}

/** Makes `export default value` of a statement that ends with the value. */
export function exportDefault(context: FileEdit, statement: Node, value: Node): void {
  const { editor, module } = context;
  const start = editor.outerStart(value);
  const ownName = ownNameOf(value);
  const keepsEmptyName = isAnonymous(value) && module.namesRead.has("");
  const isDeclaration =
    !keepsEmptyName && canBeDeclaration(value, ownName ?? "") && (!ownName || context.names.isFree(ownName));
  // What starts like a declaration would be read as one.
  const isWrapped =
    keepsEmptyName ||
    (!isDeclaration && /^(?:class|function|async\s+function)\b/.test(editor.text.slice(start, start + 40)));
  editor.replace(statement.start!, start, `export default ${keepsEmptyName ? "(0, " : isWrapped ? "(" : ""}`);
  if (isWrapped) editor.insert(editor.outerEnd(value), ")");
  if (isDeclaration && ownName) context.names.claim([ownName]);
  if (isDeclaration) finishDeclaration(context, value, undefined, editor.endOf(statement));
}
