import { isFunction, parentOf } from "../analyse/ast";
import { scopeOf } from "../analyse/scope";
import { isNamespace } from "../decide/native";
import { sourceText, type FileEdit } from "./context";

/** Puts `await import()` in the place of a `require`, at the top level or in a test's callback. */
export function awaitImport(context: FileEdit, index: number): void {
  const { analysis, editor, module, handled } = context;
  const { call, value, facts } = analysis.requests[index]!;
  const { owner } = scopeOf(call);
  if (isFunction(owner) && !owner.async && !handled.has(owner)) editor.insert(owner.start!, "async ");
  if (isFunction(owner)) handled.add(owner);

  const loaded = `await import(${sourceText(context, index)})`;
  const holder = parentOf(call);
  const isWanted = isNamespace(module.targets[index]!) || facts.form === "bare";
  const statement = parentOf(value);
  if (facts.form === "bare" && statement.type === "ExpressionStatement")
    return editor.replace(statement.expression.start!, statement.expression.end!, loaded);
  if (holder.type === "VariableDeclarator" && (isWanted || holder.id.type === "Identifier")) {
    if (!isWanted && holder.id.type === "Identifier")
      editor.replace(holder.id.start!, holder.id.end!, editor.list([`default: ${holder.id.name}`]));
    return editor.replace(call.start!, call.end!, loaded);
  }
  let outer = holder;
  while (outer.start === call.start && outer.type !== "ExpressionStatement") outer = parentOf(outer);
  // Without semicolons, a parenthesis would continue the line above.
  const guard = outer.start === call.start && !editor.semi && "body" in parentOf(outer) ? ";" : "";
  editor.replace(call.start!, call.end!, `${guard}(${loaded})${isWanted ? "" : ".default"}`);
}
