// To an ES module, the default of a CommonJS declaration is its whole exports object. Its own needs another name.
import type * as t from "@babel/types";
import type { Edit } from "../../edit/splice";
import { takenName } from "../../ast/walk";
import type { Printer } from "../edit/printer";

export const OWN_DEFAULT = "_default";

/** The import or re-export of `default` in a statement. */
export function defaultTakenBy(node: t.Statement): { source: string; item: t.Node } | undefined {
  if ((node.type !== "ImportDeclaration" && node.type !== "ExportNamedDeclaration") || !node.source) return undefined;
  const item = node.specifiers.find((each) => each.type === "ImportDefaultSpecifier" || takenName(each) === "default");
  const hasNamespace = node.specifiers.some(({ type }) => type === "ImportNamespaceSpecifier");
  return item && !hasNamespace ? { source: node.source.value, item } : undefined;
}

export function takeOwnDefault(node: t.Statement, item: t.Node, text: string, printer: Printer): Edit {
  const { start, end } = item as { start: number; end: number };
  const written = text.slice(start, end);
  if (item.type !== "ImportDefaultSpecifier")
    return { start, end, text: written.replace(/\bdefault(\s+as\b)?/, (_, as = " as default") => OWN_DEFAULT + as) };
  const next = (node as t.ImportDeclaration).specifiers[1];
  const own = `${OWN_DEFAULT} as ${written}`;
  return next ? { start, end: next.start!, text: `{ ${own}, ` } : { start, end, text: printer.list([own]) };
}
