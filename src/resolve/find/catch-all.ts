import { isBuiltin } from "node:module";
import path from "node:path";
import { isCode, isTypeScript } from "../../core/extensions";
import { childOf, nameOf, parentOf } from "../../core/paths";
import { splitPackageName, typesPackageOf } from "../../core/specifiers";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { lookup, orderFor, type Match } from "../../node/lookup";
import { findPackage, isKnownPackage } from "../../project/packages";
import type { Tsconfig } from "../../project/tsconfig";

/** A bare specifier that `baseUrl` or `"*"` leads to `target` among the sources. */
interface Request {
  specifier: string;
  target: string;
  importer: string;
  config: Tsconfig | undefined;
}

/** Whether the package wins over a file of the same name, as `firebase` does over `firebase.json`. */
export function yieldsToPackage(fileSystem: FileSystem, { file, form }: Match, request: Request): boolean {
  const { specifier, target, importer, config } = request;
  // A file `axios.js` that imports "axios" means the package.
  if (file === importer) return true;
  const [name, subpath] = splitPackageName(specifier);
  const isWritten = (form === "exact" || form === "swapped") && (isCode(file) || specifier.endsWith(".json"));
  if (!isWritten && !/\.(?:[jt]sx?|d\.[cm]ts)$/.test(file)) {
    // TypeScript would not try this file. Bundlers do, so it counts where no package can be meant.
    const isConfig = subpath === "" && /^(?:\.json|\.node)?$/.test(path.extname(file));
    return isConfig || isBuiltin(specifier) || isKnownPackage(fileSystem, name, parentOf(importer));
  }
  if (isTypeScript(file) || !config || !triesTypesFirst(config) || !hasTypes(fileSystem, name, importer)) return false;
  const source = lookup(fileSystem, path.resolve(target), orderFor("_.ts", "import", "source"));
  return source !== undefined && !isTypeScript(source.file);
}

/** Under `node10`, TypeScript looks for types everywhere before it looks for JavaScript anywhere. */
function triesTypesFirst({ compilerOptions: { moduleResolution, module } }: Tsconfig): boolean {
  return /^(?:node|node10|commonjs)$/i.test(String(moduleResolution ?? module));
}

function hasTypes(fileSystem: FileSystem, name: string, importer: string): boolean {
  const installed = findPackage(fileSystem, name, parentOf(importer));
  if (!installed) return false;
  return Boolean(
    installed.manifest.types ??
    installed.manifest.typings ??
    kindOf(fileSystem, childOf(installed.root, "index.d.ts")) ??
    findPackage(fileSystem, typesPackageOf(name), parentOf(importer)),
  );
}

/** Where Node's types are loaded, a built-in comes before a file of its name for TypeScript too. */
export function loadsNodeTypes(fileSystem: FileSystem, { file, compilerOptions }: Tsconfig): boolean {
  const { types } = compilerOptions;
  if (nameOf(file) === "jsconfig.json" || (Array.isArray(types) && !types.includes("node"))) return false;
  return findPackage(fileSystem, "@types/node", parentOf(file)) !== undefined;
}
