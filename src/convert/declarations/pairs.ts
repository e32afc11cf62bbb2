// Which module each declaration file describes.
import path from "node:path";
import { declarationExtensionOf, isDeclaration, withExtension } from "../../core/extensions";
import { isRecord } from "../../core/validate";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import type { Package } from "../../project/packages";
import type { Module } from "../model";
import type { Graph } from "../package/graph";

/** The declaration file that TypeScript finds for a path, with or without an extension. */
export function declarationNamed(fileSystem: FileSystem, named: string): string | undefined {
  const beside = /\.[cm]?js$/.test(named) ? withExtension(named, declarationExtensionOf(named)) : `${named}.d.ts`;
  return [named, beside, path.join(named, "index.d.ts")].find(
    (file) => isDeclaration(file) && kindOf(fileSystem, file) === "file",
  );
}

/** By the declaration's path: the module beside it, or else the one that a package.json pairs it with. */
export function pairDeclarations(graph: Graph, packages: Iterable<Package>): Map<string, Module> {
  const described = new Map<string, Module>();
  for (const module of graph.modules.values()) {
    const types = withExtension(module.file, declarationExtensionOf(module.file));
    if (/\.[cm]?js$/.test(module.file) && kindOf(graph.fileSystem, types) === "file") described.set(types, module);
  }
  for (const { root, manifest } of packages) {
    for (const [written, code] of [
      ...pairsIn(manifest.exports),
      [manifest.types ?? manifest.typings ?? "index", "./"],
    ]) {
      const types = typeof written === "string" && declarationNamed(graph.fileSystem, path.resolve(root, written));
      const module = typeof code === "string" && graph.modules.get(graph.fileNamed(root, code) ?? "");
      if (types && module && !described.has(types)) described.set(types, module);
    }
  }
  return described;
}

function pairsIn(map: unknown): [types: unknown, code: unknown][] {
  if (!isRecord(map)) return [];
  const own: [unknown, unknown] = [map.types, stringsIn([map.require, map.node, map.default])[0]];
  return [own, ...Object.values(map).flatMap(pairsIn)];
}
