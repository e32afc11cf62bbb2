import type { Diagnostic } from "../core/diagnostics";

/** Drops the warnings of `fix` that `check` repeats as errors. */
export function mergeFindings(ofFix: readonly Diagnostic[], ofCheck: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ code, file }: Diagnostic): string => `${code}\0${file}`;
  const repeated = new Set(ofCheck.map(keyOf));
  return [...ofFix.filter((found) => !repeated.has(keyOf(found))), ...ofCheck];
}

/** Both halves may find the same. */
export function unique(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
}
