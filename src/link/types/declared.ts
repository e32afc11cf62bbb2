// What a declaration promises to be there at run time.
import type * as t from "@babel/types";
import { keyOf } from "../../ast/nodes";
import { listedName } from "../../ast/walk";
import { extensionOf, runtimeExtensionOf } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { parentOf, resolveFrom } from "../../core/paths";
import { isRelative } from "../../core/specifiers";
import { escapeRegExp } from "../../core/words";
import type { FileSystem } from "../../fs/file-system";
import { createExportResolver, type ExportEntries } from "../../node/resolve-export";
import { isInModulePackage } from "../../project/packages";
import { importedNameOf, importedNames } from "../../scan/ast/exports";
import { isTypeOnly, namesDeclaredBy, outlineDeclaration, wholeImportOf, withoutExport } from "../../scan/declarations";
import type { Assignment, DeclarationOutline } from "../../scan/declarations";
import { reachableFrom } from "../module-graph";
import { findTypes } from "./lookup";

/** A `callable` is a function or a class. A `type` leaves nothing at run time. */
export type DeclaredKind = "callable" | "value" | "type";

export interface DeclaredExports {
  /** All that may be values, `default` among them. Most are found without a parse, so some may be no export at all. */
  names: ReadonlySet<string>;
  /** What is no export, or comes from another package, counts as a type. */
  kindOf(name: string): DeclaredKind;
  /** What `export =` names, if there is one. */
  assigned?: DeclaredKind;
  isModule(): boolean;
}

const EXPORT =
  /\bexport\s*(?:(?:declare\s+)?(?:abstract\s+)?(?:function|class|const|let|var|enum|namespace)\s+([\w$]+)|\{([^}]*)\}|default\b)/g;
