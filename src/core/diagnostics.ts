export type Severity = "error" | "warning" | "info";

/** One finding, as data. */
export interface Diagnostic {
  /** Stable across releases; `docs/diagnostics.md` lists them. */
  code: string;
  severity: Severity;
  /** What is wrong. */
  message: string;
  /** An absolute path. */
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** Counted from 1. */
  column?: number;
  /** How to mend it. */
  suggestion?: string;
  /** Further lines, such as the output of a command. */
  details?: string;
}

/** A finding whose place and weight the caller has yet to add. */
export type Problem = Pick<Diagnostic, "code" | "message" | "suggestion">;

/** What is wrong and how to mend it, as one piece of text. */
export function describeProblem({ message, suggestion }: Problem): string {
  return suggestion ? `${message} ${suggestion}` : message;
}

/** `file:line:column: severity: message [code]`. `showPath` may shorten the file's path. */
export function formatDiagnostic(diagnostic: Diagnostic, showPath = (file: string): string => file): string {
  const { file, severity, code } = diagnostic;
  const place = file === undefined ? "" : `${formatPlace(diagnostic, showPath)}: `;
  return `${place}${severity}: ${describeProblem(diagnostic)} [${code}]`;
}

/** `file:line:column`, as far as they are known. */
export function formatPlace({ file, line, column }: Diagnostic, showPath: (file: string) => string): string {
  return [file && showPath(file), line, column].filter((part) => part !== undefined).join(":");
}
