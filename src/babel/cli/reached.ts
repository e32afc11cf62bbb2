import path from "node:path";
import { parentOf } from "../../core/paths";
import type { FileSystem } from "../../fs/file-system";
import { lookup, NODE_ORDER } from "../../node/lookup";
import { filesOfPattern, pathsIn } from "../../project/entries";
import { findNamedScope } from "../../project/packages";
import { targetOf, type CompiledFile } from "./link";

/** The files that an entry loads, at once or later; none if no entry is among them. */
export function reachedFromEntries(fileSystem: FileSystem, files: readonly CompiledFile[]): Set<CompiledFile> {
  const byOutput = new Map(files.map((file) => [file.output, file]));
  const scopes = new Set(files.flatMap(({ output }) => (output && findNamedScope(fileSystem, parentOf(output))) || []));
  const entries = [...scopes].flatMap((scope) =>
    pathsIn(scope, ["main", "module", "exports", "bin"]).flatMap((entry) =>
      entry.includes("*")
        ? filesOfPattern(fileSystem, scope.root, entry)
        : (lookup(fileSystem, path.resolve(scope.root, entry), NODE_ORDER)?.file ?? []),
    ),
  );
  const reached = new Set(entries.flatMap((entry) => byOutput.get(entry) ?? []));
  for (const file of reached) {
    for (const value of file.imports.keys()) {
      const next = byOutput.get(targetOf(file, value) ?? "");
      if (next && fileSystem.readText(file.output!)?.includes(value)) reached.add(next);
    }
  }
  return reached;
}
