import path from "node:path";
import { isDeclaration, withExtension } from "../../core/extensions";
import type { FileSystem } from "../../fs/file-system";
import type { Package } from "../../project/packages";
import { findExportedTypes, findTypes, redirectsOf } from "./lookup";

/** For a subpath that TypeScript finds no types for: a declaration that was meant for it, if there is one. */
export function findMeantTypes(
  fileSystem: FileSystem,
  scope: Package,
  subpath: string,
  code: string,
): string | undefined {
  const { root, manifest } = scope;
  const withoutExports =
    subpath === "."
      ? [findExportedTypes(fileSystem, { root, manifest: { ...manifest, exports: undefined } }, ".", [])]
      : redirectsOf(scope, subpath.slice(2)).map((named) =>
          findTypes(fileSystem, path.resolve(root, named), "require"),
        );
  const beside = [".js", ".mjs", ".cjs"].map((extension) =>
    findTypes(fileSystem, withExtension(code, extension), "import"),
  );
  return [...withoutExports, ...beside].find((file) => file !== undefined && isDeclaration(file));
}
