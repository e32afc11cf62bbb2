import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { isCode, isDeclaration, runtimeExtensionOf } from "../../core/extensions";
import { createFilter } from "../../files/matcher";
import type { Operation } from "../../files/plan";
import { runPlan } from "../../files/run";
import { disk } from "../../resolve/file-system";
import { findScope } from "../../resolve/packages";
import { outDirsOf, type Tsconfig } from "../../resolve/tsconfig";
import { checkFiles } from "../../output/check-files";
import { createOutputNames } from "../../output/names";
import { rewriteFiles } from "../../output/rewrite-files";
import { createOutputTree } from "../../output/tree";
import { compile, type Emitted } from "./compile";
import { createEmittedTree } from "./emitted-tree";
import { exportsBlock } from "./exports-block";
import { blocksSecondFormat, FORMAT_EXTENSIONS, planPasses, type Format, type Pass } from "./formats";
import type { BuildResult, Settings } from "./options";
import type { Tsc } from "./tsc";

export async function buildPackage(
  tsc: Tsc,
  config: Tsconfig,
  formats: readonly Format[],
  settings: Settings,
): Promise<BuildResult> {
  const folder = path.dirname(config.file);
  const scope = findScope(disk, config.outDir ?? folder);
  const passes = planPasses(config, formats, scope?.manifest.type === "module" ? "esm" : "cjs", tsc.major);
  settings.onProgress?.({ phase: "Compiling", done: 0, total: passes.length });
  const results = await Promise.all(passes.map(({ overrides }) => compile(tsc, config, overrides)));
  const [first, second] = results as [(typeof results)[0], (typeof results)[0]?];
  const errors =
    first.errors.length > 0
      ? first.errors
      : (second?.errors.filter((error) => blocksSecondFormat(error, passes[1]!.format!)) ?? []);
  if (errors.length > 0) return { changes: [], diagnostics: errors };

  // Both formats get the declarations of the pass that resolved as the project does.
  for (const [file, bytes] of first.emitted)
    if (isDeclaration(file.replace(/\.map$/, ""))) second?.emitted.set(file, bytes);
  const finished = passes.map((pass, index) =>
    finishPass(results[index]!.emitted, pass, passes.length > 1, config, settings),
  );
  const files: Emitted = new Map(finished.flatMap((pass) => [...pass.files]));
  const shared = [...finished[0]!.files].find(([file, bytes]) => isCode(file) && !files.get(file)!.equals(bytes));
  if (shared) refuseSharedName(shared[0]);
  const operations = [...files].map(([file, after]): Operation => ({ type: "create", file, after, overwrite: true }));
  const job = {
    id: `build ${config.file}`,
    roots: outDirsOf(config),
    idempotent: true,
    makePlan: () => ({ operations, diagnostics: [] }),
  };
  const written = await runPlan(settings, job);

  const tree = createOutputTree({ ...settings, tsconfig: config.file }, createEmittedTree(files));
  const found = checkFiles(
    tree,
    [...files.keys()].filter(isCode).filter(createFilter(settings, settings.cwd)),
    settings,
  );
  // `check` says again, and with more weight, what `fix` could not resolve.
  const repeated = new Set(found.map(({ code }) => code));
  const warnings = finished.flatMap(({ diagnostics }) => diagnostics).filter(({ code }) => !repeated.has(code));
  return {
    changes: written.changes,
    diagnostics: [...written.diagnostics, ...warnings, ...found],
    ...(second && { exports: exportsBlock(new Set(files.keys()), scope?.root ?? folder, config) }),
  };
}

/** What one pass emitted, as `fix` leaves it. */
function finishPass(
  emitted: Emitted,
  { format, ext }: Pass,
  isDual: boolean,
  config: Tsconfig,
  settings: Settings,
): { files: Emitted; diagnostics: Diagnostic[] } {
  const options = { ...settings, ext, tsconfig: config.file };
  const tree = createOutputTree(options, createEmittedTree(emitted));
  const names = createOutputNames(tree, options, [...emitted.keys()].filter(isCode), []);
  names.files = names.files.filter((file) => emitted.has(file)).filter(createFilter(settings, settings.cwd));
  const outputs = new Map(
    rewriteFiles(tree, names, options, (file) => emitted.has(file)).map((output) => [output.from, output]),
  );

  const files: Emitted = new Map();
  for (const [file, bytes] of emitted) {
    // A `.mts` or `.cts` source has one format, and is taken from that pass.
    const extension = runtimeExtensionOf(file.replace(/\.map$/, ""));
    if (isDual && (extension === ".mjs" || extension === ".cjs") && extension !== FORMAT_EXTENSIONS[format!]) continue;
    const { to = file, after = bytes } = outputs.get(file) ?? {};
    if (files.has(to)) refuseTwoSources(to);
    files.set(to, after);
  }
  return { files, diagnostics: tree.diagnostics };
}

function refuseSharedName(file: string): never {
  const suggestion = 'Node cannot load JSX: set "jsx" to "react-jsx". If the file is excluded, include it.';
  throw new RespecifyError({ code: "collision", file, message: "Both formats would write this file.", suggestion });
}

function refuseTwoSources(file: string): never {
  throw new RespecifyError({
    code: "collision",
    file,
    message: "Two sources would both become this file.",
    suggestion: "Rename one of them.",
  });
}
