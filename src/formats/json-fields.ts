import { isDeepStrictEqual } from "node:util";
import type * as Jsonc from "jsonc-parser";
import { lineEndOf } from "../core/positions";
import { jsonc } from "../fs/json";
import type { Edit } from "../edit/splice";

/** How a JSON text is laid out. A text on one line has no indent. */
interface Spacing {
  indent: string;
  lineEnd: string;
}

/**
 * The edits that give the top object of a JSON text these fields, laid out like those that it has. A new field goes
 * before the field `before`, or else at the end. What is right already keeps its bytes.
 */
export function setJsonFields(text: string, fields: Readonly<Record<string, unknown>>, before?: string): Edit[] {
  const top = jsonc().parseTree(text, [], { allowTrailingComma: true });
  if (top?.type !== "object") return [];
  const properties = top.children!;
  const lineEnd = lineEndOf(text);
  const space = properties[0] ? /\s*$/.exec(text.slice(top.offset + 1, properties[0].offset))![0] : `${lineEnd}  `;
  const spacing = { indent: /[\r\n]([ \t]+)$/.exec(space)?.[1] ?? "", lineEnd };

  const edits: Edit[] = [];
  const added: string[] = [];
  for (const [name, value] of Object.entries(fields)) {
    const node = properties.findLast((property) => nameOf(property) === name)?.children![1];
    if (node) edits.push(...replaceValue(text, node, value, spacing, 1));
    else added.push(`${space}${JSON.stringify(name)}: ${print(value, spacing, 1)}`);
  }
  if (added.length === 0) return edits;
  const next = properties.findIndex((property) => nameOf(property) === before);
  const previous = properties.at(next > 0 ? next - 1 : -1);
  const at = previous ? previous.offset + previous.length : top.offset + 1;
  return [...edits, { start: at, end: at, text: previous ? `,${added.join(",")}` : added.join(",") + lineEnd }];
}

function nameOf(property: Jsonc.Node): string {
  return property.children![0]!.value as string;
}

/** Goes as deep as the old value and the new have one shape. */
function replaceValue(text: string, node: Jsonc.Node, value: unknown, spacing: Spacing, depth: number): Edit[] {
  const children = node.children ?? [];
  const keys = children.map((child, index) => (node.type === "object" ? nameOf(child) : String(index)));
  const type = Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
  if (node.type === type && !node.children && node.value === value) return [];
  if (node.type === type && node.children && isDeepStrictEqual(keys, Object.keys(value as object))) {
    return Object.values(value as object).flatMap((inner, index) =>
      replaceValue(
        text,
        node.type === "object" ? children[index]!.children![1]! : children[index]!,
        inner,
        spacing,
        depth + 1,
      ),
    );
  }
  const [start, end] = [node.offset, node.offset + node.length];
  const isShortList = node.type === "array" && Array.isArray(value) && !/[\r\n]/.test(text.slice(start, end));
  const printed = isShortList
    ? `[${value.map((item) => JSON.stringify(item)).join(", ")}]`
    : print(value, spacing, depth);
  return [{ start, end, text: printed }];
}

function print(value: unknown, { indent, lineEnd }: Spacing, depth: number): string {
  return JSON.stringify(value, null, indent).replaceAll("\n", lineEnd + indent.repeat(depth));
}
