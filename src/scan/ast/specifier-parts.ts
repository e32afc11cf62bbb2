import type { Node, StringLiteral, TemplateElement } from "@babel/types";
import { concatOperands } from "./lowered";
import { dottedName, unwrap } from "../../ast/walk";

/** A node that holds fixed text. */
export type Piece = StringLiteral | TemplateElement;

/** The fixed text of an expression that gives a specifier. */
export interface SpecifierParts {
  value: string;
  rest?: string[];
  /** The node that holds `value`; absent when the expression starts with something computed. */
  first?: Piece;
  /** The node that holds the last of `rest`; absent when the expression ends with something computed. */
  last?: Piece;
}

/** For a literal, a template, a concatenation or `new String("…")`; nothing for any other expression. */
export function readSpecifier(node: Node): SpecifierParts | undefined {
  if (node.type === "StringLiteral") return { value: node.value, first: node };
  const isBoxed = node.type === "NewExpression" && dottedName(node.callee) === "String" && node.arguments.length === 1;
  const pieces = flatten(isBoxed ? node.arguments[0]! : node);
  if (!pieces.some(Boolean)) return undefined;
  const [value, ...rest] = pieces.map(textOf) as [string, ...string[]];
  return rest.length === 0 ? { value, first: pieces[0] } : { value, rest, first: pieces[0], last: pieces.at(-1) };
}

export function textOf(piece: Piece | undefined): string {
  return piece?.type === "TemplateElement" ? (piece.value.cooked ?? "") : (piece?.value ?? "");
}

/** The operands from left to right, with a gap for each that is computed. */
function flatten(expression: Node): (Piece | undefined)[] {
  const pieces: (Piece | undefined)[] = [];
  const pending = [expression];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = unwrap(next);
    const operands = concatOperands(node);
    if (operands) pending.push(...operands.reverse());
    else if (node.type === "BinaryExpression" && node.operator === "+") pending.push(node.right, node.left);
    else if (node.type === "TemplateLiteral") for (const quasi of node.quasis) pieces.push(quasi);
    else pieces.push(node.type === "StringLiteral" ? node : undefined);
  }
  return pieces;
}
