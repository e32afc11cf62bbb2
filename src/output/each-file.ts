import type { Diagnostic } from "../core/diagnostics";
import { RespecifyError } from "../core/error";
import type { CommonOptions } from "../files/options";

/** Does the work for every file, and then refuses with the reasons of all that failed. */
export function forEachFile(
  files: readonly string[],
  phase: string,
  { onProgress }: CommonOptions,
  work: (file: string) => void,
): void {
  const reasons: Diagnostic[] = [];
  files.forEach((file, done) => {
    onProgress?.({ phase, done, total: files.length });
    try {
      work(file);
    } catch (error) {
      if (!(error instanceof RespecifyError) || error.diagnostics[0]?.file !== file) throw error;
      reasons.push(...error.diagnostics);
    }
  });
  if (reasons.length > 0) throw new RespecifyError(reasons);
}
