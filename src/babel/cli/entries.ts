// What the entries of package.json say about the output of `@babel/cli`.
import path from "node:path";
import { isInside, posixRelative } from "../../core/paths";
import type { Loader } from "../../core/sites";
import { remembered, type FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { keyedStrings, pathsIn, targetUnder } from "../../project/entries";
import { findNamedScope, subpathsOf } from "../../project/packages";

const TYPES = { import: "module", require: "commonjs" };

/** For the package around a folder of output: the folders that its package.json means for each of Node's loaders. */
const entryFoldersAt = remembered((fileSystem, outDir): Record<Loader, string[]> & { root?: string } => {
  const scope = findNamedScope(fileSystem, outDir);
  if (!scope) return { import: [], require: [] };
  const { root, manifest } = scope;
  const marker = `${posixRelative(root, outDir)}/package.json`;

  function foldersFor(loader: Loader, other: Loader): string[] {
    const targets = Object.values(subpathsOf(manifest.exports)).flatMap((value) => {
      const target = targetUnder(value, ["node", loader]);
      // `default` is for this loader if the other has a file of its own.
      const isOwn = target !== targetUnder(value, ["node", other]);
      return target && (isOwn || keyedStrings(value).some(([keys, text]) => text === target && keys.includes(loader)))
        ? target
        : [];
    });
    if (loader === "import") targets.push(...pathsIn(scope!, ["bin"]));
    if (stringsIn(manifest.scripts).some((script) => script.includes(marker) && script.includes(TYPES[loader])))
      targets.push(marker);
    return targets.map((target) => path.dirname(path.resolve(root, target.replace(/\*.*/s, "_"))));
  }
  return { root, import: foldersFor("import", "require"), require: foldersFor("require", "import") };
});

/** Whether `exports` or `bin` gives this build's output to the loader, or a script writes its `type` beside it. */
export function isNamedFor(loader: Loader, fileSystem: FileSystem, output: string, outDir: string): boolean {
  const entries = entryFoldersAt(fileSystem, outDir);
  return entries[loader].some(
    (folder) => isInside(outDir, folder) || (folder !== entries.root && isInside(folder, output)),
  );
}
