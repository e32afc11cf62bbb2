// Code that finds its own modules by their ending, and so finds none once they are renamed.
import path from "node:path";
import { walk } from "../ast/walk";
import type { Problem } from "../core/diagnostics";
import { isDeclaration } from "../core/extensions";
import { commonFolder, isInside, posixRelative } from "../core/paths";
import { unlessRefused } from "../core/refusals";
import type { SourceFile } from "../core/source-file";
import { isRelative } from "../core/specifiers";
import { escapeRegExp } from "../core/words";
import { createMatcher } from "../files/matcher";
import { createReferenceFinder } from "../formats/find-references";
import { OWN_FOLDER } from "../formats/references";
import { findScope } from "../project/packages";
import type { OutputNames } from "./names";
import type { OutputTree } from "./tree";

const USES_OWN_FOLDER = /__dirname|__filename|import\.meta\.(?:dirname|filename|url)/;
const LISTS_FILES = /readdir|opendir|glob(?!al)|walk/i;

interface Rename {
  from: string;
  to: string;
}

/** Where code looks for modules, and one that it will miss. */
type Lookup = [offset: number, Rename | undefined];

/** `isShared`: both formats of a module will lie in one folder, so a search that knows the new ending finds two. */
export function createEndingLookupFinder(
  tree: OutputTree,
  names: OutputNames,
  isShared: boolean,
): (source: SourceFile) => [offset: number, Problem][] {
  const findReferences = createReferenceFinder();
  let known: Rename[] | undefined;
  const renames = (): Rename[] =>
    (known ??= names.files
      .filter(tree.isJavaScript)
      .map((from) => ({ from, to: path.join(path.dirname(from), path.basename(names.destinationOf(from))) }))
      .filter(({ from, to }) => from !== to));
  const lostBy = (matches: (file: string) => boolean, among: Rename[]): Rename | undefined =>
    among.find(({ from, to }) => matches(from) && (isShared || !matches(to)));

  /** The first string or pattern in a file that lists folders, which tells one of these modules by its ending. */
  function findEndingTest(source: SourceFile, among: Rename[]): [number, Rename] | undefined {
    if (!LISTS_FILES.test(source.text)) return undefined;
    const endings: [number, string][] = [];
    const found: Lookup[] = [];
    const inSpecifiers = new Set(tree.scan(source).map(({ first, last }) => (last ?? first)?.start));
    walk(tree.codeOf(source).program(), ({ node }) => {
      if (node.type === "RegExpLiteral" && node.pattern.includes("js")) {
        const pattern = compile(node.pattern, node.flags);
        found.push([node.start!, lostBy((file) => pattern?.test(path.basename(file)) ?? false, among)]);
      } else if (node.type === "StringLiteral" && !inSpecifiers.has(node.start! + 1)) {
        const [, ending] = /^(?:\*\*\/)?\*?((?:[-_.][\w-]+)*\.[cm]?js)$/.exec(node.value) ?? [];
        if (ending !== undefined) endings.push([node.start!, ending]);
      }
    });
    const lost = lostBy((file) => endings.some(([, ending]) => file.endsWith(ending)), among);
    found.push(
      ...endings.filter(([, ending]) => lost?.from.endsWith(ending)).map(([at]): [number, Rename] => [at, lost!]),
    );
    return found.find((one): one is [number, Rename] => one[1] !== undefined);
  }

  function importsOf(source: SourceFile): SourceFile[] {
    return tree.scan(source).flatMap(({ value, rest }) => {
      const found = isRelative(value) && !rest ? tree.resolver.resolve(value, source.file, "import") : undefined;
      return found?.kind === "file" && tree.isJavaScript(found.file)
        ? (unlessRefused(() => tree.read(found.file)) ?? [])
        : [];
    });
  }

  function find(source: SourceFile, top: string): Lookup[] {
    const { file, text } = source;
    const root = findScope(tree.fileSystem, path.dirname(file))?.root ?? tree.cwd;
    const globs = (text.includes("*") ? findPathsFromRoot(tree, source, root, top) : []).filter(([, glob]) =>
      glob.includes("*"),
    );
    const fromRoot = globs.map(([offset, glob]): Lookup => [offset, lostBy(createMatcher(glob, root), renames())]);
    if (!USES_OWN_FOLDER.test(text)) return fromRoot;

    const references = findReferences(text, file, { present: file, packageRoot: () => root, mayMatter: () => true });
    const fromFolder = references.flatMap(
      ({ kind, value, start, tentative, bases: [base = OWN_FOLDER] = [] }): Lookup[] => {
        if (tentative || !/^(?:path|url|place)$/.test(kind)) return [];
        const folder = path.resolve(file, base);
        if (value.includes("*")) return [[start, lostBy(createMatcher(`./${value}`, folder), renames())]];
        const named = path.resolve(folder, value);
        const inside = isInside(top, named)
          ? renames().filter(({ from }) => from !== named && isInside(named, from))
          : [];
        if (inside.length === 0) return [];
        const here = findEndingTest(source, inside);
        if (here || kind === "place") return here ? [here] : [];
        // The folder may be handed to a loader in another file.
        return importsOf(source).map((other) => [start, findEndingTest(other, inside)?.[1]]);
      },
    );
    return [...fromRoot, ...fromFolder];
  }

  let top: string | undefined;
  return (source) => {
    if (isDeclaration(source.file) || !tree.isJavaScript(source.file)) return [];
    top ??= commonFolder(renames().map(({ from }) => path.dirname(from)));
    if (top === undefined) return [];
    const found = new Map(find(source, top).filter((one): one is [number, Rename] => one[1] !== undefined));
    return [...found].map(([offset, { from, to }]) => {
      const example = `${posixRelative(tree.cwd, from)} becomes ${path.basename(to)}`;
      return [
        offset,
        {
          code: "found-by-ending",
          message: `This code finds its own modules by their ending, but ${example}${isShared ? ", beside the other format" : ""}.`,
          suggestion: "Keep `.js`, as `build --layout folders` does, or take the ending from the file's own name.",
        },
      ];
    });
  };
}

/**
 * The strings that lead from the package's folder toward `folder`, such as `"dist/jobs/*.js"`. A glob that starts with
 * `*` is not among them: it may be meant for any folder, such as that of a tool's user.
 */
export function findPathsFromRoot(
  tree: OutputTree,
  source: SourceFile,
  root: string,
  folder: string,
): [offset: number, path: string][] {
  const start = `${posixRelative(root, folder).split("/")[0]}/`;
  const found: [number, string][] = [];
  if (start === "/" || !new RegExp(`["'\`](?:\\./)?${escapeRegExp(start)}`).test(source.text)) return found;
  const specifiers = new Set(tree.scan(source).map(({ first }) => first?.start));
  walk(tree.codeOf(source).program(), ({ node }) => {
    const value = node.type === "StringLiteral" ? node.value : node.type === "TemplateElement" ? node.value.raw : "";
    if (value.replace(/^\.\//, "").startsWith(start) && !specifiers.has(node.start! + 1))
      found.push([node.start!, value]);
  });
  return found;
}

/** Nothing for a pattern that this Node cannot read. */
function compile(pattern: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(pattern, flags.replace(/[gy]/g, ""));
  } catch {
    return undefined;
  }
}
