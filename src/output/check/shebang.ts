import path from "node:path";
import { isCode } from "../../core/extensions";
import { statOf } from "../../fs/file-system";
import type { Finding } from "../../link/problems";
import type { OutputTree } from "../tree";

/** A larger file with no extension is a compiled program. */
const MOST_SCRIPT_BYTES = 1e6;

/** Why a system could not start a file that `bin` names. */
export function checkShebang(tree: OutputTree, file: string): Finding | undefined {
  const mayBeScript = isCode(file) || (path.extname(file) === "" && (statOf(file)?.size ?? 0) < MOST_SCRIPT_BYTES);
  if (!mayBeScript) return undefined;
  const { text, encoding } = tree.read(file);
  const report = (message: string, suggestion: string): Finding => ({ code: "bad-shebang", message, suggestion });
  if (!text.startsWith("#!")) {
    const message = "This command has no shebang, so a user's shell reads it as a shell script.";
    const suggestion = "Make `#!/usr/bin/env node` the first line of its source.";
    return text.includes("\0") ? undefined : { code: "no-shebang", message, suggestion };
  }
  if (encoding.bom)
    return report("A byte-order mark hides this command's shebang from the system.", "Save it without one.");
  const message =
    "This command's shebang ends in a carriage return, which Linux and macOS take for a part of the program's name.";
  return /^.*\r/.test(text) ? report(message, "Save it with LF line ends.") : undefined;
}
