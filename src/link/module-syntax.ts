import type { Program } from "@babel/types";
import { findReferences } from "../ast/references";
import { listExports } from "../scan/ast/exports";
import { isModuleSyntax } from "../scan/ast/find-sites";
import { dottedName } from "../ast/walk";

export function hasModuleSyntax(program: Program): boolean {
  return program.body.some((statement) => isModuleSyntax(statement) && !statement.type.startsWith("TS"));
}

/** `export =` counts, since nothing can be exported beside it. */
export function hasDefaultExport(program: Program): boolean {
  return (
    listExports(program).names.includes("default") || program.body.some(({ type }) => type === "TSExportAssignment")
  );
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
