import path from "node:path";
import { isCode, isDeclaration } from "../core/extensions";
import type { Site } from "../core/sites";
import { isPath, splitPackageName } from "../core/specifiers";
import type { FileSystem } from "../fs/file-system";
import { nodeLoad } from "../node/load";
import { findPackage, hasExports, mayExportJson } from "../project/packages";

/** Whether Node would refuse the site without `with { type: "json" }`, once it is spelt as `value`. */
export function needsJsonAttribute(fileSystem: FileSystem, site: Site, value: string, importer: string): boolean {
  if (!site.takesAttributes || isDeclaration(importer)) return false;
  const specifier = site.rest?.at(-1) ?? value;
  // To a bundler, these queries ask for something other than the data.
  if (site.rest || isPath(specifier)) return /\.json(?:$|#|\?(?!(?:raw|url|inline)\b))/.test(specifier);
  // No package exports JSON under the name of a script.
  const [name, subpath] = splitPackageName(specifier);
  if (isCode(subpath)) return false;
  const installed = findPackage(fileSystem, name, path.dirname(importer));
  if (installed && hasExports(installed) && !mayExportJson(installed, subpath)) return false;
  const load = nodeLoad(fileSystem, specifier, importer, "import");
  return load.kind === "file" && load.file.endsWith(".json");
}
