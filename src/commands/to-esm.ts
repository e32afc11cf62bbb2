import path from "node:path";
import { formatDiagnostic } from "../core/diagnostics";
import { refuseOption, validate } from "../core/validate";
import { workingDirectory } from "../files/options";
import type { CommandResult } from "../files/plan";
import { runPlan } from "../files/run";
import { disk } from "../resolve/file-system";
import { isDebugged, spellingSettingsOf, TO_ESM_OPTIONS, type Settings, type ToEsmOptions } from "../convert/options";
import { planConversion, type ConversionPlan } from "../convert/plan";
import { createFileAccess, isVirtual } from "../convert/package/file-access";
import { canWrite, writeVirtually } from "../convert/package/write-virtually";
import { describeCounts, type ToEsmCounts } from "../convert/report";

export type { ToEsmOptions } from "../convert/options";
export type { ToEsmCounts } from "../convert/report";

export interface ToEsmResult extends CommandResult {
  /** Each file of code, and each package.json, that is written or would be. Paths are absolute. */
  files: { fileName: string; text: string }[];
  counts: ToEsmCounts;
}

/** Converts CommonJS files to ES modules that do the same. Where that cannot be done, it says where and why. */
export async function toEsm(options: ToEsmOptions): Promise<ToEsmResult> {
  validate(options, TO_ESM_OPTIONS);
  const { fileSystem, include, exclude, onProgress } = options;
  const dry = options.dry === true || options.write === false;
  const virtual = isVirtual(fileSystem) ? fileSystem : undefined;
  // Node knows each module by its real path.
  const real = (file: string): string => (virtual ? file : disk.realPath(file));
  const cwd = virtual ? path.resolve(options.cwd ?? ".") : real(workingDirectory(options));
  const inputs = [options.input].flat().map((input) => {
    const named = path.resolve(cwd, input);
    return real(named) === named ? input : real(named);
  });
  const outDir = options.outDir == null ? undefined : real(path.resolve(cwd, options.outDir));
  const settings: Settings = {
    ...spellingSettingsOf(options),
    cwd,
    inputs,
    outDir,
    include,
    exclude,
    onProgress,
    overwrite: options.overwrite === true,
  };

  let plan: ConversionPlan | undefined;
  let result: CommandResult;
  if (virtual) {
    if (options.write && !canWrite(virtual))
      refuseOption(
        "fileSystem",
        "cannot be written to.",
        "Give it `mkdirSync` and `writeFileSync`, or set `write: false`.",
      );
    const access = createFileAccess(virtual);
    plan = planConversion(access, settings);
    if (!dry && canWrite(virtual)) writeVirtually(virtual, access, plan.operations);
    const changes = plan.operations.map((step) => ({
      type: step.type,
      file: step.file,
      ...("from" in step && { from: step.from }),
    }));
    result = { changes, diagnostics: plan.diagnostics };
  } else {
    const id = JSON.stringify(["to-esm", inputs, outDir]);
    const makePlan = (): ConversionPlan => (plan = planConversion(createFileAccess(), settings));
    result = await runPlan(
      { cwd, dry, onProgress },
      { id, makePlan, roots: [...inputs, outDir ?? []].flat(), idempotent: true },
    );
  }

  const counts: ToEsmCounts = { clean: 0, withRequire: 0, kept: 0 };
  for (const outcome of plan!.outcomes.values()) counts[outcome]++;
  log(options, plan!, result, counts);
  return { files: plan!.files, ...result, counts };
}

function log(
  options: ToEsmOptions,
  { outcomes }: ConversionPlan,
  { diagnostics }: CommandResult,
  counts: ToEsmCounts,
): void {
  const logger = options.logger ?? { debug: (message) => process.stderr.write(`${message}\n`) };
  for (const [file, outcome] of outcomes) if (isDebugged(options, file)) logger.debug?.(`${file}: ${outcome}`);
  for (const diagnostic of diagnostics)
    logger[diagnostic.severity === "info" ? "info" : "warn"]?.(formatDiagnostic(diagnostic));
  logger.info?.(describeCounts(counts));
}
