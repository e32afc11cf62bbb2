// Keeps references right when emitted files, or the files that they name, get another place.
import path from "node:path";
import { relativePath } from "../../core/paths";
import type { SourceFile } from "../../core/source-file";
import { decodeUrlPath, encodeUrlPath, isPath, isUrl, splitSuffix } from "../../core/specifiers";
import type { Edit } from "../../edit/splice";
import { OWN_FOLDER, writeReference } from "../../formats/references";
import { createFinisher } from "../../output/maps";
import type { OutputTree } from "../../output/tree";
import { createAssetPathFinder, mayNameAssets } from "../assets/paths";
import type { Emitted } from "../emitted-tree";

export interface Repointing {
  /** A file's new path. */
  destinationOf(file: string): string;
  /** What a path must lead to, given where it led and where it would lead now. Nothing leaves it as it is. */
  targetOf(before: string, after: string, holder: string): string | undefined;
  /** A quick test that spares the search in most files. */
  mayConcern(text: string): boolean;
}

/** Returns the files by their new paths, with their source maps. `tree` must show `files`. */
export function repoint(
  tree: OutputTree,
  files: Emitted,
  { destinationOf, targetOf, mayConcern }: Repointing,
): Emitted {
  const findPaths = createAssetPathFinder(tree);
  const finish = createFinisher(tree, true, (file) => files.has(file));

  function editsOf(source: SourceFile, destination: string): Edit[] {
    return findPaths(source).flatMap((reference) => {
      const { kind, value, rest, bases: [base = OWN_FOLDER] = [] } = reference;
      if (value === "" || isUrl(value) || path.isAbsolute(value) || (kind === "module" && !isPath(value))) return [];
      const isEncoded = kind === "url" || kind === "style";
      const [written, suffix] = rest ? splitAtName(value) : kind === "path" ? [value, ""] : splitSuffix(value);
      const plain = isEncoded ? decodeUrlPath(written) : written;
      const folder = path.resolve(destination, base);
      const after = path.resolve(folder, plain);
      const target = targetOf(path.resolve(source.file, base, plain), after, source.file);
      if (target === undefined || target === after || reference.frozen || reference.confirm?.() === false) return [];
      const relative = relativePath(folder, target) + (plain.endsWith("/") ? "/" : "");
      return writeReference(reference, (isEncoded ? encodeUrlPath(relative) : relative) + suffix) ?? [];
    });
  }

  const results = new Map<string, { to: string; after?: Buffer }>();
  for (const file of [...files.keys()].filter(mayNameAssets)) {
    const [source, destination] = [tree.read(file), destinationOf(file)];
    const edits = mayConcern(source.text) ? editsOf(source, destination) : [];
    if (edits.length > 0 || destination !== file)
      for (const result of finish({ source, destination, edits })) results.set(result.from, result);
  }
  return new Map(
    [...files].map(([file, bytes]) => [
      results.get(file)?.to ?? destinationOf(file),
      results.get(file)?.after ?? bytes,
    ]),
  );
}

/** The fixed start of a computed path may end in part of a name, as `../pages/page-` does. */
function splitAtName(value: string): [folder: string, rest: string] {
  const at = /(?:^|\/)\.\.$/.test(value) ? value.length : value.lastIndexOf("/") + 1;
  return [value.slice(0, at), value.slice(at)];
}
