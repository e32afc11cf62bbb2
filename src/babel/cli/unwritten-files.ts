import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isCode } from "../../core/extensions";
import { decodeUrlPath, isRelative, splitSuffix } from "../../core/specifiers";
import { disk, statOf } from "../../fs/file-system";
import type { CliBuild } from "./build";

/** An import as it stands in the output, and where it was written. */
export interface OutputImport {
  file: string;
  written: string;
  value: string;
  /** As Babel counts. */
  position?: { line: number; column: number };
  warn(diagnostic: Diagnostic): void;
}

/**
 * Reports imports of files that `@babel/cli` left out. It looks when the build is over: to ask Babel beforehand would
 * load the config a second time for every file.
 */
export interface UnwrittenFiles {
  /** This run is meant to write the file. */
  expect(output: string): void;
  note(found: OutputImport): void;
}

/** A watcher never ends, so its build is over when it has been quiet for this many milliseconds. */
const QUIET_TIME = 1000;

export function watchUnwrittenFiles(cli: CliBuild): UnwrittenFiles {
  const expected = new Set<string>();
  const imports: OutputImport[] = [];
  let timer: NodeJS.Timeout | undefined;

  function report(): void {
    // Styles and images are commonly left to another tool.
    const missing = new Set([...expected].filter((file) => (isCode(file) || file.endsWith(".json")) && !statOf(file)));
    const noted = imports.splice(0);
    expected.clear();
    if (missing.size === 0) return;
    for (const { file, written, value, position, warn } of noted) {
      const output = cli.outputFileOf(file);
      if (!output || !missing.has(path.resolve(path.dirname(output), decodeUrlPath(splitSuffix(value)[0])))) continue;
      // Another plugin may have taken the import away.
      if (!disk.readText(output)?.includes(value)) continue;
      warn({
        code: "not-written",
        severity: "warning",
        file,
        ...(position && { line: position.line, column: position.column + 1 }),
        message: `${JSON.stringify(written)} names a file that this build did not write.`,
        suggestion:
          "Check `--extensions`, `--copy-files`, `ignore` and `only`, or put the file there before the build.",
      });
    }
  }

  // A build that failed left out more than it meant to.
  if (!cli.watches) process.once("beforeExit", (exitCode) => exitCode === 0 && report());
  return {
    expect: (output) => void expected.add(output),
    note(found) {
      if (isRelative(found.value)) imports.push(found);
      if (cli.watches) timer = timer?.refresh() ?? setTimeout(report, QUIET_TIME).unref();
    },
  };
}
