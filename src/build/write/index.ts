// Puts the output in place, with the changes to package.json, as one plan.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { posixRelative } from "../../core/paths";
import type { CommandResult, Operation, Plan } from "../../files/plan";
import { runPlan } from "../../files/run";
import { disk, statOf } from "../../fs/file-system";
import type { OutputTree } from "../../output/tree";
import { readManifest } from "../../project/packages";
import { keepsPaths, treeWith, type Build } from "../build";
import type { Emitted } from "../emitted-tree";
import { updateManifest, type ManifestUpdate } from "../package";
import { outDirsOfSetup, rootOf } from "../setup";
import { findOldOutput } from "./clean";
import { findForeignFiles, gatherEvidence } from "./evidence";
import { updateRecord } from "./record";

interface BuildPlan extends Plan {
  manifest?: ManifestUpdate;
  /** The files that only --overwrite lets it replace. */
  forced: ReadonlySet<string>;
  /** The disk as it is after the plan. */
  tree: OutputTree;
}

export async function writeOutput(
  build: Build,
  files: Emitted,
): Promise<Omit<BuildPlan, keyof Plan> & { result: CommandResult }> {
  const { setup, settings, buildInfo, formats } = build;
  if (settings.writeExports && !setup.scope) {
    const message = `--write-exports needs a package.json, and ${setup.folder} has none.`;
    throw new RespecifyError({ code: "missing-input", message, suggestion: "Run `npm init`." });
  }
  // If files are renamed, a .tsbuildinfo would promise `tsc -b` files that are not there.
  const written = new Map(buildInfo && keepsPaths(build) ? [...files, [buildInfo.file, buildInfo.bytes]] : files);
  const root = rootOf(setup);
  let plan: BuildPlan | undefined;
  const result = await runPlan(settings, {
    id: `build ${setup.config?.file ?? setup.folder}`,
    roots: [...outDirsOfSetup(setup), path.join(root, "package.json"), ...(buildInfo ? [buildInfo.file] : [])],
    idempotent: true,
    undoable: ({ type, file }) => type !== "create" || plan!.forced.has(file),
    // Not earlier: until we hold the lock, another build, or the rest of one that was killed, may change the files.
    makePlan: () => (plan = planBuild(build, files, written)),
  });
  if (!settings.dry) {
    const outDir = settings.outDir && posixRelative(setup.folder, setup.outDir);
    const { layout, cjsDefault } = settings;
    updateRecord(root, written, setup.config?.file, { format: formats, layout, outDir, cjsDefault });
  }
  return { ...plan!, result };
}

function planBuild(build: Build, files: Emitted, written: Emitted): BuildPlan {
  const { setup, settings } = build;
  const evidence = gatherEvidence(build, written);
  const { removed, notes } = settings.clean ? findOldOutput(build, written, evidence) : { removed: [], notes: [] };
  const foreign = findForeignFiles(written, evidence);
  if (foreign.length > 0 && !settings.overwrite) throw new RespecifyError(foreign.map(describeForeignFile));

  const treeAfter = (...layers: Emitted[]): OutputTree => treeWith(build, layers, new Set(removed));
  const scope = setup.scope && { root: setup.scope.root, manifest: readManifest(disk, setup.scope.root) ?? {} };
  const manifest = scope && updateManifest({ ...build, setup: { ...setup, scope } }, scope, files, treeAfter);
  const { edit, commands = [] } = manifest ?? {};
  const modeOf = (file: string): number | undefined =>
    settings.writeExports && commands.includes(file) ? executable(statOf(file)?.mode ?? 0o644) : undefined;
  const operations: Operation[] = [
    ...[...written].map(([file, after]): Operation => ({
      type: "create",
      file,
      after,
      mode: modeOf(file),
      overwrite: true,
    })),
    ...removed.map((file): Operation => ({ type: "remove", file })),
    ...(edit ? [{ type: "edit", file: edit.before.file, before: edit.before.bytes, after: edit.after } as const] : []),
  ];
  const tree = treeAfter(files, new Map(edit ? [[edit.before.file, edit.after]] : []));
  return { operations, diagnostics: notes, manifest, forced: new Set(foreign), tree };
}

function describeForeignFile(file: string): Diagnostic {
  const message = "The build would overwrite this file, and nothing shows that a build made it.";
  const suggestion = "Choose another folder with --out-dir. If it is old output, pass --overwrite once.";
  return { code: "collision", severity: "error", file, message, suggestion };
}

/** Adds an execute bit for each read bit. */
function executable(mode: number): number {
  return (mode | ((mode & 0o444) >> 2)) & 0o7777;
}
