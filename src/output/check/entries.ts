// What a package's entry points reach.
import path from "node:path";
import { declarationExtensionOf, isDeclaration, withExtension } from "../../core/extensions";
import { isInNodeModules, isInside } from "../../core/paths";
import { SITE_KINDS } from "../../core/sites";
import type { Linker } from "../../link/linker";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { lookup, NODE_ORDER, orderFor } from "../../node/lookup";
import { hasExports, type Package } from "../../project/packages";
import { isNodeScript } from "../../core/source-file";
import { listExports } from "../../project/entries";
import type { OutputTree } from "../tree";

/** The files that Node or TypeScript would open for a user of the package. */
function entriesOf(fileSystem: FileSystem, scope: Package, more: readonly string[]): string[] {
  const { root, manifest } = scope;
  const bins = stringsIn(manifest.bin).map((file) => path.resolve(root, file));
  if (!hasExports(scope)) {
    const orders = [NODE_ORDER, orderFor("index.d.ts", "require", "output")];
    return [...bins, ...orders.flatMap((order) => lookup(fileSystem, root, order, true)?.file ?? [])];
  }
  const files = ["import", "require"].flatMap((loader) =>
    ["module-sync", "node", "types"].flatMap((extra) => [
      ...listExports(fileSystem, scope, ["node", "node-addons", loader, extra, ...more]).values(),
    ]),
  );
  return [...bins, ...files, ...files.map((file) => withExtension(file, declarationExtensionOf(file)))];
}

/** The package's own code and declarations that its entry points lead to, however indirectly. */
export function findReached(
  tree: OutputTree,
  linker: Linker,
  scope: Package,
  conditions: readonly string[] = [],
): Set<string> {
  const { fileSystem, resolver } = tree;
  const isOwnCode = (file: string): boolean =>
    isInside(scope.root, file) &&
    !isInNodeModules(file.slice(scope.root.length)) &&
    kindOf(fileSystem, file) === "file" &&
    (tree.isJavaScript(file) || isDeclaration(file) || isNodeScript(file));
  const reached = new Set(entriesOf(fileSystem, scope, conditions).filter(isOwnCode));
  for (const file of reached) {
    for (const { kind, value, rest } of isDeclaration(file)
      ? tree.sitesOf(file)
      : (linker.outlineOf(file)?.sites ?? [])) {
      if (rest) continue;
      const strict = isDeclaration(file) ? undefined : linker.load(value, file, SITE_KINDS[kind]);
      // What is behind a faulty specifier will be reached once that is mended.
      const found = strict?.kind === "file" ? strict : resolver.resolve(value, file, SITE_KINDS[kind]);
      if (found.kind === "file" && isOwnCode(found.file)) reached.add(found.file);
    }
  }
  return reached;
}
