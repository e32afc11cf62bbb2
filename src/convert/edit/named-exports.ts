// The shape `names`: each `exports.name` becomes a variable.
import path from "node:path";
import type * as t from "@babel/types";
import { isIdentifierName } from "../../core/literals";
import { encodeUrlPath } from "../../core/specifiers";
import { assignedValue, ownNameOf, parentOf, type Access, type Node } from "../analyse/ast";
import type { ExportMember } from "../analyse/members";
import { isPublic } from "../model";
import type { FileEdit } from "./context";
import {
  canBeDeclaration,
  exportDefault,
  exportList,
  exportObject,
  finishDeclaration,
  soleDeclarationOf,
  type ExportBinding,
} from "./export-list";
import { isUnused, replaceByVariable } from "./imports";

export function exportNames(context: FileEdit): void {
  const { module, analysis, editor, footer } = context;
  const all: ExportBinding[] = [];
  const listed: ExportBinding[] = [];
  const defined = new Map<Node, string>();

  for (const member of analysis.exports.members.values()) {
    const { name, definition } = member;
    if (member.getter) {
      copyForwarded(context, member, listed);
      continue;
    }
    const isExported = module.native || (name !== "default" && isOffered(context, name));
    const list = (local: string): void => void (isExported && listed.push({ name, local }));
    let local: string;
    if (member.sourceVariable) {
      local = member.sourceVariable.name;
      if (!exportSourceVariable(context, member, isExported)) list(local);
    } else if (definition && defined.has(definition)) {
      list((local = defined.get(definition)!));
    } else {
      const declared = definition ? declare(context, member, definition) : declareEmpty(context, member);
      local = declared.local;
      if (definition) defined.set(definition, local);
      if (!declared.isExported) list(local);
    }
    const isRewritten = (access: Node): boolean =>
      !member.sourceVariable && !(definition && access === member.writes[0]);
    for (const access of [...member.reads, ...member.writes.filter(isRewritten)])
      replaceByVariable(context, access, local);
    all.push({ name, local });
  }

  if (listed.length > 0) footer.push(exportList(context, listed));
  if (!module.native) return exportObject(context, all);
  // Node gave importers of the CommonJS file its exports object as their default.
  if (isPublic(module) && !analysis.exports.members.has("default"))
    footer.push(`export * as default from ${editor.literal(`./${encodeUrlPath(path.basename(context.destination))}`)}`);
  else if (analysis.exports.members.size === 0 && analysis.requests.length === 0) footer.push("export {}");
}

/** An application's module that is imported as an object has only the names that an ES module asked for already. */
function isOffered({ module: { offers, wanted } }: FileEdit, name: string): boolean {
  return offers !== "object" || wanted.has(name) || wanted.has("*");
}

/** A re-export of something that has no named export. It goes last, since a getter may stand before its source. */
function copyForwarded(context: FileEdit, { name, getter, facts }: ExportMember, listed: ExportBinding[]): void {
  const { editor, names, handled, imported, footer } = context;
  const { statement, returned } = getter!;
  if (handled.has(statement)) return;
  const { object } = returned as Access;
  const key = facts.forwards!.name;
  const source = imported.get(object) ?? editor.text.slice(object.start!, object.end!);
  const local = names.claim([name]);
  editor.remove(statement);
  footer.push(
    `${local === name ? "export " : ""}const ${local} = ${source}${isIdentifierName(key) ? `.${key}` : `[${editor.literal(key)}]`}`,
  );
  if (local !== name) listed.push({ name, local });
}

