import type { Program } from "@babel/types";
import { createBindingFinder } from "../ast/bindings";
import { isModuleSyntax } from "../scan/ast/find-sites";
import { dottedName, listedName, walk } from "../ast/walk";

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
  const findBinding = createBindingFinder();
  let found = false;
  walk(program, (trail) => {
    const { node } = trail;
    const name =
      node.type === "CallExpression"
        ? dottedName(node.callee)
        : node.type === "MemberExpression"
          ? dottedName(node)
          : undefined;
    const root = /^(require)$|^(exports)\.|^(module)\.exports/
      .exec(name ?? "")
      ?.slice(1)
      .find(Boolean);
    found ||= root !== undefined && !findBinding(root, trail);
  });
  return found;
}
