// The declarations of the CommonJS half, where they cannot be those of the ES half.
import type * as t from "@babel/types";
import type { Loader } from "../../core/sites";
import type { SourceFile } from "../../core/source-file";
import { insert, type Edit } from "../../edit/splice";
import type { OutputTree } from "../../output/tree";
import type { FileSystem } from "../../fs/file-system";
import { walk } from "../../ast/walk";
import { parseCode } from "../../scan/parse";
import { findDeclaredTypes, type DeclaredTypes } from "../declared-types";
import { isRequest } from "../../scan/ast/exports";

const ATTRIBUTE = '{ "resolution-mode": "import" }';

/** Under `node16`, TypeScript lets a CommonJS declaration name an ES module only for its types, and if it says so. */
export function importTypesOfModules(tree: OutputTree, source: SourceFile): Edit[] {
  const { text, file } = source;
  const isModuleOnly = (specifier: string): boolean => hasOnlyModuleTypes(tree.fileSystem, specifier, file);
  if (!tree.scan(source).some(({ value }) => isModuleOnly(value))) return [];
  const { program } = parseCode(text, { dialect: "dts", file });
  const listed = new Set(
    program.body.flatMap((statement) => {
      if (statement.type === "ExportDefaultDeclaration") return (statement.declaration as t.Identifier).name;
      if (statement.type !== "ExportNamedDeclaration" || statement.source || statement.exportKind === "type") return [];
      return statement.specifiers.map((specifier) => (specifier as t.ExportSpecifier).local.name);
    }),
  );

  const edits: Edit[] = [];
  walk(program, ({ node }) => {
    if (node.type === "TSImportType" && !node.options && isModuleOnly(node.argument.value))
      edits.push(insert(node.argument.end!, `, { with: ${ATTRIBUTE} }`));
    if (!isRequest(node) || node.attributes?.length || !isModuleOnly(node.source.value)) return;
    const attribute = insert(node.source.end!, ` with ${ATTRIBUTE}`);
    if ((node.type === "ImportDeclaration" ? node.importKind : node.exportKind) === "type") edits.push(attribute);
    else if (takesOnlyTypes(node, listed)) edits.push(...markAsType(node), attribute);
    // Values are passed on. Every Node that can `require` an ES module runs that, which `node16` does not know.
    else edits.push(insert(node.start!, "/** @ts-ignore: an ES module, loaded by `require` */\n"));
  });
  return edits;
}

type Listing = t.ImportDeclaration | t.ExportNamedDeclaration;

/** `listed` are the names that the file exports again, which must stay values. */
function takesOnlyTypes(node: t.Node, listed: ReadonlySet<string>): node is Listing {
  if (node.type === "ExportNamedDeclaration") return node.specifiers.every(isMarked);
  if (node.type !== "ImportDeclaration" || node.specifiers.length === 0) return false;
  const mixes = node.specifiers.length > 1 && node.specifiers[0]!.type === "ImportDefaultSpecifier";
  return !mixes && node.specifiers.every((specifier) => isMarked(specifier) || !listed.has(specifier.local.name));
}

function isMarked(specifier: t.Node): boolean {
  const { importKind, exportKind } = specifier as { importKind?: string; exportKind?: string };
  return (importKind ?? exportKind) === "type";
}

/** `import { type A, B }` becomes `import type { A, B }`. */
function markAsType({ start, specifiers }: Listing): Edit[] {
  const marked = (specifiers as (t.ImportSpecifier | t.ExportSpecifier)[]).filter(isMarked);
  return [
    insert(start! + "import".length, " type"),
    ...marked.map((one) => ({
      start: one.start!,
      end: ("imported" in one ? one.imported : one.local).start!,
      text: "",
    })),
  ];
}

function hasOnlyModuleTypes(fileSystem: FileSystem, specifier: string, importer: string): boolean {
  const find = (loader: Loader): DeclaredTypes | undefined =>
    findDeclaredTypes(fileSystem, specifier, importer, loader);
  return (find("require") ?? find("import"))?.format === "esm";
}
