// Derives CommonJS from an ES module by edits of its text, so that the code stays as its compiler wrote it.
import type { Program } from "@babel/types";
import { insert, editReference, type Edit } from "../../edit/splice";
import { exportsHoistedFunction, isInHoistedFunction } from "../../link/import-uses";
import { hasModuleSyntax } from "../../link/module-syntax";
import { declarationOf, saysStrict } from "../../ast/scope";
import { inPlaceOf } from "../../ast/references";
import { COMMONJS_NAMES } from "../../core/sites";
import { startOfCode } from "../file-edits";
import { createContext, member, type CommonJsContext, type CommonJsOptions } from "./context";
import { listExports } from "../../scan/ast/exports";
import { convertExports } from "./exports";
import { convertExpressions } from "./expressions";
import { convertRequests } from "./requires";

export function toCommonJs(text: string, program: Program, conversion: CommonJsOptions): Edit[] {
  const context = createContext(text, program, conversion);
  const { edits, header, lineEnd } = context;
  convertRequests(context);
  renameWrapperNames(context);
  convertExports(context);
  convertExpressions(context);
  replaceReferences(context);

  if (conversion.unwrapsDefault) {
    const last = program.body.at(-1)!;
    const end = edits.reduce((at, edit) => Math.max(at, edit.end), last.end!);
    edits.push(insert(end, `${text[end - 1] === "\n" ? "" : lineEnd}${UNWRAP_DEFAULT}${lineEnd}`));
  }
  const isModule = hasModuleSyntax(program);
  const directives = (isModule || conversion.isStrict) && !saysStrict(program) ? ['"use strict";'] : [];
  const lines = [...directives, ...(isModule ? prologue(context) : []), ...header];
  if (lines.length === 0) return edits;
  const { at, lead } = startOfCode(text, program);
  return [insert(at, lead + lines.join(lineEnd) + lineEnd), ...edits];
}

const UNWRAP_DEFAULT = "module.exports = exports.default;";

export function hasLoneDefault(program: Program): boolean {
  const { names, hasStar } = listExports(program);
  return !hasStar && names.join() === "default";
}

/** All names exist from the start, so that an `export *` in a cycle passes them on, and never hides one. */
function prologue({ program, global }: CommonJsContext): string[] {
  const { names } = listExports(program);
  const declarations: string[] = [];
  // A parser recurses for each assignment of a chain.
  for (let at = 0; at < names.length; at += 50)
    declarations.push(
      `${names
        .slice(at, at + 50)
        .map((name) => `${member("exports", name)} = `)
        .join("")}void 0;`,
    );
  return [`${global("Object")}.defineProperty(exports, "__esModule", { value: true });`, ...declarations];
}

/** An ES module is free to declare the parameters of Node's CommonJS wrapper. */
function renameWrapperNames({ references, replacements, claim }: CommonJsContext): void {
  for (const name of COMMONJS_NAMES)
    if (!replacements.has(name) && declarationOf(name, references.top))
      replacements.set(name, claim(`_${name.replace(/^_+/, "")}_`));
}

function replaceReferences({ text, program, references, replacements, early, edits }: CommonJsContext): void {
  const mayRunEarly = early.imports.size > 0 && exportsHoistedFunction(program);
  for (const [name, code] of replacements) {
    for (const use of references.mentions(name)) {
      const value = (mayRunEarly && isInHoistedFunction(use) && early.imports.get(name)?.()) || code;
      if (use.key !== "local") edits.push(editReference(text, use, inPlaceOf(use, value)));
    }
  }
}
