// An import in a declaration means one thing in CommonJS, and may mean another in an ES module.
import type * as t from "@babel/types";
import type { Edit } from "../../edit/splice";
import type { CommonJsExports } from "../../node/commonjs-exports";
import { walk } from "../../ast/walk";
import type { Printer } from "../edit/printer";
import { wholeImportOf, type DeclarationOutline } from "../../scan/declarations";

export interface Imported {
  /** Whether a relative specifier leads to a declaration with `export =`. */
  assigns(specifier: string): boolean;
  /** Nothing but for a package that is CommonJS. */
  exportsOf(specifier: string): CommonJsExports | undefined;
}

/** Where a name stands for a type or a value that was declared elsewhere. */
const MENTIONS = /^(?:typeName|exprName|superClass|expression|left|object|moduleReference)$/;

export function rewriteImports({ text, body }: DeclarationOutline, printer: Printer, imported: Imported): Edit[] {
  return body.flatMap((node): Edit[] => {
    const { start, end } = node as { start: number; end: number };
    const around = (source: t.Node, before: string, after: string): Edit[] => [
      { start, end: source.start!, text: before },
      { start: source.end!, end, text: after + (text[end - 1] === ";" ? ";" : "") },
    ];
    const whole = wholeImportOf(node);
    if (whole && !("isExport" in node && node.isExport) && imported.assigns(whole.source.value))
      return around(whole.source, `import ${whole.local} from `, "");

    if (node.type !== "ImportDeclaration") return [];
    const exports = imported.exportsOf(node.source.value);
    const [first, ...named] = node.specifiers;
    if (!exports || exports.isJson || !first) return [];
    const head = `import ${first.local.name} = require(`;
    // A namespace cannot be called, and is no class.
    if (whole && !exports.names.has("__esModule")) return around(node.source, head, ")");

    // The default import of a compiled package is now its whole exports object.
    const mentions =
      first.type === "ImportDefaultSpecifier" &&
      exports.defaultMark === "certain" &&
      mentionsOf(first.local.name, body);
    if (!mentions) return [];
    const rest =
      named.length > 0
        ? `${printer.semi}${printer.eol}import ${text.slice(first.end!, node.source.end!).replace(/^\s*,\s*/, "")}`
        : "";
    return [
      ...around(node.source, head, `)${rest}`),
      ...mentions.map((at) => ({ start: at, end: at, text: ".default" })),
    ];
  });
}

/** Where each mention of a name ends; nothing if it is exported as it is. */
function mentionsOf(name: string, body: t.Statement[]): number[] | undefined {
  const ends: number[] = [];
  let isExported = false;
  for (const statement of body) {
    walk(statement, ({ node, key, parent }) => {
      if (node.type !== "Identifier" || node.name !== name) return;
      isExported ||= /Export|ImportEquals/.test(parent!.node.type);
      if (MENTIONS.test(key)) ends.push(node.end!);
    });
  }
  return isExported ? undefined : ends;
}
