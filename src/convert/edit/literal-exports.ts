// The shape `literal`: `module.exports = { a() {}, b: 1 }` is taken apart into declarations.
import type * as t from "@babel/types";
import { isIdentifierName } from "../../core/literals";
import { isClass, isFunction, keyOf, type Node } from "../analyse/ast";
import type { FileEdit } from "./context";
import { canBeDeclaration, constantFor, exportList, exportObject, finishDeclaration } from "./export-list";
import type { ExportBinding } from "./export-list";

type Property = t.ObjectProperty | t.ObjectMethod;

function literalOf({ analysis }: FileEdit): t.ObjectExpression {
  return analysis.exports.replacement!.value as t.ObjectExpression;
}

/** Every property needs a variable, and a function has to keep its name. */
export function canSplitLiteral(context: FileEdit): boolean {
  const { analysis, names } = context;
  const literal = literalOf(context);
  const usesSuper = analysis.tree.nodes("Super").some(({ start }) => start! > literal.start! && start! < literal.end!);
  const properties = literal.properties as Property[];
  const valueOf = (property: Property): Node => ("value" in property ? property.value : property);
  const declared = properties.filter((property) => constantFor(context, valueOf(property)) === undefined);
  const isSplittable = (property: Property): boolean => {
    const [name, value] = [keyOf(property)!, valueOf(property)];
    return (
      !property.computed && (names.isFree(name) || (isIdentifierName(name) && !isFunction(value) && !isClass(value)))
    );
  };
  const isWorthIt = declared.length > 0 || context.module.offers === "names";
  return isWorthIt && !usesSuper && !literal.extra?.parenthesized && declared.every(isSplittable);
}

export function splitLiteral(context: FileEdit): void {
  const { analysis, editor, names, footer } = context;
  const { text, eol, semi } = editor;
  const { statement } = analysis.exports.replacement!;
  const literal = literalOf(context);
  const properties = literal.properties as Property[];
  const all: ExportBinding[] = [];
  const listed: ExportBinding[] = [];
  const indent = text.slice(editor.lineStartOf(properties[0]!.start!) ?? properties[0]!.start!, properties[0]!.start!);
  /** What has to be written before the next declaration. */
  let pending = "";
  let from = statement.start!;
  let isFirst = true;

  function passGap(start: number, end: number): void {
    const gap = text.slice(start, end);
    for (const [, space, comment] of gap.matchAll(/([\s,]*)(\/\/.*|\/\*[^]*?\*\/)/g)) {
      const breaks = /\n\s*\n/.test(space!) ? eol + eol : /[\r\n]/.test(space!) || pending.includes("//") ? eol : " ";
      pending += breaks + comment!.replaceAll(`\n${indent}`, "\n");
    }
  }

  for (const [index, property] of properties.entries()) {
    const name = keyOf(property)!;
    const gapStart = index === 0 ? literal.start! + 1 : properties[index - 1]!.end!;
    passGap(gapStart, property.start!);
    const constant = "value" in property ? constantFor(context, property.value) : undefined;
    const local = constant ?? names.claim([name]);
    all.push({ name, local });
    if (name !== "default" && (constant !== undefined || local !== name)) listed.push({ name, local });
    if (constant !== undefined) continue;

    const isSpaced = /\n\s*\n\s*$/.test(text.slice(gapStart, property.start!));
    const lead = pending + (isSpaced ? eol + eol : eol);
    const prefix = (isFirst ? lead.trimStart() : lead) + (local === name ? "export " : "");
    pending = "";
    if (property.type === "ObjectMethod") {
      const keyword = `${property.async ? "async " : ""}function${property.generator ? "*" : ""}`;
      editor.replace(from, property.key.end!, `${prefix}${keyword} ${local}`);
    } else if (canBeDeclaration(property.value, local)) {
      editor.replace(from, property.value.start!, prefix);
      finishDeclaration(context, property.value, local, property.end!);
    } else {
      if (property.shorthand) editor.replace(from, property.end!, `${prefix}const ${local} = ${name}`);
      else editor.replace(from, editor.outerStart(property.value), `${prefix}const ${local} = `);
      pending = semi;
    }
    dedent(context, property, indent);
    [from, isFirst] = [property.end!, false];
  }
  if (isFirst) return editor.replace(from, editor.outerEnd(literal), exportList(context, listed));
  passGap(properties.at(-1)!.end!, literal.end! - 1);
  editor.replace(
    from,
    editor.endOf(statement),
    pending +
      (editor.nextLineAfter(editor.endOf(statement)) === undefined && editor.endOf(statement) < text.length ? eol : ""),
  );
  if (listed.length > 0) footer.push(exportList(context, listed));
  exportObject(context, all);
}

/** Takes one level of indentation off each line, except inside strings and templates. */
function dedent({ analysis, editor }: FileEdit, node: Node, indent: string): void {
  if (indent === "") return;
  const source = editor.text.slice(node.start!, node.end!);
  const mayHoldText = /`|\\\r?\n|</.test(source);
  const texts = mayHoldText ? analysis.tree.nodes("TemplateElement", "StringLiteral", "JSXText") : [];
  const inside = texts.filter(({ start }) => start! >= node.start! && start! < node.end!);
  for (const { index } of source.matchAll(new RegExp(`\\n${indent}`, "g"))) {
    const at = node.start! + index + 1;
    if (!inside.some(({ start, end }) => start! < at && at <= end!)) editor.replace(at, at + indent.length, "");
  }
}