/** Removes the assignments that copy a variable to the exports, and tells whether the variable is now exported. */
function exportSourceVariable(
  context: FileEdit,
  { name, sourceVariable, writes, reads }: ExportMember,
  isExported: boolean,
): boolean {
  const { editor, module, handled } = context;
  const declaration = isExported ? soleDeclarationOf(context, sourceVariable) : undefined;
  const [only] = writes.map(parentOf) as t.AssignmentExpression[];
  const holder = parentOf(only!);
  if (name === "default" && declaration && writes.length === 1 && reads.length === 0) {
    const isTemporary = holder.type === "VariableDeclarator" && isUnused(holder.id);
    const isPlain =
      holder.type === "ExpressionStatement" &&
      sourceVariable!.writes.length === 0 &&
      sourceVariable!.kind !== "function" &&
      parentOf(holder).type === "Program";
    if (isTemporary || isPlain) {
      exportDefault(context, isTemporary ? declaration : holder, only!.right);
      return true;
    }
  }

  // A statement that has a comment of its own stays, as the export.
  const isCommented =
    holder.type === "ExpressionStatement" &&
    parentOf(holder).type === "Program" &&
    editor.startWithComments(holder) < holder.start!;
  if (isExported && !module.native && isCommented && only!.right.type === "Identifier") {
    editor.replace(only!.start!, only!.end!, exportList(context, [{ name, local: sourceVariable!.name }]));
    return true;
  }
  for (const assignment of writes.map(parentOf) as t.AssignmentExpression[]) {
    const statement = parentOf(assignment);
    if (statement.type === "ExpressionStatement" && assignment.right.type === "Identifier") editor.remove(statement);
    else editor.replace(assignment.start!, editor.outerStart(assignment.right), "");
  }
  const prefix =
    name === sourceVariable!.name
      ? "export "
      : name === "default" && sourceVariable!.kind === "function"
        ? "export default "
        : undefined;
  if (!declaration || !prefix) return false;
  handled.add(declaration);
  editor.replace(declaration.start!, declaration.start! + 1, prefix + editor.text[declaration.start!]);
  return true;
}

interface Declared {
  local: string;
  isExported: boolean;
}

function declare(context: FileEdit, { name, reads, writes }: ExportMember, statement: t.ExpressionStatement): Declared {
  const { editor, names, module } = context;
  const value = assignedValue(statement.expression);
  const places = [...reads, ...writes];
  const isConstant = writes.length === 1;
  const isSingle = (statement.expression as t.AssignmentExpression).right === value;
  const imported = context.imported.get(value);
  if (isConstant && imported !== undefined && names.isVisibleAt(imported, places) && !module.native) {
    const isInPlace = isSingle && name !== "default" && isOffered(context, name);
    if (isInPlace)
      editor.replace(
        statement.start!,
        editor.outerEnd(statement.expression),
        exportList(context, [{ name, local: imported }]),
      );
    else editor.remove(statement);
    return { local: imported, isExported: isInPlace };
  }
  if (name === "default" && module.native && places.length === 1 && isSingle) {
    exportDefault(context, statement, value);
    return { local: name, isExported: true };
  }

  const ownName = names.isFree(name, places, value) ? [] : (ownNameOf(value) ?? []);
  const local = names.claim([name, ownName].flat(), places, isConstant ? value : undefined);
  const prefix = local === name && isOffered(context, name) ? "export " : "";
  if (isConstant && canBeDeclaration(value, local)) {
    editor.replace(statement.start!, value.start!, prefix);
    finishDeclaration(context, value, local, editor.endOf(statement));
  } else {
    const start = editor.outerStart(value);
    const gap = /=(\s*)$/.exec(editor.text.slice(statement.start!, start))?.[1] || " ";
    editor.replace(statement.start!, start, `${prefix}${isConstant ? "const" : "let"} ${local} =${gap}`);
  }
  return { local, isExported: local === name };
}

/** A compiled export that is assigned later, or never. */
function declareEmpty({ names, header }: FileEdit, { name, reads, writes }: ExportMember): Declared {
  const local = names.claim([name], [...reads, ...writes]);
  header.statements.push(`${local === name ? "export " : ""}let ${local}`);
  return { local, isExported: local === name };
}
