import type { Node } from "@babel/types";
import { escapeLiteral, type Quote } from "../core/literals";
import { isIgnored } from "../ast/surroundings";
import { unwrap, walk, type Trail } from "../ast/walk";
import { parseCode, type Dialect } from "../scan/parse";
import { IGNORED, type Reference } from "./references";
import type { Literal } from "./settings";
import { createEvaluator, type Evaluator } from "../ast/static-paths";

/** A file of code, ready for the finders that look for more than specifiers. */
export interface ParsedCode extends Evaluator {
  text: string;
  /** Every node, parents first. */
  trails: readonly Trail[];
  /** For a string, a template without substitutions, or a piece of a template. */
  literalOf(node: Node | null | undefined): Literal | undefined;
}

/** `cwd` is the working directory, where the code can be taken to know it. */
export function parseForPaths(text: string, file: string, dialect: Dialect, cwd?: string): ParsedCode {
  const trails: Trail[] = [];
  const reassigned = new Set<string>();
  walk(parseCode(text, { dialect, file }).program, (trail) => {
    const { node } = trail;
    trails.push(trail);
    if (node.type === "AssignmentExpression" && node.left.type === "Identifier") reassigned.add(node.left.name);
  });

  function literalOf(wrapped: Node | null | undefined): Literal | undefined {
    const node = wrapped && unwrap(wrapped);
    if (node?.type === "TemplateLiteral") return node.expressions.length === 0 ? literalOf(node.quasis[0]) : undefined;
    if (node?.type !== "StringLiteral" && node?.type !== "TemplateElement") return undefined;
    const isString = node.type === "StringLiteral";
    const [start, end] = isString ? [node.start! + 1, node.end! - 1] : [node.start!, node.end!];
    const quote = isString ? (text[node.start!] as Quote) : "`";
    const value = isString ? node.value : (node.value.cooked ?? "");
    return { value, start, raw: text.slice(start, end), escape: (written) => escapeLiteral(written, quote) };
  }

  return { text, trails, literalOf, ...createEvaluator(file, reassigned, cwd) };
}

/** A reference for a whole literal. `prefix` is a start of it that is no part of the path. */
export function referenceFor(literal: Literal, kind: Reference["kind"], prefix = ""): Reference {
  const { value, start, raw } = literal;
  return {
    kind,
    loader: "require",
    value: value.slice(prefix.length),
    start,
    end: start + raw.length,
    escape: (written) => literal.escape(prefix + written),
    optional: true,
    negated: prefix.startsWith("!"),
  };
}

/** The reason to leave the references in an expression, if an ignore comment stands before it or its statement. */
export function frozenAt(trail: Trail): string | undefined {
  const { node } = trail;
  return isIgnored(trail, ...(node.type === "CallExpression" ? node.arguments : [])) ? IGNORED : undefined;
}
