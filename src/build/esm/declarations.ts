// To an ES declaration, the default of a CommonJS module is `module.exports`. The sources meant `exports.default`.
import path from "node:path";
import type * as t from "@babel/types";
import { withExtension } from "../../core/extensions";
import { cached } from "../../core/lazy";
import type { SourceFile } from "../../core/source-file";
import type { Edit } from "../../edit/splice";
import type { OutputTree } from "../../output/tree";
import { takenName, walk } from "../../ast/walk";
import { findDeclaredTypes } from "../declared-types";
import type { Emitted } from "../emitted-tree";
import { defaultOfImportType, parse } from "../file-edits";

const EXPORTS_DEFAULT = /^export (?:default\b|(?:type )?\{[^}]*\bdefault\s*[,}])/m;

/**
 * No syntax gives a name to `exports.default` with all its meanings, as a value and as a type. So a CommonJS
 * declaration, which is added to `files`, passes each such default on under a name.
 */
export function nameCommonJsDefaults(tree: OutputTree, source: SourceFile, files: Emitted): Edit[] {
  const { text, file } = source;
  const isMisread = (specifier: string): boolean => {
    const types = findDeclaredTypes(tree.fileSystem, specifier, file, "import");
    const declared = types?.format === "cjs" ? tree.fileSystem.readText(types.file)! : "";
    return EXPORTS_DEFAULT.test(declared) && !/^export =/m.test(declared);
  };
  if (!/\bdefault\b|^import (?:type )?[\w$]+(?:,| from)/m.test(text)) return [];
  const misread = new Set(tree.scan(source).flatMap(({ value }) => (isMisread(value) ? value : [])));
  if (misread.size === 0) return [];

  const bridge = withExtension(file, ".defaults");
  const fromBridge = JSON.stringify(`./${path.basename(bridge)}.cjs`);
  const sourceOf = (node: t.Node): string => text.slice(node.start!, node.end!);
  const edits: Edit[] = [];
  const names = new Map<string, string>();
  const nameOf = (specifier: string): string => cached(names, specifier, () => `default${names.size + 1}`);

  function convert(node: t.ImportDeclaration | t.ExportNamedDeclaration, from: t.StringLiteral): void {
    const specifiers: t.ModuleSpecifier[] = node.specifiers;
    const defaults = specifiers.filter((one) => one.type === "ImportDefaultSpecifier" || takenName(one) === "default");
    if (defaults.length === 0) return;
    const others = specifiers.filter((one) => !defaults.includes(one));
    const isType = (node.type === "ImportDeclaration" ? node.importKind : node.exportKind) === "type";
    const keyword = (node.type === "ImportDeclaration" ? "import" : "export") + (isType ? " type" : "");
    const renamed = defaults.map((one) => {
      const mark = sourceOf(one).startsWith("type ") ? "type " : "";
      return `${mark}${nameOf(from.value)} as ${sourceOf("exported" in one ? one.exported : one.local)}`;
    });
    const rest = others.map(sourceOf).join(", ");
    const staying = `${keyword} ${rest.startsWith("*") ? rest : `{ ${rest} }`} from ${sourceOf(from)};`;
    const statements = [`${keyword} { ${renamed.join(", ")} } from ${fromBridge};`, ...(rest ? [staying] : [])];
    edits.push({ start: node.start!, end: node.end!, text: statements.join(" ") });
  }

  walk(parse(source), ({ node }) => {
    if (node.type === "TSImportType") {
      const { value } = node.argument;
      const end = misread.has(value) ? defaultOfImportType(node) : undefined;
      if (end !== undefined) edits.push({ start: node.start!, end, text: `import(${fromBridge}).${nameOf(value)}` });
    } else if (node.type === "ImportDeclaration" || node.type === "ExportNamedDeclaration") {
      if (node.source && misread.has(node.source.value)) convert(node, node.source);
    }
  });
  const lines = [...names].map(
    ([specifier, name]) => `export { default as ${name} } from ${JSON.stringify(specifier)};\n`,
  );
  if (lines.length > 0) files.set(`${bridge}.d.cts`, Buffer.from(lines.join("")));
  return edits;
}
