// Takes emitted files from where the compiler put them to the folder of their half.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isCode, isDeclaration } from "../../core/extensions";
import { isInside, posixRelative, rebase } from "../../core/paths";
import { createLocator } from "../../core/positions";
import type { SourceFile } from "../../core/source-file";
import { createMatcher } from "../../files/matcher";
import { MAY_BUILD } from "../../formats/built-paths";
import { createReferenceFinder } from "../../formats/find-references";
import { OWN_FOLDER } from "../../formats/references";
import { kindOf } from "../../fs/file-system";
import { findPathsFromRoot } from "../../output/ending-lookups";
import type { OutputTree } from "../../output/tree";
import type { Build } from "../build";
import type { Emitted } from "../emitted-tree";
import type { Half } from "../layout";
import { rootOf, type BuildSetup } from "../setup";
import { repoint } from "./repoint";

type Folders = Pick<BuildSetup, "outDir" | "declarationDir">;

/** The start of a path such as `"../views"` or `"..", "views"`. */
const UPWARD = /(?<=["'`])(?:\.\.(?:\/|["'],\s*["']))+([\w@][\w.@-]*)/g;

export function isMoved({ outDir, declarationDir = outDir }: BuildSetup, half: Half): boolean {
  return half.outDir !== outDir || half.declarationDir !== declarationDir;
}

/** A file that lies in neither folder stays. */
export function movedPath(file: string, from: Folders, to: Folders): string {
  const isTypes = isDeclaration(file.replace(/\.map$/, "")) && isInside(from.declarationDir ?? from.outDir, file);
  const [before, after] = [from, to].map((folders) => (isTypes && folders.declarationDir) || folders.outDir);
  return isInside(before!, file) ? rebase(file, before!, after!) : file;
}

/** A path that leads out of the output, such as `../package.json`, is made to lead there from the new folder too. */
export function moveToHalf(build: Build, files: Emitted, half: Half, warnings: Diagnostic[]): Emitted {
  const { setup } = build;
  const tree = build.treeOf(files);
  const exists = (file: string): boolean => kindOf(tree.fileSystem, file) !== undefined;
  for (const file of files.keys())
    if (isCode(file) && !isDeclaration(file)) warnings.push(...findUnfollowed(build, tree, tree.read(file), half));

  return repoint(tree, files, {
    destinationOf: (file) => movedPath(file, setup, half),
    mayConcern: (text) => /\.\.[\\/"'`]|\bdirname\)?\(/.test(text),
    targetOf(before, after, holder) {
      if (files.has(before)) return movedPath(before, setup, half);
      if (isInside((isDeclaration(holder) && setup.declarationDir) || setup.outDir, before)) return undefined;
      // The author may have written it for the new folder, if another tool built to that one.
      if (exists(before) !== exists(after)) return exists(before) ? before : undefined;
      return isInside(rootOf(setup), before) ? before : undefined;
    },
  });
}

/** The ways to name a place that have no path from the file's own folder, which could be changed. */
function findUnfollowed({ setup, emitted }: Build, tree: OutputTree, source: SourceFile, half: Half): Diagnostic[] {
  const { file, text } = source;
  const root = rootOf(setup);
  const warn = (offset: number, message: string, suggestion: string): Diagnostic => {
    const place = { file: movedPath(file, setup, half), ...createLocator(text)(offset) };
    return { code: "not-followed", severity: "warning", ...place, message, suggestion };
  };
  const context = { present: file, packageRoot: () => root, mayMatter: () => true };
  const upward = [...text.matchAll(UPWARD)].filter(({ 1: name }) => {
    const named = path.join(root, name!);
    return !isInside(named, setup.outDir) && kindOf(tree.fileSystem, named);
  });
  const specifiers = upward.length > 0 ? tree.scan(source).map(({ first }) => first?.start) : [];
  const others = upward.filter(({ index }) => !specifiers.includes(index));
  const uses = MAY_BUILD.test(text) || others.length > 0 ? createReferenceFinder()(text, file, context) : [];
  // The folder that such a path is joined to comes from another file, or the path comes from a variable.
  const unjoined = others.flatMap(({ 1: name, index }) => {
    const kind = uses.find(({ start, end }) => start <= index && index < end)?.kind;
    const isAssigned = MAY_BUILD.test(text) && /=\s*.$/.test(text.slice(Math.max(0, index - 20), index));
    if (kind === undefined ? !isAssigned : kind !== "joined") return [];
    const message = `If this path starts in the output, it misses ${name}: the output is now in ${posixRelative(root, half.outDir)}.`;
    return warn(
      index,
      message,
      "Join it to `__dirname` or `import.meta.dirname` in one expression, which is followed.",
    );
  });
  const parents = uses.flatMap(({ kind, start, bases: [base = OWN_FOLDER] = [] }) => {
    const steps =
      /(?:[\w$.]*dirname\)?\(\s*)*$/.exec(text.slice(Math.max(0, start - 200), start))![0].split("dirname").length - 1;
    const [before, after] = [file, movedPath(file, setup, half)].map((one) =>
      path.resolve(one, base, "../".repeat(steps)),
    );
    if (kind !== "place" || before === after || isInside(setup.outDir, before!) || !isInside(root, before!)) return [];
    const message = `This takes a folder above the file's own, which is now ${posixRelative(root, after!)}.`;
    return warn(start, message, 'Write it with `join(__dirname, "..")`, which is followed.');
  });

  const fromRoot = findPathsFromRoot(tree, source, root, setup.outDir).filter(([, written]) => {
    const matches = createMatcher(written, root);
    return [...emitted.keys()].some((one) => matches(one) && !matches(movedPath(one, setup, half)));
  });
  const message = `This path starts at the package's folder, and what it names now lies in ${posixRelative(root, half.outDir)}.`;
  return [
    ...parents,
    ...unjoined,
    ...fromRoot.map(([index]) => warn(index, message, "Start it at the file's own folder.")),
  ];
}
