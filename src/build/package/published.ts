// Whether `npm publish` would take the output along.
import path from "node:path";
import { isCode } from "../../core/extensions";
import { ancestors, isInside, posixRelative } from "../../core/paths";
import { createIgnorePatterns } from "../../files/gitignore";
import { createMatcher } from "../../files/matcher";
import { disk, kindOf } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import type { Package } from "../../project/packages";

/** A new `files` field, if some code of the build would be left out by accident. `named` are all entry points. */
export function proposeFiles(
  { root, manifest }: Package,
  outDirs: readonly string[],
  outputs: readonly string[],
  named: readonly string[],
): string[] | undefined {
  const relative = (file: string): string => posixRelative(root, file);
  if (manifest.private === true) return undefined;
  if (Array.isArray(manifest.files)) {
    const listed = stringsIn(manifest.files);
    const isListed = createMatcher(
      listed.filter((entry) => !entry.startsWith("!")).map((entry) => entry.replace(/^\//, "")),
      root,
    );
    const missing = outDirs.filter((outDir) =>
      outputs.some((file) => isCode(file) && isInside(outDir, file) && !isListed(file)),
    );
    // Before the exceptions, which must come later to count.
    const at = listed.findIndex((entry) => entry.startsWith("!"));
    return missing.length > 0
      ? listed.toSpliced(at === -1 ? listed.length : at, 0, ...missing.map(relative))
      : undefined;
  }
  // With no list, npm leaves out what git ignores.
  const isIgnored = createIgnorePatterns(root);
  const isLeftOut = (outDir: string): boolean =>
    [...ancestors(outDir)].some((folder) => folder !== root && isInside(root, folder) && isIgnored(folder, true));
  if (kindOf(disk, path.join(root, ".npmignore")) || !outDirs.some(isLeftOut)) return undefined;
  const others = named
    .map((entry) => path.resolve(root, entry))
    .filter((file) => !outDirs.some((outDir) => isInside(outDir, file)));
  return [...new Set([...outDirs, ...others].map(relative))].filter((entry) => entry !== "package.json");
}
