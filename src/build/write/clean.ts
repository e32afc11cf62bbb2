// What --clean removes.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { isCode, isDeclaration, isTypeScript } from "../../core/extensions";
import { isInside, posixRelative, rebase } from "../../core/paths";
import { count } from "../../core/words";
import { withDiskCase } from "../../files/letter-case";
import { listFiles } from "../../files/list-files";
import { createFilter } from "../../files/matcher";
import { disk } from "../../fs/file-system";
import { readManifest } from "../../project/packages";
import { outDirsOf } from "../../project/tsconfig";
import { createTsconfigs } from "../../project/tsconfigs";
import type { Build } from "../build";
import type { Emitted } from "../emitted-tree";
import { outDirsOfSetup, type BuildSetup } from "../setup";
import { isCompilerOutput, type Evidence } from "./evidence";

const MOST_NAMED = 20;

/** The output of earlier builds that this one does not write, and a note of the code that stays for lack of evidence. */
export function findOldOutput(
  build: Build,
  written: Emitted,
  evidence: Evidence,
): { removed: string[]; notes: Diagnostic[] } {
  const { setup, settings, buildInfo } = build;
  const outDirs = outDirsOfSetup(setup).filter((folder) => disk.list(folder));
  const foreign = outDirsOfReferences(setup).filter((folder) => !outDirs.some((own) => isInside(folder, own)));
  const accept = (file: string): boolean => !foreign.some((folder) => isInside(folder, file));
  // Where letter case is ignored, the disk may spell a folder otherwise than the tsconfig does.
  const listed = outDirs.flatMap((folder) => {
    const onDisk = withDiskCase(folder, folder);
    return listFiles({ cwd: settings.cwd, inputs: [onDisk], accept }).map((file) => rebase(file, onDisk, folder));
  });
  const unwritten = [...new Set(listed)].filter((file) => !written.has(file));
  refuseSources(
    build,
    unwritten.filter((file) => !evidence.isRecorded(file)),
  );

  const chosen = unwritten.filter(createFilter(settings, settings.cwd));
  const removed = new Set(chosen.filter(evidence.mayRemove));
  if (buildInfo && !written.has(buildInfo.file) && evidence.exists(buildInfo.file)) removed.add(buildInfo.file);
  const kept = chosen.filter((file) => !removed.has(file) && isCompilerOutput(file));
  return { removed: [...removed], notes: kept.length > 0 ? [describeKept(kept, settings.cwd)] : [] };
}

function describeKept(files: readonly string[], cwd: string): Diagnostic {
  const names = files.slice(0, MOST_NAMED).map((file) => posixRelative(cwd, file));
  const list = [...names, ...(files.length > MOST_NAMED ? [`and ${files.length - MOST_NAMED} more`] : [])].join(", ");
  const message = `--clean kept ${count(files.length, "file")} that the project names, or that no build is known to have made: ${list}.`;
  return { code: "not-cleaned", severity: "info", message };
}

function outDirsOfReferences({ config }: BuildSetup): string[] {
  return config ? createTsconfigs(disk).withReferences(config).slice(1).flatMap(outDirsOf) : [];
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
