// What one format can say and the other cannot.
import type { Node, Program } from "@babel/types";
import type { Diagnostic, Problem } from "../core/diagnostics";
import { isTypeScript } from "../core/extensions";
import { createLocator } from "../core/positions";
import { unlessRefused } from "../core/refusals";
import { readSourceFile, type SourceFile } from "../core/source-file";
import { unguardedUses } from "../link/commonjs-names";
import { findReferences } from "../ast/references";
import { dottedName, isTopLevelAwait, walk } from "../ast/walk";
import { mainCheckAt } from "./esm/require";
import { parse } from "./file-edits";
import type { Format } from "./formats";

type Finding = Pick<Problem, "message"> & Partial<Diagnostic> & { node: Node };

/** Words without which a file can hold nothing that the format lacks. */
export const TELLTALES: Record<Format, RegExp> = { cjs: /\bawait\b/, esm: /\b(?:module|exports|require)\b/ };

/** The errors of one emitted file, each at its place in `sourceFile`. */
export function findInexpressible(
  emitted: SourceFile,
  program: Program,
  format: Format,
  sourceFile: string | undefined,
): Diagnostic[] {
  const find = format === "cjs" ? findTopLevelAwait : findCommonJsExports;
  const found = TELLTALES[format].test(emitted.text) ? find(program, emitted.text) : [];
  if (found.length === 0) return [];
  const file = sourceFile ?? emitted.file;
  const ending = `.${format === "cjs" ? "m" : "c"}${isTypeScript(file) ? "t" : "j"}s`;
  const suggestion =
    format === "cjs"
      ? `Put it in an async function; or name the source ${ending}, which is built only as an ES module.`
      : `Use \`export\` (--cjs-default gives \`require()\` a lone default export); or name the source ${ending}, which is built only as CommonJS.`;
  const common = { code: "inexpressible", severity: "error", file, suggestion } as const;
  // There may be no source map, so the source itself is searched.
  const source = sourceFile === undefined ? undefined : unlessRefused(() => readSourceFile(sourceFile));
  const inSource = source && unlessRefused(() => find(parse(source), source.text));
  const locate = inSource?.length ? createLocator(source!.text) : undefined;
  return (locate ? inSource! : found.slice(0, 1)).map(({ node, ...finding }) => ({
    ...common,
    ...finding,
    ...locate?.(node.start!),
  }));
}

function findTopLevelAwait(program: Program): Finding[] {
  const found: Finding[] = [];
  walk(program, (trail) => {
    if (isTopLevelAwait(trail)) found.push({ node: trail.node, message: "CommonJS has no top-level `await`." });
  });
  return found;
}

function findCommonJsExports(program: Program, text: string): Finding[] {
  const references = findReferences(program);
  const uses = unguardedUses(references, ["module", "exports"], text).filter((use) => !mainCheckAt(use));
  const mains = (text.includes("require.main") ? unguardedUses(references, ["require"], text) : []).filter(
    ({ parent }) => dottedName(parent!.node) === "require.main" && parent!.parent!.node.type !== "BinaryExpression",
  );
  const lacks = (what: string | undefined): string => `An ES module has no \`${what}\`.`;
  return [
    ...program.body
      .filter(({ type }) => type === "TSExportAssignment")
      .map((node) => ({ node, message: lacks("export =") })),
    ...uses.map(({ node, key, parent }) => ({
      node,
      message: lacks((node.name === "module" && key === "object" && dottedName(parent!.node)) || node.name),
    })),
    ...mains.map(({ node }): Finding => ({
      node,
      severity: "warning",
      message: "`require.main` is undefined in a program that starts as an ES module.",
      suggestion: "Use `process.argv[1]` for the program's file, or `__dirname` for this file's folder.",
    })),
  ];
}
