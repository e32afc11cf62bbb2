import { describeProblem, type Diagnostic } from "./diagnostics";

/** A finding whose weight the caller has yet to give. */
export type Reason = Omit<Diagnostic, "severity">;

/** A refusal: the input or the options are at fault, and nothing was changed. */
export class RespecifyError extends Error {
  override readonly name = "RespecifyError";
  /** The code of the first diagnostic. */
  readonly code: string;
  /** Every reason for the refusal. */
  readonly diagnostics: Diagnostic[];

  constructor(reasons: Reason | Reason[], options?: { cause?: unknown }) {
    const diagnostics = [reasons].flat().map((reason): Diagnostic => ({ ...reason, severity: "error" }));
    super(diagnostics.map(describeReason).join("\n"), options);
    this.code = diagnostics[0]?.code ?? "refused";
    this.diagnostics = diagnostics;
  }
}

function describeReason(reason: Diagnostic): string {
  if (reason.file === undefined) return describeProblem(reason);
  return `${reason.file}${reason.line === undefined ? "" : `:${reason.line}`}: ${describeProblem(reason)}`;
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The reasons of a refusal, or one that stands for any other error. */
export function diagnosticsOfError(error: unknown, suggestion?: string): Diagnostic[] {
  if (error instanceof RespecifyError) return error.diagnostics;
  return [{ code: "unexpected-error", severity: "error", message: messageOf(error), suggestion }];
}
