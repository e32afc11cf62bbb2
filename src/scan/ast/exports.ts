import type * as t from "@babel/types";
import type { ImportedName, OwnExport } from "../../core/sites";
import { identifiersOf, listedName, takenName } from "../../ast/walk";

export type RequestStatement =
  t.ImportDeclaration | t.ExportAllDeclaration | (t.ExportNamedDeclaration & { source: t.StringLiteral });

/** Whether a statement is an `import` or an `export … from`. */
export function isRequest(statement: t.Node): statement is RequestStatement {
  return "source" in statement && Boolean(statement.source);
}

/** Nothing for `export *`. */
export function importedNames(
  node: t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration,
): ImportedName[] | undefined {
  if (node.type === "ExportAllDeclaration") return undefined;
  return node.specifiers.filter(isValue).map(importedNameOf);
}

export function importedNameOf(specifier: t.ModuleSpecifier): ImportedName {
  return {
    name: takenName(specifier) ?? (specifier.type.endsWith("NamespaceSpecifier") ? "*" : "default"),
    alias: listedName("exported" in specifier ? specifier.exported : specifier.local),
  };
}

function isValue(specifier: t.ModuleSpecifier): boolean {
  const { importKind, exportKind } = specifier as { importKind?: string | null; exportKind?: string | null };
  return (importKind ?? exportKind ?? "value") === "value";
}

/** What a module exports without `from`. */
export function ownExports(program: t.Program): OwnExport[] {
  return program.body.flatMap((node): OwnExport[] => {
    if (node.type === "ExportDefaultDeclaration") return [{ name: "default", local: "default" }];
    if (node.type !== "ExportNamedDeclaration" || node.source) return [];
    const { declaration } = node;
    if (!declaration)
      return node.specifiers.map(importedNameOf).map(({ name, alias }) => ({ name: alias, local: name }));
    const patterns =
      declaration.type === "VariableDeclaration"
        ? declaration.declarations.map(({ id }) => id)
        : [(declaration as { id?: t.Node }).id];
    return patterns.flatMap(identifiersOf).map(({ name }) => ({ name, local: name }));
  });
}

/** Every name that the module spells out; and whether it also has an `export *`. */
export function listExports(program: t.Program): { names: string[]; hasStar: boolean } {
  const passedOn = program.body.flatMap((statement) =>
    statement.type === "ExportNamedDeclaration" && statement.source ? importedNames(statement)! : [],
  );
  return {
    names: [...ownExports(program).map(({ name }) => name), ...passedOn.map(({ alias }) => alias)],
    hasStar: program.body.some(({ type }) => type === "ExportAllDeclaration"),
  };
}
