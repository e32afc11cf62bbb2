import path from "node:path";
import { toPosix } from "../../core/paths";
import { escapeRegExp } from "../../core/words";
import { stringsIn } from "../../resolve/json";
import type { Package } from "../../resolve/packages";
import type { Module } from "../model";
import type { Graph } from "./graph";

/** Marks the files that other packages may load. */
export function noteEntries(graph: Graph, { root, manifest }: Package): void {
  const isPublished =
    typeof manifest.name === "string" || manifest.main !== undefined || manifest.exports !== undefined;
  const entries = [...(isPublished ? ["./"] : []), ...stringsIn(manifest.exports)];
  for (const written of entries.filter((entry) => !entry.includes("*"))) {
    const module = graph.modules.get(graph.load(written, path.join(root, "package.json"), "require") ?? "");
    if (module) module.isPublic = true;
  }
  for (const pattern of stringsIn([manifest.exports, manifest.imports]).filter((entry) => entry.includes("*"))) {
    const matcher = new RegExp(`^${escapeRegExp(toPosix(path.resolve(root, pattern))).replaceAll("\\*", ".+")}$`);
    for (const module of graph.modules.values()) {
      if (!matcher.test(toPosix(module.file))) continue;
      module.pinned = true;
      module.isPublic ||= stringsIn(manifest.exports).includes(pattern);
    }
  }
}

/** Whether other packages are likely to ask for the file by its path, as in `lodash/isBuffer`. */
export function isDeepEntry(graph: Graph, { file, shape, isPublic, kept }: Module): boolean {
  const { root, manifest } = graph.scopeOf(file) ?? {};
  const isOpen = manifest?.version !== undefined && manifest.private !== true && manifest.exports === undefined;
  const isPlain = /^[^._].*\.js$/.test(path.basename(file)) && kept?.code !== "config-file";
  return isOpen && isPlain && path.dirname(file) === root && shape !== "none" && !isPublic;
}
