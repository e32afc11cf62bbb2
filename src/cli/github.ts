import type { Diagnostic } from "../core/diagnostics";
import { describeProblem } from "../core/diagnostics";
import { posixRelative } from "../core/paths";

const COMMANDS = { error: "error", warning: "warning", info: "notice" };

/** One line that GitHub Actions shows at the finding's place. Paths start from the checkout, wherever the command runs. */
export function formatAnnotation(diagnostic: Diagnostic): string {
  const { severity, code, file, line, column, details } = diagnostic;
  const checkout = process.env.GITHUB_WORKSPACE || process.cwd();
  const properties = Object.entries({ file: file && posixRelative(checkout, file), line, col: column, title: code })
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}=${escape(String(value), /[%\r\n:,]/g)}`);
  const message = describeProblem(diagnostic) + (details ? `\n${details}` : "");
  return `::${COMMANDS[severity]} ${properties.join(",")}::${escape(message, /[%\r\n]/g)}`;
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
