import path from "node:path";
import type { Diagnostic, Problem } from "../../core/diagnostics";
import { isCode, isDeclaration, runtimeExtensionOf } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { commonFolder, isInside, posixRelative, rebase } from "../../core/paths";
import { findBuiltFolders, isFormatFolder, isNamedBundle, usesBundler, type BuiltFolder } from "../../project/builds";
import { OUTPUT_FOLDER, outputOf, outputStemOf, SOURCE_FOLDER, stemOf } from "../../project/outputs";
import { readManifest, type Package } from "../../project/packages";
import type { ProjectIndex } from "./project-index";
import type { Relocation } from "../moves/relocation";

/** What a move of sources means for the files that are built from them. */
export interface Outputs {
  /** The old and the new path of each output whose layout is certain, built or not. */
  paths: ReadonlyMap<string, string>;
  /** The files in which a path into such output has been changed. */
  followedIn: Set<string>;
  /** Whether a file lies in a folder of such output. */
  isOutput(file: string): boolean;
  /** The outputs of a source, all by their new paths. */
  builtFrom(source: string): string[];
  /** A quick test of whether a path could lead into any output of a moved source. */
  mayName(written: string): boolean;
  /** For a path that looks like a moved source's output, where the build's layout is not known. */
  doubt(named: string, written: string): Problem | undefined;
}

export const NO_OUTPUTS: Outputs = {
  paths: new Map(),
  followedIn: new Set(),
  isOutput: () => false,
  builtFrom: () => [],
  mayName: () => false,
  doubt: () => undefined,
};

interface MovedSource {
  scope: Package;
  from: string;
  /** Its path within the folder of sources, without its extension, before and after. */
  tails: [string, string];
}

export function findOutputs(relocation: Relocation, project: ProjectIndex): Outputs {
  const { before, placeAt, fileAt } = relocation;
  const scopes = new Map<string, Package>();
  const rootOf = project.packageRootOf;
  const scopeOf = (file: string): Package =>
    cached(scopes, rootOf(file), (root) => ({ root, manifest: readManifest(before, root) ?? {} }));
  const movedByName = new Map<string, MovedSource[]>();
  for (const [from, to] of relocation.entries) {
    const root = rootOf(from);
    // Output goes with its package, and an arrival makes a package's output folders count.
    if (!isCode(from) || to === rebase(from, root, placeAt(root))) continue;
    scopeOf(to);
    const tails: MovedSource["tails"] = [posixRelative(root, from), posixRelative(placeAt(root), to)];
    const [top = ""] = tails[0].split("/");
    if (!SOURCE_FOLDER.test(top)) scopeOf(from);
    else {
      const newTop = posixRelative(placeAt(root), placeAt(path.join(root, top)));
      const within = (tail: string, folder: string): string => stemOf(path.posix.relative(`/${folder}`, `/${tail}`));
      const source: MovedSource = {
        scope: scopeOf(from),
        from,
        tails: [within(tails[0], top), within(tails[1], newTop)],
      };
      if (source.tails[0] !== source.tails[1])
        cached(movedByName, path.posix.basename(source.tails[0]), () => []).push(source);
    }
  }

  const filesByRoot = new Map<string, string[]>();
  if (scopes.size > 0) for (const file of project.files) cached(filesByRoot, rootOf(file), () => []).push(file);
  const folders = [...scopes.values()]
    .flatMap((scope) => findBuiltFolders(before, scope, filesByRoot.get(scope.root) ?? []))
    .filter(({ outDir }) => placeAt(outDir) === outDir);
  const afterMove = (folder: BuiltFolder): BuiltFolder => {
    const common = folder.followsSources && commonFolder(folder.sources.map((file) => path.dirname(fileAt(file))));
    return { ...folder, rootDir: common || placeAt(folder.rootDir) };
  };
  const newFolders = folders.map(afterMove);
  const paths = new Map<string, string>();
  folders.forEach((folder, index) => {
    for (const source of folder.sources) {
      const [moved, newFolder] = [fileAt(source), newFolders[index]!];
      if (isDeclaration(source) || !isInside(folder.rootDir, source) || !isInside(newFolder.rootDir, moved)) continue;
      const usual = isCode(source) ? outputOf(folder, source, folder.holdsTypes) : undefined;
      const stem = outputStemOf(folder, source);
      for (const output of folder.outputs.get(stem) ?? (usual ? [usual] : [])) {
        // An output keeps its extension, unless the source's own gave it.
        const kept = outputStemOf(newFolder, moved) + output.slice(stem.length);
        if (!relocation.entries.has(output))
          paths.set(output, output === usual ? outputOf(newFolder, moved, folder.holdsTypes) : kept);
      }
    }
  });

  const outNames = new Set(folders.map(({ outDir }) => path.basename(outDir)));
  const isOutputName = (name: string): boolean => OUTPUT_FOLDER.test(name) || outNames.has(name);
  return {
    paths,
    followedIn: new Set(),
    isOutput: (file) => folders.some(({ outDir }) => isInside(outDir, file)),
    builtFrom: (source) =>
      newFolders
        .filter(({ rootDir, holdsTypes }) => !holdsTypes && isInside(rootDir, source))
        .flatMap((folder) =>
          [runtimeExtensionOf(source), ".mjs", ".cjs"].map((end) => outputStemOf(folder, source) + end),
        ),
    mayName: (written) => movedByName.has(stemOf(written.slice(written.lastIndexOf("/") + 1))),
    doubt(named, written) {
      const source = movedByName.get(stemOf(path.basename(named)))?.find(({ scope, from, tails: [tail, newTail] }) => {
        const inPackage = posixRelative(scope.root, stemOf(named));
        const [top = "", ...between] = inPackage.slice(0, -tail.length - 1).split("/");
        if (!inPackage.endsWith(`/${tail}`) || !isOutputName(top) || between.length > 1) return false;
        // So short a path says too little, unless only a format's name stands before it.
        if (!tail.includes("/") && between.some((name) => !isFormatFolder(name))) return false;
        const isSource = (file: string): boolean => project.files.has(file) && top !== "dist" && !outNames.has(top);
        if (isInside(path.join(scope.root, top), from) || paths.has(named)) return false;
        if ([named, ...[".js", ".ts"].map((ending) => stemOf(named) + ending)].some(isSource)) return false;
        // A bundler names its output after the entry, wherever that lies.
        return !(usesBundler(scope) && path.posix.basename(newTail) === tail) && !isNamedBundle(before, scope, named);
      });
      if (!source) return undefined;
      const [from, to] = [source.from, fileAt(source.from)].map((file) => posixRelative(project.root, file));
      const message = `${JSON.stringify(written)} may be built from ${from}, which is now ${to}.`;
      return { code: "stale-output", message, suggestion: "Build, and see whether the output still has that path." };
    },
  };
}

export function noteRebuild({ followedIn }: Outputs): Diagnostic[] {
  const message = "Paths into the output now name what the next build will write.";
  return followedIn.size > 0 ? [{ code: "rebuild-needed", severity: "info", message, suggestion: "Build again." }] : [];
}
