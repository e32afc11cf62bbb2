import { extensionOf, isDeclaration, isTypeScript, runtimeExtensionOf } from "../../core/extensions";
import type { Tsconfig } from "../../project/tsconfig";

/**
 * The extension by which a source file is to be named in other sources, by the importer's tsconfig. `tsc` rewrites
 * extensions only in relative specifiers, hence `isRelative`.
 */
export function extensionInSources(config: Tsconfig | undefined, file: string, isRelative = true): string {
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions, jsx } = config?.compilerOptions ?? {};
  const namesSources = rewriteRelativeImportExtensions === true ? isRelative : allowImportingTsExtensions === true;
  if (namesSources && !isDeclaration(file)) {
    // Nothing rewrites `.jsx`, which `tsc` renames unless it keeps JSX.
    if (isTypeScript(file) || rewriteRelativeImportExtensions !== true) return extensionOf(file);
  }
  return /^preserve$/i.test(String(jsx)) && /\.[jt]sx$/.test(file) ? ".jsx" : runtimeExtensionOf(file);
}
