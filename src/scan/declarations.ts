// What a declaration file exports.
import type * as t from "@babel/types";
import { unlessRefused } from "../core/refusals";
import { identifiersOf, listedName } from "../ast/walk";
import { parseCode } from "./parse";

/** `export = name`. */
export interface Assignment {
  node: t.TSExportAssignment;
  /** What is declared under that name. */
  declarations: t.Node[];
  /** The members of the namespaces among them. */
  merged: string[];
  /** The specifier, if the name is an import of a whole module. */
  source?: string;
}

export interface DeclarationOutline {
  text: string;
  body: t.Statement[];
  isModule: boolean;
  assignment?: Assignment;
  /** The names that it exports explicitly. */
  exported: string[];
  /** Those that it exports only as long as it has no export list, `export *` or default. */
  implicit: string[];
}

/** Nothing if the text does not parse. */
export function outlineDeclaration(text: string, file: string): DeclarationOutline | undefined {
  const body = unlessRefused(() => parseCode(text, { dialect: "dts", file, attachComments: false }).program.body);
  if (!body) return undefined;
  const isModule = body.some(({ type }) => /^(?:Import|Export|TSExportAssignment|TSImportEquals)/.test(type));
  const node = body.find((statement) => statement.type === "TSExportAssignment");
  return { text, body, isModule, assignment: node && describeAssignment(node, body), ...exportsOf(body) };
}

function describeAssignment(node: t.TSExportAssignment, body: t.Statement[]): Assignment {
  const name = node.expression.type === "Identifier" ? node.expression.name : "";
  const declarations = body.map(withoutExport).filter((statement) => namesDeclaredBy(statement).includes(name));
  const merged = declarations.flatMap((declaration) => {
    if (declaration.type !== "TSModuleDeclaration" || !declaration.body) return [];
    if (declaration.body.type !== "TSModuleBlock") return namesDeclaredBy(declaration.body);
    const { exported, implicit } = exportsOf(declaration.body.body);
    return [...exported, ...implicit];
  });
  const source = body.map(wholeImportOf).find((found) => found?.local === name)?.source.value;
  return { node, declarations, merged: [...new Set(merged)].filter((member) => member !== "default"), source };
}

/** `import a = require("a")` or `import * as a from "a"`. */
export function wholeImportOf(node: t.Node): { local: string; source: t.StringLiteral } | undefined {
  if (node.type === "TSImportEqualsDeclaration" && node.moduleReference.type === "TSExternalModuleReference")
    return { local: node.id.name, source: node.moduleReference.expression };
  if (node.type !== "ImportDeclaration" || node.specifiers[0]?.type !== "ImportNamespaceSpecifier") return undefined;
  return { local: node.specifiers[0].local.name, source: node.source };
}

function exportsOf(body: t.Statement[]): Pick<DeclarationOutline, "exported" | "implicit"> {
  const [exported, implicit]: [string[], string[]] = [[], []];
  let isExplicit = false;
  for (const node of body) {
    if (node.type === "ExportDefaultDeclaration") exported.push("default");
    else if (node.type === "TSImportEqualsDeclaration") exported.push(...(node.isExport ? [node.id.name] : []));
    else if (node.type !== "ExportNamedDeclaration") implicit.push(...namesDeclaredBy(node));
    else
      exported.push(
        ...namesDeclaredBy(withoutExport(node)),
        ...node.specifiers.map((item) => listedName(item.exported)),
      );
    isExplicit ||=
      node.type === "ExportAllDeclaration" ||
      node.type === "TSExportAssignment" ||
      (node.type === "ExportNamedDeclaration" && !node.declaration) ||
      (node.type === "ExportDefaultDeclaration" && !/Declar/.test(node.declaration.type));
  }
  return { exported, implicit: isExplicit ? [] : [...new Set(implicit)].filter((name) => !exported.includes(name)) };
}

export function isTypeOnly(node: t.Node): node is t.TSInterfaceDeclaration | t.TSTypeAliasDeclaration {
  return node.type === "TSInterfaceDeclaration" || node.type === "TSTypeAliasDeclaration";
}

export function withoutExport(node: t.Node): t.Node {
  return (node.type === "ExportNamedDeclaration" && node.declaration) || node;
}

export function namesDeclaredBy(node: t.Node): string[] {
  if (node.type === "VariableDeclaration")
    return node.declarations.flatMap(({ id }) => identifiersOf(id).map(({ name }) => name));
  const isGlobal = node.type === "TSModuleDeclaration" && node.kind === "global";
  return "id" in node && node.id?.type === "Identifier" && !isGlobal && node.type !== "TSNamespaceExportDeclaration"
    ? [node.id.name]
    : [];
}
