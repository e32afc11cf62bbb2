import { formatDiagnostic, type Diagnostic } from "../core/diagnostics";
import { withSeverities } from "../core/severity";
import { objectOf, refuseOption, required, validate } from "../core/validate";
import type { CommandResult } from "../files/plan";
import { runVerified, type VerifiedResult } from "../files/verify/run-verified";
import { readSeverities } from "./config/nearest";
import { isDebugged, settingsOf, TO_ESM_OPTIONS, type ToEsmOptions } from "../convert/options";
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
  /** What is left for the user to do, such as settings of ESLint and `engines`. */
  todo: Diagnostic[];
}

const NOTHING_CONVERTED = { files: [], outcomes: new Map<string, never>(), todo: [] };

/** Converts CommonJS files to ES modules that do the same. Where that cannot be done, it says where and why. */
export async function toEsm(options: ToEsmOptions): Promise<ToEsmResult> {
  validate(options, required(objectOf(TO_ESM_OPTIONS)));
  const { fileSystem, onProgress, verify } = options;
  const dry = options.dry === true || options.write === false;
  const virtual = isVirtual(fileSystem) ? fileSystem : undefined;
  const settings = settingsOf(options);
  const { cwd, inputs, outDir } = settings;

  const severities = virtual ? options : readSeverities(options);

  let plan: ConversionPlan | undefined;
  let result: VerifiedResult;
  if (virtual) {
    if (verify != null) refuseOption("verify", "needs the files on disk.", "Leave out `fileSystem`.");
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
    result = await runVerified(
      { cwd, dry, onProgress, verify },
      { id, makePlan, roots: [...inputs, outDir ?? []].flat(), idempotent: true, undoable: () => true },
    );
  }

  const { files, outcomes, todo }: Pick<ConversionPlan, "files" | "outcomes" | "todo"> = result.isTakenBack
    ? NOTHING_CONVERTED
    : plan!;
  const counts: ToEsmCounts = { clean: 0, withRequire: 0, kept: 0 };
  for (const outcome of outcomes.values()) counts[outcome]++;
  const reported = {
    files,
    changes: result.changes,
    diagnostics: withSeverities(result.diagnostics, severities),
    counts,
    todo: withSeverities(todo, { severity: severities.severity }),
  };
  log(options, outcomes, reported);
  return reported;
}

function log(
  options: ToEsmOptions,
  outcomes: ConversionPlan["outcomes"],
  { diagnostics, todo, counts }: ToEsmResult,
): void {
  const logger = options.logger ?? { debug: (message) => process.stderr.write(`${message}\n`) };
  for (const [file, outcome] of outcomes) if (isDebugged(options, file)) logger.debug?.(`${file}: ${outcome}`);
  for (const diagnostic of [...diagnostics, ...todo])
    logger[diagnostic.severity === "info" ? "info" : "warn"]?.(formatDiagnostic(diagnostic));
  logger.info?.(describeCounts(counts));
}
