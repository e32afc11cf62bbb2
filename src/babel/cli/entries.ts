// What the entries of package.json say about the output of `@babel/cli`.
import path from "node:path";
import { isInside, parentOf } from "../../core/paths";
import type { Loader } from "../../core/sites";
import { remembered, type FileSystem } from "../../fs/file-system";
import { lookup, NODE_ORDER } from "../../node/lookup";
import { filesOfPattern, keyedStrings, pathsIn, targetUnder } from "../../project/entries";
import { findNamedScope, subpathsOf } from "../../project/packages";
import { targetOf, type CompiledFile } from "./link";

/** The folders of the files that package.json gives to each of Node's loaders by name. */
const entryFoldersAt = remembered((fileSystem, folder): Record<Loader, string[]> & { root?: string } => {
  const scope = findNamedScope(fileSystem, folder);
  if (!scope) return { import: [], require: [] };
  const under = (loader: Loader): string[] =>
    Object.values(subpathsOf(scope.manifest.exports)).flatMap((value) => {
      const target = targetUnder(value, ["node", loader]);
      return keyedStrings(value).some(([keys, text]) => text === target && keys.includes(loader)) ? target! : [];
    });
  const foldersOf = (targets: string[]): string[] =>
    targets.map((target) => path.dirname(path.resolve(scope.root, target.replace(/\*.*/s, "_"))));
  return {
    root: scope.root,
    import: foldersOf([...under("import"), ...pathsIn(scope, ["bin"])]),
    require: foldersOf(under("require")),
  };
});

/** Whether `exports` names this build's output for the loader. For `import`, so may `bin`. */
export function isNamedFor(loader: Loader, fileSystem: FileSystem, output: string, outDir: string): boolean {
  const entries = entryFoldersAt(fileSystem, outDir);
  return entries[loader].some(
    (folder) => folder === outDir || isInside(outDir, folder) || (folder !== entries.root && isInside(folder, output)),
  );
}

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