const EXPORT_ALL = /\bexport\s*\*\s*from\s*["']([^"']*)/g;
const EXPORT_LIST = /^export \{([^}]*)\}(?: from ["']([^"']*))?/gm;
const DECLARES = "interface|type|function|class|const|let|var|enum|namespace|module|import";
const MOST_STEPS = 10;
const EXPORT_ASSIGNMENT = /\bexport\s*=/;

/** Stands for the value of `export =` among the names of a declaration. */
const WHOLE = "=";

/** The format that TypeScript takes a declaration or a source for. It does not look at the syntax. */
export function formatOfTypes(fileSystem: FileSystem, file: string): "module" | "commonjs" {
  const extension = runtimeExtensionOf(file);
  return extension === ".mjs" || (extension === ".js" && isInModulePackage(fileSystem, file)) ? "module" : "commonjs";
}

/** Returns a function that reads a declaration. It parses only the files that a question needs. */
export function createDeclarationReader(fileSystem: FileSystem): (file: string) => DeclaredExports {
  const outlines = new Map<string, DeclarationOutline | undefined>();
  const entries = new Map<string, ExportEntries | undefined>();
  const lists = new Map<string, ReturnType<typeof readLists>>();
  const outlineOf = (file: string): DeclarationOutline | undefined =>
    cached(outlines, file, () =>
      extensionOf(file).startsWith(".d.") ? outlineDeclaration(fileSystem.readText(file) ?? "", file) : undefined,
    );
  const targetOf = (specifier: string, importer: string): string | undefined =>
    isRelative(specifier) ? findTypes(fileSystem, resolveFrom(parentOf(importer), specifier), "require") : undefined;

  function readEntries(file: string): ExportEntries | undefined {
    const outline = outlineOf(file);
    if (!outline?.assignment) return outline && toEntries(outline.body, (specifier) => targetOf(specifier, file));
    const { source } = outline.assignment;
    const stars = source === undefined ? [] : [targetOf(source, file)];
    const own = membersOf(outline.assignment, outline.body, (name) => typesNamed(name, file));
    return { own: own.set(WHOLE, kindOfAll(outline.assignment.declarations)), indirect: new Map(), stars };
  }

  /** The bodies of the interfaces or the alias that a name means in a file. One import is followed. */
  function typesNamed(name: string, file: string): t.Node[] {
    const declaredIn = (place: string | undefined, wanted: string): t.Node[] =>
      ((place && outlineOf(place)?.body) || [])
        .map(withoutExport)
        .filter(isTypeOnly)
        .flatMap((node) => (node.id.name !== wanted ? [] : "body" in node ? node.body : node.typeAnnotation));
    const imported = outlineOf(file)!.body.flatMap((node) =>
      node.type === "ImportDeclaration"
        ? node.specifiers
            .map(importedNameOf)
            .flatMap((one) => (one.alias === name ? declaredIn(targetOf(node.source.value, file), one.name) : []))
        : [],
    );
    return [...declaredIn(file, name), ...imported];
  }

  const resolver = createExportResolver((file) => cached(entries, file, readEntries));
  const textOf = (file: string): string => fileSystem.readText(file) ?? "";
  const starsOf = (file: string): string[] =>
    [...textOf(file).matchAll(EXPORT_ALL)].flatMap(([, specifier]) => targetOf(specifier!, file) ?? []);

  function namesIn(file: string): string[] {
    if (EXPORT_ASSIGNMENT.test(textOf(file))) return [...resolver.namesOf(file).names];
    return [...textOf(file).matchAll(EXPORT)].flatMap(([, name, list]) =>
      list === undefined ? (name ?? "default") : (list.match(/[\w$]+(?=\s*(?:,|$))/g) ?? []),
    );
  }

  const listsOf = (file: string): ReturnType<typeof readLists> => cached(lists, file, () => readLists(textOf(file)));

  /** An index often passes types on as if they were values. This spares a parse of each file that declares one. */
  function isPlainType(file: string, name: string, depth = 0): boolean {
    const listed = listsOf(file).get(name);
    const target = listed?.specifier === undefined ? undefined : targetOf(listed.specifier, file);
    if (listed) return target !== undefined && depth < MOST_STEPS && isPlainType(target, listed.name, depth + 1);
    const declarations = new RegExp(
      String.raw`(^export (?:declare )?)?\b(${DECLARES})\s+${escapeRegExp(name)}(?![\w$])`,
      "gm",
    );
    const found = [...textOf(file).matchAll(declarations)];
    return (
      found.some(([, exported]) => exported) && found.every(([, , word]) => word === "interface" || word === "type")
    );
  }

  function kindIn(file: string, name: string): DeclaredKind {
    const found = resolver.resolve(file, name);
    return typeof found === "object" ? (found.local as DeclaredKind) : "type";
  }

  return (file) => {
    const names = new Set([...reachableFrom([file], starsOf)].flatMap(namesIn));
    const isAssigned = EXPORT_ASSIGNMENT.test(textOf(file)) && outlineOf(file)?.assignment;
    names.delete(WHOLE);
    return {
      names,
      kindOf: (name) => (names.has(name) && !isPlainType(file, name) ? kindIn(file, name) : "type"),
      assigned: isAssigned ? kindIn(file, WHOLE) : undefined,
      isModule: () => outlineOf(file)?.isModule === true,
    };
  };
}

/** Where each name in an export list comes from. */
function readLists(text: string): Map<string, { name: string; specifier?: string }> {
  const items = [...text.matchAll(EXPORT_LIST)].flatMap(([, list, specifier]) =>
    [...list!.matchAll(/([\w$]+)(?: as ([\w$]+))?\s*(?:,|$)/g)].map(
      ([, name, alias = name]) => [alias!, { name: name!, specifier }] as const,
    ),
  );
  return new Map(items);
}

/** In place of its variable, each own export has its kind. */
function toEntries(body: readonly t.Statement[], targetOf: (specifier: string) => string | undefined): ExportEntries {
  const own = new Map<string, DeclaredKind>();
  const indirect = new Map<string, { from: string | undefined; name: string }>();
  const stars: (string | undefined)[] = [];
  const declared = new Map<string, t.Node[]>();
  const imported = new Map<string, { from: string | undefined; name: string }>();
  for (const node of body) {
    const declaration = node.type === "ExportDefaultDeclaration" ? node.declaration : withoutExport(node);
    for (const name of namesDeclaredBy(declaration)) cached(declared, name, () => []).push(declaration);
    const whole = node.type === "TSImportEqualsDeclaration" && node.importKind !== "type" && wholeImportOf(node);
    if (whole) imported.set(whole.local, { from: targetOf(whole.source.value), name: WHOLE });
    if (node.type === "ImportDeclaration" && node.importKind !== "type")
      for (const { name, alias } of importedNames(node)!)
        imported.set(alias, { from: targetOf(node.source.value), name });
  }

  function addLocal(name: string, local: string): void {
    if (imported.has(local)) indirect.set(name, imported.get(local)!);
    else own.set(name, kindOfAll(declared.get(local) ?? []));
  }

  for (const node of body) {
    if (node.type === "ExportAllDeclaration" && node.exportKind !== "type") stars.push(targetOf(node.source.value));
    if (node.type === "ExportDefaultDeclaration") {
      if (node.declaration.type === "Identifier") addLocal("default", node.declaration.name);
      else if (own.get("default") !== "callable") own.set("default", kindOf(node.declaration));
    }
    if (node.type !== "ExportNamedDeclaration") continue;
    for (const name of namesDeclaredBy(withoutExport(node))) addLocal(name, name);
    // A type hides a value of its name that an `export *` would give.
    for (const { exported } of node.specifiers) own.set(listedName(exported), "type");
    for (const { name, alias } of node.exportKind === "type" ? [] : importedNames(node)!) {
      own.delete(alias);
      if (node.source) indirect.set(alias, { from: targetOf(node.source.value), name });
      else addLocal(alias, name);
    }
  }
  return { own, indirect, stars };
}

/** What TypeScript lets users import by name from `export =`: the members of a namespace, and an object's properties. */
function membersOf(
  { declarations }: Assignment,
  body: readonly t.Statement[],
  typesNamed: (name: string) => t.Node[],
): Map<string, DeclaredKind> {
  const members = new Map<string, DeclaredKind>();
  const types = new Set(declarations.flatMap((node) => (node.type === "VariableDeclaration" ? typesOf(node) : [])));
  for (const type of types) {
    if (type.type === "TSIntersectionType") type.types.forEach((part) => types.add(part));
    if (type.type === "TSTypeReference" && type.typeName.type === "Identifier")
      typesNamed(type.typeName.name).forEach((named) => types.add(named));
    for (const member of type.type === "TSTypeLiteral"
      ? type.members
      : type.type === "TSInterfaceBody"
        ? type.body
        : [])
      if (keyOf(member) !== undefined && !("optional" in member && member.optional))
        members.set(keyOf(member)!, "value");
  }
  for (const [name, kind] of declarations.flatMap((node) => [...namespaceMembers(node, body)])) members.set(name, kind);
  for (const name of ["default", "prototype"]) members.delete(name);
  return members;
}

function typesOf({ declarations }: t.VariableDeclaration): t.Node[] {
  return declarations.flatMap(({ id }) =>
    id.type === "Identifier" && id.typeAnnotation?.type === "TSTypeAnnotation" ? id.typeAnnotation.typeAnnotation : [],
  );
}

/** `outer` holds what an export list may name besides. A namespace with no such list exports all that it declares. */
function namespaceMembers(node: t.Node, outer: readonly t.Statement[] = []): Map<string, DeclaredKind> {
  if (node.type !== "TSModuleDeclaration" || !node.body) return new Map();
  if (node.body.type !== "TSModuleBlock")
    return new Map(namesDeclaredBy(node.body).map((id) => [id, kindOf(node.body!)]));
  const { body } = node.body;
  const hasList = body.some((member) => member.type === "ExportNamedDeclaration" && !member.declaration);
  const exported = body.map((member) =>
    hasList || member.type === "ExportNamedDeclaration"
      ? member
      : ({ type: "ExportNamedDeclaration", declaration: member, specifiers: [] } as t.Statement),
  );
  const context = outer
    .map(withoutExport)
    .filter((other) => other !== node && /Declar/.test(other.type)) as t.Statement[];
  return toEntries([...(hasList ? context : []), ...exported], () => undefined).own as Map<string, DeclaredKind>;
}

function kindOfAll(declarations: readonly t.Node[]): DeclaredKind {
  const kinds = declarations.map(kindOf);
  return kinds.includes("callable") ? "callable" : kinds.includes("value") ? "value" : "type";
}

function kindOf(node: t.Node): DeclaredKind {
  if (/^(?:TSDeclareFunction|FunctionDeclaration|ClassDeclaration)$/.test(node.type)) return "callable";
  if (node.type === "TSEnumDeclaration") return node.const ? "type" : "value";
  if (node.type === "TSModuleDeclaration")
    return [...namespaceMembers(node).values()].every((kind) => kind === "type") ? "type" : "value";
  if (node.type !== "VariableDeclaration")
    return isTypeOnly(node) || node.type === "TSImportEqualsDeclaration" ? "type" : "value";
  const [type] = typesOf(node);
  // Such a symbol usually only brands a type.
  if (type?.type === "TSTypeOperator" && type.operator === "unique") return "type";
  return type?.type === "TSFunctionType" ? "callable" : "value";
}
