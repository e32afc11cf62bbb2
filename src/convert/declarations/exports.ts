// The statements that give a declaration the exports of an ES module.
import type * as t from "@babel/types";
import { listedName } from "../../ast/walk";
import { isIdentifierName } from "../../core/literals";
import { escapeRegExp } from "../../core/words";
import { isVariableName } from "../../ast/names";
import type { Printer } from "../edit/printer";
import { isTypeOnly, namesDeclaredBy, withoutExport, type DeclarationOutline } from "../../scan/declarations";

export interface Exposed {
  /** The variable that holds what `export =` gave. */
  local: string;
  /** The types and values that were merged into it. */
  merged: readonly string[];
  properties: { names: string[]; isComplete: boolean };
  /** The names that the module has at run time. */
  values: readonly string[];
  servesRequire: boolean;
}

function bodyOfNamespace({ assignment }: DeclarationOutline): t.Statement[] {
  return assignment!.declarations.flatMap((node) =>
    node.type === "TSModuleDeclaration" && node.body?.type === "TSModuleBlock" ? node.body.body : [],
  );
}

/** The items of `export { a as b }` inside the namespace that the file assigns. */
function listedInNamespace(outline: DeclarationOutline): { name: string; local: string; isType: boolean }[] {
  return bodyOfNamespace(outline).flatMap((node) =>
    (node.type === "ExportNamedDeclaration" ? node.specifiers : []).flatMap((item) => {
      if (item.type !== "ExportSpecifier") return [];
      const isType = [node, item].some((one) => "exportKind" in one && one.exportKind === "type");
      return { name: listedName(item.exported), local: item.local.name, isType };
    }),
  );
}

/** The statements that export, as `name`, what the assigned namespace has as its `default`; none if it has none. */
export function exposeOwnDefault(outline: DeclarationOutline, name: string, printer: Printer): string[] {
  const { expression } = outline.assignment!.node;
  const local = listedInNamespace(outline).find((item) => item.name === "default")?.local;
  if (local === undefined || expression.type !== "Identifier") return [];
  const isInner = bodyOfNamespace(outline).some((node) => namesDeclaredBy(withoutExport(node)).includes(local));
  // An alias cannot end in `default`, so only a name from the top level keeps its type parameters.
  if (!isInner) return [`export ${printer.list([`${local} as ${name}`])}`];
  return [
    `export declare const ${name}: typeof ${expression.name}.default`,
    `export type ${name} = ${expression.name}.default`,
  ];
}

/** What has to follow `export default local`, for all that could be imported from `export =`. */
export function exposeAssignment(outline: DeclarationOutline, exposed: Exposed, printer: Printer): string[] {
  const { text, assignment, exported } = outline;
  const { local, merged, properties, values, servesRequire } = exposed;
  const names = new Set([...merged, ...properties.names, ...values]);
  const lines: string[] = [];
  const listed = servesRequire ? [`${local} as ${printer.literal("module.exports")}`] : [];
  const namespaces = assignment!.declarations.filter((node) => node.type === "TSModuleDeclaration");
  const plainTypes = bodyOfNamespace(outline)
    .map(withoutExport)
    .flatMap((node) => (isTypeOnly(node) && !node.typeParameters ? node.id.name : []));
  const outside = namespaces
    .reduceRight((rest, { start, end }) => rest.slice(0, start!) + rest.slice(end!), text)
    .replace(/\/\*[^]*?\*\//g, "");
  const isMentioned = (name: string): boolean =>
    new RegExp(`(?<![\\w$.])${escapeRegExp(name)}(?![\\w$])`).test(outside);

  /** A new name at the top level must not hide one that the file uses there. */
  function declare(name: string, statementsFor: (variable: string) => string[]): void {
    if (isVariableName(name) && !isMentioned(name) && name !== local)
      return void lines.push(...statementsFor(name).map((statement) => `export ${statement}`));
    let alias = `_${name}`;
    while (isMentioned(alias) || names.has(alias)) alias = `_${alias}`;
    lines.push(...statementsFor(alias));
    listed.push(`${alias} as ${name}`);
  }

  const listedTypes = listedInNamespace(outline).filter(({ isType, local }) => isType && isMentioned(local));
  for (const name of names) {
    if (!isIdentifierName(name) || name === "default" || exported.includes(name)) continue;
    const isMerged = merged.includes(name);
    const isKnown = properties.names.includes(name);
    const type = isKnown
      ? `typeof ${local}.${name}`
      : `typeof ${local} extends ${printer.list([`${name}: infer Value`])} ? Value : never`;
    const asValue = (variable: string): string => `declare const ${variable}: ${type}`;
    const asType = listedTypes.find((item) => item.name === name);
    // An alias cannot refer to what is exported as a type only.
    if (asType)
      lines.push(`export type ${printer.list([asType.local === name ? name : `${asType.local} as ${name}`])}`);
    // An alias cannot stand beside a variable of its name.
    else if (isKnown && plainTypes.includes(name))
      declare(name, (variable) => [`type ${variable} = ${local}.${name}`, asValue(variable)]);
    else if (isMerged) declare(name, (variable) => [`import ${variable} = ${local}.${name}`]);
    else if (isKnown || !properties.isComplete) declare(name, (variable) => [asValue(variable)]);
  }
  return listed.length > 0 ? [...lines, `export ${printer.list(listed)}`] : lines;
}
