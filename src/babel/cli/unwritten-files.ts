// Reports imports of files that `@babel/cli` left out. It looks when the build is over: to ask Babel beforehand would
// load the config a second time for every file.
import path from "node:path";
import { isCode } from "../../core/extensions";
import { decodeUrlPath, isRelative, splitSuffix } from "../../core/specifiers";
import { disk, statOf } from "../../fs/file-system";
import type { AstSite } from "../../scan/ast/find-sites";
import type { Compilation } from "../compilation";

/** A watcher never ends, so its build is over when it has been quiet for this many milliseconds. */
const QUIET_TIME = 1000;

const checks: (() => void)[] = [];
let timer: NodeJS.Timeout | undefined;

const runChecks = (): void => checks.splice(0).forEach((check) => check());

/** `value` is the site's text in the output. */
export function expectWritten({ setup, importer, warn }: Compilation, site: AstSite, value: string): void {
  const cli = setup.cli!;
  const { loc } = site.source;
  const written = site.value;
  const name = decodeUrlPath(splitSuffix(value)[0]);
  // Styles and images are commonly left to another tool.
  if (!isRelative(value) || !(isCode(name) || name.endsWith(".json"))) return;
  if (cli.watches) timer = timer?.refresh() ?? setTimeout(runChecks, QUIET_TIME).unref();
  // A build that failed left out more than it meant to.
  else if (checks.length === 0) process.once("beforeExit", (exitCode) => exitCode === 0 && runChecks());

  checks.push(() => {
    const output = cli.outputFileOf(importer);
    const target = output && path.resolve(path.dirname(output), name);
    if (!target || statOf(target) || !cli.shouldWrite(target, importer)) return;
    // Another plugin may have taken the import away.
    if (!disk.readText(output)?.includes(value)) return;
    const message = `${JSON.stringify(written)} names a file that this build did not write.`;
    const suggestion =
      "Check `--extensions`, `--copy-files`, `ignore` and `only`, or put the file there before the build.";
    warn({ loc }, { code: "not-written", message, suggestion });
  });
}
