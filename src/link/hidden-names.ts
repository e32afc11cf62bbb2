// The properties that CommonJS plainly gives its exports, and that Node's lexer does not see.
import type { Node } from "@babel/types";
import { isCall, isClass, keyOf, stringOf } from "../ast/nodes";
import { findReferences, isAssigned } from "../ast/references";
import { declarationOf } from "../ast/scope";
import { dottedName, unwrap, type Trail } from "../ast/walk";
import { unlessRefused } from "../core/refusals";
import { remembered } from "../fs/file-system";
import { readCommonJsExports } from "../node/commonjs-exports";
import { parseCode } from "../scan/parse";

/** Stands for properties that are there, but whose names only running the code would tell. */
export const COMPUTED = "*";

/** `file` is a CommonJS module. It and the files that it passes on are parsed, so ask only where it matters. */
export const findHiddenNames = remembered((fileSystem, file): string[] => {
  const { files, names, mayHide, leadsOutOfSight } = readCommonJsExports(fileSystem, file)!;
  if (!mayHide("")) return [];
  const given = files.flatMap((one) => unlessRefused(() => namesGivenBy(fileSystem.readText(one) ?? "")) ?? []);
  const all = new Set([...given, ...(leadsOutOfSight ? [COMPUTED] : [])]);
  return [...all].filter((name) => !names.has(name) && name !== "default" && name !== "__esModule");
});

function namesGivenBy(text: string): string[] {
  const references = findReferences(parseCode(text, { dialect: "js" }).program);
  const names: string[] = [];
  const variables = new Set<Node>();
  // The lexer follows the loop that Babel and Rollup write for `export *`.
  const hasStarLoop = /\bObject\.keys\([\w$]+\)\.forEach\(function \(\w+\) \{\s*if \(\w+ [!=]== ["']default["']/.test(
    text,
  );

  /** `isCopied` is for a value whose properties are copied, which the lexer never follows. */
  function addValue(wrapped: Node | null | undefined, place: Trail, isCopied: boolean): void {
    const value = wrapped && unwrap(wrapped);
    const declaration = value?.type === "Identifier" ? declarationOf(value.name, place) : undefined;
    if (value?.type === "AssignmentExpression") addValue(value.right, place, isCopied);
    else if (value?.type === "ObjectExpression") {
      for (const property of value.properties)
        if (property.type !== "SpreadElement") names.push(keyOf(property) ?? COMPUTED);
        else addValue(property.argument, place, !isRequire(property.argument));
    } else if (isClass(value)) {
      for (const member of value.body.body)
        if ("static" in member && member.static) names.push(keyOf(member) ?? "default");
    } else if (isCall(value) && dottedName(value.callee) === "Object.assign") {
      value.arguments.forEach((argument, index) => addValue(argument, place, index > 0));
    } else if (declaration && variables.size < variables.add(declaration).size) {
      addValue(declaration.type === "VariableDeclarator" ? declaration.init : declaration, place, isCopied);
      references.to(dottedName(value!)!, place).forEach(addUse);
    } else if (isCopied && isCall(value)) {
      names.push(COMPUTED);
    }
  }

  function addUse(use: Trail): void {
    const { node } = use.parent!;
    const add = (name: string | undefined): void => void names.push(name ?? (hasStarLoop ? "default" : COMPUTED));
    if (use.key === "object" && isAssigned(use.parent!)) add(keyOf(node));
    if (use.key === "left" && node.type === "AssignmentExpression") addValue(node.right, use, false);
    if (use.key !== "arguments" || use.index !== 0 || !isCall(node)) return;
    const callee = dottedName(node.callee);
    if (callee === "Object.defineProperty") add(stringOf(node.arguments[1]));
    if (callee === "Object.assign" || callee === "Object.defineProperties")
      for (const source of node.arguments.slice(1)) addValue(source, use, true);
  }

  references.free("exports").forEach(addUse);
  for (const { parent } of references.free("module")) if (keyOf(parent!.node) === "exports") addUse(parent!);
  return names;
}

function isRequire(node: Node): boolean {
  return isCall(node) && dottedName(node.callee) === "require";
}
