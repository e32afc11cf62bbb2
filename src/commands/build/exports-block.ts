import path from "node:path";
import { withExtension } from "../../core/extensions";
import { commonFolder, relativePath } from "../../core/paths";
import type { Tsconfig } from "../../resolve/tsconfig";

/** The `exports` of a dual package. */
export type ExportsBlock = Record<string, Record<"import" | "require", { types: string; default: string }>>;

/** For the topmost index file; where there is none, for each module at the top. */
export function exportsBlock(
  files: ReadonlySet<string>,
  packageRoot: string,
  { outDir, declarationDir }: Tsconfig,
): ExportsBlock {
  const stems = [...files]
    .filter((file) => file.endsWith(".mjs") && files.has(withExtension(file, ".cjs")))
    .map((file) => withExtension(file, ""));
  const top = commonFolder(stems.map((stem) => path.dirname(stem)));
  if (top === undefined || outDir === undefined) return {};
  const index = [top, path.join(top, "src")]
    .map((folder) => path.join(folder, "index"))
    .find((stem) => stems.includes(stem));
  const atTop = stems.filter((stem) => path.dirname(stem) === top).sort();
  const entries = index ? [index] : atTop.length > 0 ? atTop : stems.sort();

  const conditionOf = (stem: string, letter: string): { types: string; default: string } => ({
    types: relativePath(
      packageRoot,
      `${path.join(declarationDir ?? outDir, path.relative(outDir, stem))}.d.${letter}ts`,
    ),
    default: relativePath(packageRoot, `${stem}.${letter}js`),
  });
  return Object.fromEntries(
    entries.map((stem) => [
      entries.length === 1 ? "." : relativePath(top, stem),
      { import: conditionOf(stem, "m"), require: conditionOf(stem, "c") },
    ]),
  );
}
