// The shapes `value` and `variable`: the exports stay one value, which is the default export.
import type * as t from "@babel/types";
import { isIdentifierName } from "../../core/literals";
import { isPlainAssignment, isWritten, ownNameOf, parentOf, type Node } from "../analyse/ast";
import type { Replacement } from "../analyse/export-sites";
import { isAnonymous, type ExportMember } from "../analyse/members";
import { isModuleExports } from "../analyse/origins";
import { isPublic, servesRequire } from "../model";
import { type FileEdit } from "./context";
import {
  canBeDeclaration,
  claimObjectName,
  constantFor,
  exportDefault,
  exportForRequire,
  exportList,
  finishDeclaration,
  type ExportBinding,
} from "./export-list";

export function exportValue(context: FileEdit): void {
  const { analysis, editor, header, footer } = context;
  const { references, replacement, varies } = analysis.exports;
  if (replacement && context.handled.has(replacement.statement)) return;
  const offered = offeredNames(context);
  const known = offered.map((name) => ({ name, local: constantOfMember(context, analysis.exports.members.get(name)) }));
  const copied = known.filter(({ local }) => local === undefined).map(({ name }) => name);
  const listed = known.filter((item): item is ExportBinding => item.local !== undefined);

  let local: string | undefined;
  if (replacement) {
    const needsVariable = references.length > 0 || copied.length > 0 || servesRequire(context.module);
    local = rewriteReplacement(context, replacement, needsVariable);
    for (const node of references) editor.replaceExpression(node, local!);
  } else {
    local = claimObjectName(context, references);
    header.statements.push(
      `${references.some((node) => isModuleExports(node) && isWritten(node)) ? "let" : "const"} ${local} = {}`,
    );
    if (varies) rewriteVarying(context, local);
    else for (const node of references) editor.replaceExpression(node, local);
    footer.push(`export default ${local}`);
  }

  const source = varies ? `${local} ?? {}` : local;
  const copies = copied.map((name) => ({ name, local: context.names.claim([name]) }));
  const direct = copies.filter(({ name, local }) => name === local);
  const aliased = copies.filter(({ name, local }) => name !== local);
  if (direct.length > 0) footer.push(`export const ${editor.list(direct.map(({ name }) => name))} = ${source}`);
  if (aliased.length > 0)
    footer.push(
      `const ${editor.list(aliased.map(({ name, local }) => `${context.editor.name(name)}: ${local}`))} = ${source}`,
    );
  if (listed.length + aliased.length > 0) footer.push(exportList(context, [...listed, ...aliased]));
  exportForRequire(context, local!);
}

/** The names that importers ask for, and those that an importer from outside would expect. */
function offeredNames({ module, analysis }: FileEdit): string[] {
  const { members, varies } = analysis.exports;
  const isOpenToAll = isPublic(module) || module.wanted.has("*");
  function isOffered({ name, isHidden, facts, writes }: ExportMember): boolean {
    if (name === "prototype") return false;
    if (facts.isGetter) return facts.forwards !== undefined && !module.isCyclic;
    if (isHidden) return isPublic(module) && writes.length > 0 && !facts.live && isIdentifierName(name);
    return isOpenToAll || (isIdentifierName(name) && !varies && !facts.live);
  }
  const passesOn = module.facts.exports.sameAs !== undefined || module.facts.requests.some(({ star }) => star);
  const wanted = [...module.wanted].filter((name) => members.has(name) || !passesOn);
  const offered = module.offers === "object" && !isOpenToAll ? [] : [...members.values()].filter(isOffered);
  const names = new Set([...offered.map(({ name }) => name), ...wanted, ...module.missedNames]);
  return [...names].filter((name) => !["*", "default", "__esModule", "module.exports"].includes(name));
}

function constantOfMember(context: FileEdit, member: ExportMember | undefined): string | undefined {
  const { varies, facts } = context.analysis.exports;
  if (!member || varies || facts.open || member.facts.live) return undefined;
  const isCertain = member.writes.every((write) => parentOf(parentOf(parentOf(write))).type === "Program");
  return isCertain ? constantFor(context, member.value) : undefined;
}

/** Returns the variable that holds the value, if there is one. */
function rewriteReplacement(context: FileEdit, replacement: Replacement, needsVariable: boolean): string | undefined {
  const { analysis, editor, names, footer } = context;
  const { statement, chain, links, holder } = replacement;
  const { references } = analysis.exports;
  let value = chain;
  while (links.includes(value as t.AssignmentExpression)) value = (value as t.AssignmentExpression).right;
  const isParenthesised = links.some((link) => link.extra?.parenthesized);
  const unlink = (all: t.AssignmentExpression[]): void =>
    all.forEach((link) => editor.replace(link.start!, editor.outerStart(link.right), ""));

  if (holder) {
    unlink(links);
    const local = names.isVisibleAt(holder.name, references) ? holder.name : claimObjectName(context, references);
    if (local !== holder.name)
      editor.insert(editor.endOf(statement), `${editor.eol}const ${local} = ${holder.name}${editor.semi}`);
    footer.push(`export default ${local}`);
    return local;
  }
  if (isParenthesised) value = chain;
  unlink(links.filter((link) => link.start! >= value.start!));

  const constant = constantFor(context, value);
  const ownName = ownNameOf(value);
  const declared =
    ownName && canBeDeclaration(value, ownName) && names.isFree(ownName, references, value) ? ownName : undefined;
  const existing = constant !== undefined && names.isVisibleAt(constant, references) ? constant : declared;
  if (existing !== undefined || !needsVariable) {
    exportDefault(context, statement, value);
    return existing;
  }
  const local = claimObjectName(context, references);
  const keepsEmptyName = isAnonymous(value) && context.module.namesRead.has("");
  if (!keepsEmptyName && canBeDeclaration(value, local)) {
    editor.replace(statement.start!, value.start!, "export default ");
    finishDeclaration(context, value, local, editor.endOf(statement));
    return local;
  }
  editor.replace(statement.start!, editor.outerStart(value), `const ${local} = ${keepsEmptyName ? "(0, " : ""}`);
  if (keepsEmptyName) editor.insert(editor.outerEnd(value), ")");
  footer.push(`export default ${local}`);
  return local;
}

/** `module.exports`, `exports` and `this` start as one object, and each keeps its own value from there. */
function rewriteVarying(context: FileEdit, local: string): void {
  const { analysis, editor, names, header, module } = context;
  const groups = new Map<string, Node[]>([
    ["Identifier", []],
    ["ThisExpression", []],
  ]);
  for (const node of analysis.exports.references) {
    groups.get(node.type)?.push(node);
    if (isModuleExports(node)) editor.replaceExpression(node, local);
    const assignment = parentOf(node);
    if (!module.namesRead.has("") || !isPlainAssignment(assignment) || !isAnonymous(assignment.right)) continue;
    editor.insert(assignment.right.start!, "(0, ");
    editor.insert(assignment.right.end!, ")");
  }
  for (const nodes of [...groups.values()].filter((group) => group.length > 0)) {
    const alias = names.claim([nodes.some(isWritten) ? "exported" : "initialExports"], nodes);
    header.statements.push(`${nodes.some(isWritten) ? "let" : "const"} ${alias} = ${local}`);
    for (const node of nodes) editor.replaceExpression(node, alias);
  }
}
