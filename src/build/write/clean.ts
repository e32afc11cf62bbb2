import path from "node:path";
import { RespecifyError } from "../../core/error";
import { isCode, isDeclaration, isTypeScript, withExtension } from "../../core/extensions";
import { isInside, posixRelative } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { readSourceFile, toSourceFile, type SourceFile } from "../../core/source-file";
import { listFiles } from "../../files/list-files";
import { createFilter } from "../../files/matcher";
import { findManifestReferences } from "../../formats/manifests";
import { createCachedFileSystem, disk } from "../../fs/file-system";
import { readManifest } from "../../project/packages";
import { outDirsOf } from "../../project/tsconfig";
import { createTsconfigs } from "../../project/tsconfigs";
import { createAssetPathFinder, filesNamedBy, mayNameAssets } from "../assets/paths";
import type { Build } from "../build";
import type { Emitted } from "../emitted-tree";
import { isBundle } from "../package/entries";
import { outDirsOfSetup, type BuildSetup } from "../setup";

/**
 * The output of earlier builds that this one does not write: code, declarations, maps, and the assets that only the
 * old code names. Any other file is another tool's.
 */
export function findOldOutput(build: Build, files: Emitted): string[] {
  const { setup, settings } = build;
  const outDirs = outDirsOfSetup(setup).filter((folder) => disk.list(folder));
  const foreign = outDirsOfReferences(setup).filter((folder) => !outDirs.some((own) => isInside(folder, own)));
  const isOurs = (file: string): boolean => !foreign.some((folder) => isInside(folder, file));
  const present = listFiles({ cwd: settings.cwd, inputs: outDirs, accept: isOurs });
  const unwritten = present.filter((file) => !files.has(file));
  refuseSources(build, unwritten);

  const isCompiled = (file: string): boolean => isCode(file.replace(/\.map$/, "")) || file.endsWith(".tsbuildinfo");
  const [wasNamed, isNamed] = unwritten.every(isCompiled)
    ? []
    : [assetsOf(present, readSourceFile), assetsOf([...files.keys()], (file) => toSourceFile(file, files.get(file)!))];
  const kept = new Set(madeByOthers(build, present));
  const isOld = (file: string): boolean =>
    isCompiled(file) ? !kept.has(file.replace(/\.map$/, "")) : wasNamed!.has(file) && !isNamed!.has(file);
  return unwritten.filter(isOld).filter(createFilter(settings, settings.cwd));
}

function assetsOf(files: readonly string[], read: (file: string) => SourceFile): Set<string> {
  const fileSystem = createCachedFileSystem();
  const findPaths = createAssetPathFinder();
  // Old output may be damaged, and is then no guide.
  const namedIn = (file: string): string[] =>
    (unlessRefused(() => findPaths(read(file))) ?? []).flatMap((reference) =>
      filesNamedBy(fileSystem, reference, file),
    );
  return new Set(files.filter(mayNameAssets).flatMap(namedIn));
}

function outDirsOfReferences({ config }: BuildSetup): string[] {
  return config ? createTsconfigs(disk).withReferences(config).slice(1).flatMap(outDirsOf) : [];
}

/** The bundles that package.json names, and the declarations that it names and that may be written by hand. */
function madeByOthers({ setup: { scope }, emitted }: Build, present: readonly string[]): string[] {
  if (!scope) return [];
  const file = path.join(scope.root, "package.json");
  const compiled = new Set(
    present.filter((one) => isCode(one) && !isDeclaration(one)).map((one) => withExtension(one, "")),
  );
  const emitsTypes = [...emitted.keys()].some(isDeclaration);
  return findManifestReferences(disk.readText(file)!, file).flatMap(({ field, value }) => {
    const named = path.resolve(scope.root, value);
    const mayBeHandWritten = isDeclaration(named) && !(emitsTypes && compiled.has(withExtension(named, "")));
    return isBundle(field, value) || mayBeHandWritten ? named : [];
  });
}

function refuseSources({ setup, settings: { cwd }, inputs, rootDir }: Build, files: readonly string[]): void {
  const read = new Set(inputs.filter((file) => !isDeclaration(file)).map(disk.realPath));
  const hasOwnFolder = !isInside(rootDir, setup.folder);
  const isSource = (file: string): boolean =>
    isCode(file) &&
    !isDeclaration(file) &&
    !/\.d\.\w+\.ts$/.test(file) &&
    (isTypeScript(file) || read.has(disk.realPath(file)) || (hasOwnFolder && isInside(rootDir, disk.realPath(file))));
  const isRoot = (file: string): boolean =>
    path.basename(file) === "package.json" && readManifest(disk, path.dirname(file))?.name !== undefined;
  const file = files.find((one) => isRoot(one) || isSource(one));
  if (file === undefined) return;
  const outDir = outDirsOfSetup(setup).find((folder) => isInside(folder, file))!;
  const what = isRoot(file) ? "the root of a package" : "this source";
  const message = `--clean will not touch ${posixRelative(cwd, outDir)}, which holds ${what}.`;
  const suggestion = "Choose another folder with --out-dir, or move the file.";
  throw new RespecifyError({ code: "unsafe-clean", file, message, suggestion });
}
