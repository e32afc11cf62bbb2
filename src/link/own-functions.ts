// The function that an import of one of the project's own files names, to see what it does with its arguments.
import type { Node } from "@babel/types";
import { findReferences, type References } from "../ast/references";
import { isInNodeModules } from "../core/paths";
import { unlessRefused } from "../core/refusals";
import { remembered } from "../fs/file-system";
import type { Resolver } from "../resolve/find/resolver";
import { ownExports } from "../scan/ast/exports";
import { dialectOf, parseCode } from "../scan/parse";
import { createOutliner, type Outliner } from "../scan/scanner";

/** A top-level variable of another file, or the value of its `export default`. */
export interface Exported {
  references: References;
  value: string | Node;
}

export interface ExportFinder {
  /** Whether a specifier names a file of the project. */
  isOwn(specifier: string): boolean;
  /** It finds only what lies in a file that may look for a default export. */
  find(specifier: string, name: string): Exported | undefined;
}

/** Code without these words cannot look for a default export. */
const MENTIONS_DEFAULT = /\.default\b|__esModule|\bdefault\s*:|["']default["']/;
const MOST_BARRELS = 3;
let outliner: Outliner | undefined;

const read = remembered((fileSystem, file) => {
  const text = fileSystem.readText(file) ?? "";
  const outline = /\bexport\b/.test(text)
    ? unlessRefused(() => (outliner ??= createOutliner())(text, file))
    : undefined;
  const parse = () => parseCode(text, { dialect: dialectOf(file) }).program;
  const program = outline && MENTIONS_DEFAULT.test(text) ? unlessRefused(parse) : undefined;
  return { sites: outline?.sites ?? [], program, references: program && findReferences(program) };
});

export function createExportFinder(resolver: Resolver, importer: string): ExportFinder {
  function fileAt(specifier: string, from: string): string | undefined {
    const target = resolver.resolve(specifier, from, "import");
    return target.kind === "file" && !isInNodeModules(target.file) ? target.file : undefined;
  }

  function find(specifier: string, name: string, from: string, depth: number): Exported | undefined {
    const file = fileAt(specifier, from);
    if (file === undefined || depth > MOST_BARRELS) return undefined;
    const { sites, program, references } = read(resolver.fileSystem, file);
    const local = program && ownExports(program).find((one) => one.name === name)?.local;
    if (local !== undefined) {
      const statement = program!.body.find((node) => node.type === "ExportDefaultDeclaration");
      return { references: references!, value: local === "default" ? statement!.declaration : local };
    }
    for (const { kind, value, names } of sites.filter((site) => site.kind.startsWith("export"))) {
      const inner = names ? names.find(({ alias }) => alias === name)?.name : kind === "export-all" && name;
      const found = inner && find(value, inner, file, depth + 1);
      if (found) return found;
    }
    return undefined;
  }
  return {
    isOwn: (specifier) => fileAt(specifier, importer) !== undefined,
    find: (specifier, name) => find(specifier, name, importer, 0),
  };
}
