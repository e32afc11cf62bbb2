// TypeScript lets each property of the value in `export =` be imported by name.
import type * as t from "@babel/types";
import { takenName } from "../../ast/walk";
import { keyOf } from "../analyse/ast";
import { isTypeOnly, namesDeclaredBy, withoutExport, type Assignment } from "../../scan/declarations";

/** The statements in which a name is looked up, from the innermost namespace to the file. */
interface Place {
  scopes: t.Statement[][];
  file: string;
}

/** The declaration file that a specifier leads to. */
export type DeclarationLoader = (specifier: string, importer: string) => Place | undefined;

/** The properties that the package itself declares. Those of a variable may have more from elsewhere. */
export function propertiesOf(
  { declarations }: Assignment,
  start: Place,
  load: DeclarationLoader,
): { names: string[]; isComplete: boolean } {
  const variable = declarations.find((node) => node.type === "VariableDeclaration");
  const annotation = (variable?.declarations[0]!.id as t.Identifier | undefined)?.typeAnnotation;
  if (annotation?.type !== "TSTypeAnnotation") {
    const members = declarations.flatMap((node) => (node.type === "ClassDeclaration" ? node.body.body : []));
    const isPublic = (member: t.Node): boolean =>
      "static" in member && !!member.static && !/^pr/.test(("accessibility" in member && member.accessibility) || "");
    return { names: members.filter(isPublic).flatMap((member) => keyOf(member) ?? []), isComplete: true };
  }

  const names = new Set<string>();
  const seen = new Set<t.Node>();
  function visit(node: t.Node, place: Place): void {
    if (seen.has(node)) return;
    seen.add(node);
    const members =
      node.type === "TSTypeLiteral" ? node.members : node.type === "TSInterfaceDeclaration" ? node.body.body : [];
    for (const name of members.flatMap((member) => keyOf(member) ?? [])) names.add(name);
    if (node.type === "TSIntersectionType") for (const part of node.types) visit(part, place);
    if (node.type === "TSTypeAliasDeclaration") visit(node.typeAnnotation, place);
    const references =
      node.type === "TSTypeReference"
        ? [node.typeName]
        : node.type === "TSInterfaceDeclaration"
          ? (node.extends ?? []).map(({ expression }) => expression)
          : [];
    for (const type of references.flatMap((reference) => typesAt(pathOf(reference), place, load)))
      visit(type.node, type.place);
  }
  visit(annotation.typeAnnotation, start);
  return { names: [...names], isComplete: false };
}

function pathOf(name: t.Node): string[] {
  return name.type === "Identifier"
    ? [name.name]
    : name.type === "TSQualifiedName"
      ? [...pathOf(name.left), name.right.name]
      : [];
}

/** The interfaces and aliases at a dotted name, in the innermost scope that has it. */
function typesAt(
  [first, ...rest]: string[],
  place: Place,
  load: DeclarationLoader,
  depth = 0,
): { node: t.Node; place: Place }[] {
  const [body, ...outer] = place.scopes;
  if (!body || depth > 16) return [];
  const found = body.map(withoutExport).flatMap((node) => {
    const specifier =
      node.type === "ImportDeclaration" ? node.specifiers.find(({ local }) => local.name === first) : undefined;
    const source = specifier && load((node as t.ImportDeclaration).source.value, place.file);
    if (source) return typesAt([takenName(specifier) ?? [], rest].flat(), source, load, depth + 1);
    if (!namesDeclaredBy(node).includes(first!)) return [];
    if (node.type === "TSModuleDeclaration" && node.body?.type === "TSModuleBlock" && rest.length > 0)
      return typesAt(rest, { ...place, scopes: [node.body.body, ...place.scopes] }, load, depth + 1);
    return isTypeOnly(node) && rest.length === 0 ? { node, place } : [];
  });
  return found.length > 0 ? found : typesAt([first!, ...rest], { ...place, scopes: outer }, load, depth);
}
