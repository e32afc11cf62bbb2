// The files that built code and style sheets name by their paths.
import path from "node:path";
import { isCode } from "../../core/extensions";
import { isInside } from "../../core/paths";
import type { SourceFile } from "../../core/source-file";
import { decodeUrlPath, isPath, isUrl, splitSuffix } from "../../core/specifiers";
import { MAY_BUILD } from "../../formats/built-paths";
import { createReferenceFinder } from "../../formats/find-references";
import { MAY_LOAD } from "../../formats/path-calls";
import { OWN_FOLDER, type Reference } from "../../formats/references";
import { isStyleSheet, styleVariants } from "../../formats/styles";
import { kindOf, listBelow, type FileSystem } from "../../fs/file-system";
import type { OutputTree } from "../../output/tree";

const MOST_FILES = 10_000;

export function mayNameAssets(file: string): boolean {
  return isCode(file) || isStyleSheet(file);
}

/** Returns a function that finds the specifiers, URLs and paths from its own folder in a file. */
export function createAssetPathFinder(tree: OutputTree): (source: SourceFile) => Reference[] {
  const find = createReferenceFinder(false, (text, file) => tree.scan({ text, file }));
  return ({ text, file }) => {
    const mayMatter = (): boolean => MAY_BUILD.test(text) || MAY_LOAD.test(text);
    return find(text, file, { present: file, packageRoot: () => path.dirname(file), mayMatter }).filter(
      ({ kind, tentative }) => !tentative && /^(?:module|url|style|path)$/.test(kind),
    );
  };
}

/**
 * One file; or many, for a computed path or a folder of data. `relocate` says where to look for a folder of the
 * output.
 */
export function filesNamedBy(
  fileSystem: FileSystem,
  { value, kind, rest, bases: [base = OWN_FOLDER] = [] }: Reference,
  file: string,
  relocate = (folder: string): string => folder,
): string[] {
  if (value === "" || isUrl(value) || path.isAbsolute(value) || (kind === "module" && !isPath(value))) return [];
  const [folder, home] = [relocate(path.resolve(file, base)), relocate(path.dirname(file))];
  const below = (top: string): string[] => listBelow(fileSystem, top, MOST_FILES) ?? [];
  if (rest) {
    const start = path.resolve(folder, value + (kind === "path" && rest[0] === "" ? "/x" : "x")).slice(0, -1);
    const [top, ending] = [path.dirname(`${start}x`), rest.at(-1)!];
    // With no fixed end, a path from the file's own folder could mean anything.
    if (ending === "" && isInside(top, home)) return [];
    return below(top).filter((one) => one.startsWith(start) && one.endsWith(ending));
  }
  const written = kind === "path" ? value : decodeUrlPath(splitSuffix(value)[0]);
  const names = (kind === "style" ? styleVariants(written, file) : [written]).map((name) => path.resolve(folder, name));
  const [named, found] = [names[0]!, names.find((name) => kindOf(fileSystem, name) === "file")];
  if (found || kind === "style") return found ? [found] : [];
  return kind === "module" || isInside(named, home) ? [] : below(named).filter((one) => !isCode(one));
}
