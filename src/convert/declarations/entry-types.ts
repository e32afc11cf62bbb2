// Under `"module": "commonjs"` TypeScript does not know the "module.exports" export, so `import x = require()` would
// give a namespace. `typesVersions` sends it to a declaration that still has `export =`.
import path from "node:path";
import { withExtension } from "../../core/extensions";
import { posixRelative } from "../../core/paths";
import { kindOf } from "../../fs/file-system";
import type { Package } from "../../project/packages";
import { isPublished } from "../../project/published";
import { outlineDeclaration } from "../../scan/declarations";
import type { Printer } from "../edit/printer";
import { isConverted, type Module } from "../model";
import type { Graph } from "../package/graph";
import { specifierOfSibling } from "../package/stand-ins";
import { declarationNamed } from "./pairs";

export interface EntryTypes {
  types: string;
  /** The path that TypeScript looks up in `typesVersions`. */
  listedAs: string;
  /** The new declaration. */
  commonJs: string;
}

/** By the folder of each published package whose entry is converted and declared with `export =`. */
export function findEntryTypes(
  { fileSystem, fileNamed }: Graph,
  packages: Iterable<Package>,
  described: ReadonlyMap<string, Module>,
): Map<string, EntryTypes> {
  const found = new Map<string, EntryTypes>();
  for (const scope of packages) {
    const { root, manifest } = scope;
    const stated = manifest.types ?? manifest.typings;
    const main = fileNamed(root, "./");
    const named = typeof stated === "string" ? path.resolve(root, stated) : main;
    const types = named && declarationNamed(fileSystem, named);
    const module = types ? described.get(types) : undefined;
    if (!types?.endsWith(".d.ts") || !module?.isEntry || !isConverted(module) || !module.inModuleScope) continue;
    const commonJs = withExtension(types, ".d.cts");
    if (!isPublished(scope) || manifest.typesVersions !== undefined || kindOf(fileSystem, commonJs)) continue;
    if (!outlineDeclaration(fileSystem.readText(types)!, types)?.assignment) continue;
    found.set(root, { types, commonJs, listedAs: posixRelative(root, typeof stated === "string" ? types : main!) });
  }
  return found;
}

export function commonJsTypesOf({ types }: EntryTypes, printer: Printer): string {
  const comments = [
    '// For `import x = require()` under `"module": "commonjs"`.',
    "// @ts-ignore: under node16, CommonJS may not import an ES module, but its types still arrive.",
  ];
  const source = specifierOfSibling(withExtension(types, ".js"), printer);
  return (
    comments.join(printer.eol) + printer.eol + printer.statements([`import value from ${source}`, "export = value"])
  );
}
