// TypeScript as Node runs it: with its types blanked out, and nothing compiled.
import type * as t from "@babel/types";
import { SKIP, walk } from "../ast/walk";
import type { Problem } from "../core/diagnostics";
import { isTypeOnly, namesDeclaredBy, withoutExport } from "../scan/declarations";
import { parseCode } from "../scan/parse";
import { quote } from "./problems";

export interface StrippedSource {
  /** Less the statements and the imported or exported names that Node erases. */
  program: t.Program;
  /** What Node refuses, by offset. */
  refusals: [number, Problem][];
  /** What it refuses besides, unless it runs with `--experimental-transform-types`. */
  needsCompiling: [number, Problem][];
}

const NEEDS_COMPILING: Readonly<Record<string, [what: string, suggestion: string]>> = {
  TSEnumDeclaration: ["an `enum`", "Use an object with `as const`."],
  TSModuleDeclaration: ["a namespace that holds values", "Use a module or an object."],
  TSParameterProperty: ["a parameter property", "Declare the field, and assign it."],
  TSImportEqualsDeclaration: ["`import … =`", "Use `import … from`, or `const`."],
  TSExportAssignment: ["`export =`", "Use `export default`, or `module.exports`."],
  TSTypeAssertion: ["a cast in angle brackets", "Write `as`."],
};

export function stripTypes(text: string, file: string): StrippedSource {
  const { program } = parseCode(text, { dialect: "ts", file });
  const erased = new Set(program.body.filter(isErased).flatMap(namesBoundBy));
  program.body = program.body.filter((statement) => !isErased(statement));
  for (const statement of program.body) {
    if (statement.type === "ImportDeclaration")
      for (const specifier of statement.specifiers.filter(isErased)) erased.add(specifier.local.name);
    if (statement.type === "ImportDeclaration" || statement.type === "ExportNamedDeclaration")
      statement.specifiers = (statement.specifiers as t.Node[]).filter((specifier) => !isErased(specifier)) as never;
  }
  for (const name of program.body.flatMap(namesBoundBy)) erased.delete(name);

  const source: StrippedSource = { program, refusals: [], needsCompiling: [] };
  walk(program, ({ node, parent }) => {
    if (isErased(node)) return SKIP;
    const [what, suggestion] = NEEDS_COMPILING[node.type] ?? [];
    if (what) {
      const message = `Node only strips types, and cannot run ${what}.`;
      source.needsCompiling.push([node.start!, { code: "wrong-format", message, suggestion }]);
    }
    if (
      node.type === "ExportSpecifier" &&
      !(parent!.node as { source?: unknown }).source &&
      erased.has(node.local.name)
    ) {
      const message = `${quote(node.local.name)} is only a type, so Node has nothing to export.`;
      source.refusals.push([node.start!, { code: "missing-export", message, suggestion: "Write `export type`." }]);
    }
    // `import("./a")` in a type loads nothing.
    if (node.type === "TSImportType") Object.assign(node, { type: "TSAnyKeyword" });
  });
  return source;
}

function isErased(statement: t.Node): boolean {
  const { importKind, exportKind } = statement as { importKind?: string; exportKind?: string };
  const node = statement.type === "ExportDefaultDeclaration" ? statement.declaration : withoutExport(statement);
  if (importKind === "type" || exportKind === "type" || isTypeOnly(node) || ("declare" in node && node.declare))
    return true;
  if (node.type === "TSModuleBlock") return node.body.every(isErased);
  return node.type === "TSDeclareFunction" || (node.type === "TSModuleDeclaration" && isErased(node.body!));
}

function namesBoundBy(statement: t.Statement): string[] {
  if (statement.type === "ImportDeclaration") return statement.specifiers.map(({ local }) => local.name);
  return namesDeclaredBy(
    statement.type === "ExportDefaultDeclaration" ? statement.declaration : withoutExport(statement),
  );
}
