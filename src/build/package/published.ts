// Whether `npm publish` would take the output along.
import path from "node:path";
import { isCode } from "../../core/extensions";
import { isInside, posixRelative } from "../../core/paths";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import type { Package } from "../../project/packages";
import { createPackTest } from "../../project/published";

/** A new `files` field, if some code of the build would be left out by accident. `named` are all entry points. */
export function proposeFiles(
  fileSystem: FileSystem,
  { root, manifest }: Package,
  outDirs: readonly string[],
  outputs: readonly string[],
  named: readonly string[],
): string[] | undefined {
  const relative = (file: string): string => posixRelative(root, file);
  const listed = manifest.files ? stringsIn(manifest.files) : undefined;
  // What an exception or .npmignore leaves out is left out on purpose.
  if (manifest.private === true || (!listed && kindOf(fileSystem, path.join(root, ".npmignore")))) return undefined;
  const isPacked = createPackTest(fileSystem, { root, manifest: { files: listed?.filter((item) => item[0] !== "!") } });
  const missing = outDirs.filter((outDir) =>
    outputs.some((file) => isCode(file) && isInside(outDir, file) && !isPacked(file)),
  );
  if (missing.length === 0) return undefined;
  // Before the exceptions, which must come later to count.
  const at = listed?.findIndex((item) => item.startsWith("!")) ?? -1;
  if (listed) return listed.toSpliced(at === -1 ? listed.length : at, 0, ...missing.map(relative));
  const others = named
    .map((entry) => path.resolve(root, entry))
    .filter((file) => !outDirs.some((outDir) => isInside(outDir, file)));
  return [...new Set([...outDirs, ...others].map(relative))].filter((entry) => entry !== "package.json");
}
