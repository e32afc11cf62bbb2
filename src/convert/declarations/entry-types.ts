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
import { isConverted, isForUsers, type Module } from "../model";
import type { Graph } from "../package/graph";
import { specifierOfSibling } from "../package/stand-ins";
import { declarationNamed } from "./pairs";

export interface EntryTypes {
  types: string;
  /** The paths that TypeScript looks up in `typesVersions`. */
  listedAs: string[];
  /** The new declaration. */
  commonJs: string;
}

/** By the folder of each published package: what its users can load, if that is converted and declared with `export =`. */
export function findEntryTypes(
  { fileSystem, fileNamed, scopeOf }: Graph,
  packages: Iterable<Package>,
  described: ReadonlyMap<string, Module>,
): Map<string, EntryTypes[]> {
  const found = new Map<string, EntryTypes[]>();
  for (const scope of packages) {
    const { root, manifest } = scope;
    if (!isPublished(scope) || manifest.typesVersions !== undefined) continue;
    const stated = manifest.types ?? manifest.typings;
    const main = typeof stated === "string" ? path.resolve(root, stated) : fileNamed(root, "./");
    const mainTypes = main && declarationNamed(fileSystem, main);
    const entries = [...described].flatMap(([types, module]): EntryTypes | [] => {
      const commonJs = withExtension(types, ".d.cts");
      const isPublic = isForUsers(module) && isConverted(module) && module.inModuleScope;
      if (!isPublic || !types.endsWith(".d.ts") || scopeOf(types)?.root !== root) return [];
      const hasSubpath = (module.hasPublicPath || types !== mainTypes) && types === withExtension(module.file, ".d.ts");
      const listedAs = [
        ...(types === mainTypes ? [posixRelative(root, typeof stated === "string" ? types : main!)] : []),
        ...(hasSubpath ? subpathsOf(root, module.file) : []),
      ];
      if (listedAs.length === 0 || kindOf(fileSystem, commonJs)) return [];
      const isAssigned = outlineDeclaration(fileSystem.readText(types)!, types)?.assignment;
      return isAssigned ? { types, commonJs, listedAs } : [];
    });
    if (entries.length > 0) found.set(root, entries);
  }
  return found;
}

/** The ways in which `require` names a file of a package. Nobody names the top index file. */
function subpathsOf(root: string, file: string): string[] {
  const name = posixRelative(root, file);
  return name === "index.js" ? [] : [name, name.replace(/(?:\/index)?\.js$/, "")];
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
