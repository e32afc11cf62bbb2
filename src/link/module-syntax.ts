import type { Program } from "@babel/types";
import { findReferences } from "../ast/references";
import { isModuleSyntax } from "../scan/ast/find-sites";
import { dottedName, listedName } from "../ast/walk";

export function hasModuleSyntax(program: Program): boolean {
  return program.body.some((statement) => isModuleSyntax(statement) && !statement.type.startsWith("TS"));
}

/** `export =` counts, since nothing can be exported beside it. */
export function hasDefaultExport(program: Program): boolean {
  return program.body.some((statement) => {
    if (statement.type !== "ExportNamedDeclaration")
      return /^(?:ExportDefaultDeclaration|TSExportAssignment)$/.test(statement.type);
    return statement.specifiers.some(({ exported }) => listedName(exported) === "default");
  });
}

/** Whether the file uses `require`, `exports` or `module.exports` without declaring them. */
export function usesCommonJs(program: Program): boolean {
  const { free } = findReferences(program);
  return (
    free("require").some(({ key }) => key === "callee") ||
    free("exports").some(({ key }) => key === "object") ||
    free("module").some(({ parent }) => dottedName(parent!.node) === "module.exports")
  );
}
