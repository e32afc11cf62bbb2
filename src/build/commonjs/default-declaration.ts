// The declaration that goes with `module.exports = exports.default`.
import type * as t from "@babel/types";
import { cached } from "../../core/lazy";
import { lineEndOf } from "../../core/positions";
import type { SourceFile } from "../../core/source-file";
import { insert, type Edit } from "../../edit/splice";
import { namesAbsentFrom } from "../../ast/names";
import { listedName, walk } from "../../ast/walk";
import { parseCode } from "../../scan/parse";
import { defaultOfImportType } from "../file-edits";
import { replace } from "./context";

/** TypeScript 5 objects to exported types beside `export =`, though it reads them as they are meant. */
const ALLOW_TYPES = "/** @ts-ignore: the other exports are types */";

/** Turns the default export into `export =`. */
export function declareDefaultAsWhole({ text, file }: SourceFile): Edit[] {
  const { body } = parseCode(text, { dialect: "dts", file }).program;
  const sourceOf = (node: t.Node): string => text.slice(node.start!, node.end!);
  const edits: Edit[] = [];
  const lines: string[] = [];
  let name = namesAbsentFrom(text)("_whole");
  let exportsTypes = false;

  function convertDefault(statement: t.ExportDefaultDeclaration): void {
    const { declaration } = statement;
    const id = declaration.type === "Identifier" ? declaration : (declaration as t.ClassDeclaration).id;
    if (id) name = id.name;
    if (id === declaration) return void edits.push(replace(statement, ""));
    edits.push({ start: statement.start!, end: declaration.start!, text: "declare " });
    const keywords = /^(?:abstract\s+)?(?:class|function)/.exec(sourceOf(declaration))?.[0] ?? "";
    if (!id) edits.push(insert(declaration.start! + keywords.length, ` ${name}`));
  }

  function convertList(statement: t.ExportNamedDeclaration): void {
    const { specifiers, source, declaration } = statement;
    const main = specifiers.find(({ exported }) => listedName(exported) === "default");
    const others = specifiers.filter((specifier) => specifier !== main);
    exportsTypes ||= Boolean(declaration) || others.length > 0;
    if (!main) return;
    const from = source ? ` from ${text.slice(source.start!, statement.end!)}` : ";";
    edits.push(replace(statement, others.length > 0 ? `export { ${others.map(sourceOf).join(", ")} }${from}` : ""));
    if (main.type !== "ExportSpecifier") lines.push(`import * as ${name}${from}`);
    else if (source) lines.push(`import { ${sourceOf(main.local)} as ${name} }${from}`);
    else name = main.local.name;
  }

  for (const statement of body) {
    if (statement.type === "ExportDefaultDeclaration") convertDefault(statement);
    else if (statement.type === "ExportNamedDeclaration") convertList(statement);
    else exportsTypes ||= statement.type === "ExportAllDeclaration";
  }
  if (edits.length === 0) return [];
  lines.push(...(exportsTypes ? [ALLOW_TYPES] : []), `export = ${name};`);
  return [...edits, insert(body.at(-1)!.end!, lines.map((line) => lineEndOf(text) + line).join(""))];
}

/**
 * Mends a declaration that names modules with `export =`, which allows neither `export *` nor a type named `default`.
 * `wholeAt` gives the declaration of such a module, by its specifier.
 */
export function followWholeDefaults(
  { text, file }: SourceFile,
  wholeAt: (specifier: string) => SourceFile | undefined,
): Edit[] {
  if (!/\bexport (?:type )?\*|\bimport\(/.test(text)) return [];
  const edits: Edit[] = [];
  const names = new Map<string, string>();
  const claim = namesAbsentFrom(text);
  const { program } = parseCode(text, { dialect: "dts", file });
  walk(program, ({ node }) => {
    if (node.type === "ExportAllDeclaration") {
      const whole = wholeAt(node.source.value);
      const list = whole && `export type { ${exportedTypes(whole).join(", ")} } from `;
      if (list) edits.push({ start: node.start!, end: node.source.start!, text: list });
    } else if (node.type === "TSImportType" && wholeAt(node.argument.value)) {
      const end = defaultOfImportType(node);
      if (end === undefined) return;
      const name = cached(names, node.argument.value, () => claim("_default"));
      edits.push({ start: node.start!, end, text: name });
    }
  });
  for (const [specifier, name] of names)
    edits.push(
      insert(program.body.at(-1)!.end!, `${lineEndOf(text)}import ${name} from ${JSON.stringify(specifier)};`),
    );
  return edits;
}

function exportedTypes({ text, file }: SourceFile): string[] {
  const names = parseCode(text, { dialect: "dts", file }).program.body.flatMap((statement) => {
    if (statement.type !== "ExportNamedDeclaration") return [];
    const { id } = (statement.declaration ?? {}) as { id?: t.Identifier };
    return id?.name ?? statement.specifiers.map(({ exported }) => listedName(exported));
  });
  return [...new Set(names)].filter((name) => name !== "default");
}
