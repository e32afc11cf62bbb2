// The declarations that TypeScript finds for a specifier under `node16`.
import path from "node:path";
import { declarationExtensionOf, isTypeScript, withExtension } from "../core/extensions";
import type { Loader } from "../core/sites";
import { isPath, splitPackageName, typesPackageOf } from "../core/specifiers";
import { kindOf, type FileSystem } from "../fs/file-system";
import { lookup, orderFor } from "../node/lookup";
import { exportTargets, findPackage, hasExports, isInModulePackage } from "../project/packages";
import { formatByName, type Format } from "./formats";

export interface DeclaredTypes {
  file: string;
  format: Format;
}

export function findDeclaredTypes(
  fileSystem: FileSystem,
  specifier: string,
  importer: string,
  loader: Loader,
): DeclaredTypes | undefined {
  const folder = path.dirname(importer);
  const [name, subpath] = splitPackageName(specifier);

  function beside(target: string | undefined): string | undefined {
    const file = target && (isTypeScript(target) ? target : withExtension(target, declarationExtensionOf(target)));
    return file && kindOf(fileSystem, file) === "file" ? file : undefined;
  }

  function inPackage(packageName: string): string | undefined {
    const found = findPackage(fileSystem, packageName, folder);
    if (!found) return undefined;
    if (!hasExports(found))
      return beside(
        lookup(fileSystem, path.join(found.root, subpath), orderFor(importer, loader, "output"), subpath === "")?.file,
      );
    const [target] = exportTargets(found, subpath, ["types", "node", loader]);
    return beside(target && path.join(found.root, target));
  }

  const file = isPath(specifier)
    ? beside(path.resolve(folder, specifier))
    : (inPackage(name) ?? inPackage(typesPackageOf(name)));
  if (file === undefined) return undefined;
  return { file, format: formatByName(file) ?? (isInModulePackage(fileSystem, file) ? "esm" : "cjs") };
}
