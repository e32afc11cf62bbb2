// Referenced projects are built in place and in their own format, since other projects use them too.
import path from "node:path";
import type { CommandResult } from "../../files/plan";
import { checkFiles } from "../../output/check/files";
import { listInputs } from "../../output/inputs";
import { runFix } from "../../output/run-fix";
import { createOutputTree } from "../../output/tree";
import { disk } from "../../fs/file-system";
import { outDirsOf, type Tsconfig } from "../../project/tsconfig";
import type { Tsconfigs } from "../../project/tsconfigs";
import { buildPackage } from "../build-package";
import { mergeFindings } from "../findings";
import { isError } from "../compile";
import { findTsc } from "../compile/tsc";
import { findEarlierBuild, findOutdatedEntry } from "./earlier-build";
import type { BuildSettings } from "../options";

/** `settingsIn` reads a project's own config file. `isBroken` says that one of them did not compile. */
export async function buildReferences(
  config: Tsconfig,
  tsconfigs: Tsconfigs,
  settings: BuildSettings,
  settingsIn: (folder: string) => BuildSettings,
): Promise<CommandResult & { isBroken?: boolean }> {
  const result: CommandResult = { changes: [], diagnostics: [] };
  const tsc = findTsc(path.dirname(config.file));
  const references = dependenciesFirst(config, tsconfigs).slice(0, -1);

  /** Returns whether all went well. */
  async function runTscBuild({ references: files }: Tsconfig): Promise<boolean> {
    const errors = files.length > 0 ? (await tsc.run(["-b", ...files])).errors : [];
    result.diagnostics.push(...errors);
    return errors.length === 0;
  }

  // `tsc -b` would leave their `.mjs` and `.cjs` files as they are, and those are what importers get.
  const earlierBuilds = new Map(references.map((one) => [one, findEarlierBuild(one, settingsIn)]));
  for (const [reference, earlier] of earlierBuilds) {
    if (!earlier) continue;
    if (!(await runTscBuild(reference))) return { ...result, isBroken: true };
    const { changes, diagnostics } = await buildPackage(earlier.setup, earlier.settings);
    result.changes.push(...changes);
    result.diagnostics.push(...diagnostics);
    if (diagnostics.some(isError)) return { ...result, isBroken: true };
  }
  if (!(await runTscBuild(config))) return { ...result, isBroken: true };

  result.diagnostics.push(...references.filter((one) => !earlierBuilds.get(one)).flatMap(findOutdatedEntry));

  const target = references.flatMap(outDirsOf).filter((folder) => disk.list(folder));
  if (target.length === 0) return result;
  const fixing = { ...settings, src: undefined, writeExports: false, target, tsconfig: config.file };
  const { changes, diagnostics } = await runFix(fixing);
  const tree = createOutputTree(fixing);
  const { code } = listInputs(tree, { patterns: target, foreign: [] }, settings);
  return {
    changes: [...result.changes, ...changes],
    diagnostics: [...result.diagnostics, ...mergeFindings(diagnostics, checkFiles(tree, code, { ...settings }))],
  };
}

function dependenciesFirst(config: Tsconfig, tsconfigs: Tsconfigs): Tsconfig[] {
  // A project always reaches more projects than each of its dependencies does.
  const reach = (one: Tsconfig): number => (one === config ? Infinity : tsconfigs.withReferences(one).length);
  return tsconfigs.withReferences(config).sort((a, b) => reach(a) - reach(b));
}
