// Collects what each file of a `@babel/cli` run imports, and reports when the run is over, once for each missing target.
// Only then is it known what was written: to ask Babel beforehand would load the config again for every file.
import { isCode, withExtension } from "../../core/extensions";
import type { Problem } from "../../core/diagnostics";
import { cached } from "../../core/lazy";
import { isInNodeModules } from "../../core/paths";
import { count } from "../../core/words";
import { createCachedFileSystem, kindOf } from "../../fs/file-system";
import type { Decision } from "../../resolve/complete/completion";
import type { AstSite } from "../../scan/ast/find-sites";
import type { Compilation } from "../compilation";
import type { CliBuild } from "./build";
import { findFaults, targetOf, type CompiledFile, type Fault } from "./link";
import { reachedFromEntries } from "./reached";

/** A watcher never ends, so its build is over when it has been quiet for this many milliseconds. */
const QUIET_TIME = 1000;

/** By source. */
const compiled = new Map<string, CompiledFile>();
/** With the text that the import has in the output, if the fault is that of an import. */
const knownFaults: (Fault & { value?: string })[] = [];
let timer: NodeJS.Timeout | undefined;

/** Notes that the file was compiled, and gives its record. */
export function noteFile({ setup, importer, format, others, warn }: Compilation): CompiledFile {
  const cli = setup.cli!;
  if (cli.watches) timer = timer?.refresh() ?? setTimeout(report, QUIET_TIME, cli, true).unref();
  else if (compiled.size === 0) process.once("beforeExit", (exitCode) => report(cli, exitCode === 0));
  let file = compiled.get(importer);
  if (!file) {
    file = {
      source: importer,
      output: cli.outputFileOf(importer),
      format,
      checksPackages: setup.options.packages !== false,
      keepsJsx: importer.endsWith("sx") && !others.compileJsx && !others.hasUnknown,
      imports: new Map(),
      warn,
    };
    compiled.set(importer, file);
  }
  return file;
}

/** Notes an import that should load once the build is over. */
export function noteImport(compilation: Compilation, site: AstSite, { value, problem }: Decision): void {
  if (!compilation.setup.cli || isInNodeModules(compilation.importer)) return;
  if (problem || site.rest || site.ignored || site.optional || site.isPattern || (site.kind === "url" && !value))
    return;
  const isTypeOnly = !site.names && (site.kind === "import" || site.kind === "export-named");
  if (isTypeOnly) return;
  const { imports } = noteFile(compilation);
  if (!imports.has(value ?? site.value))
    imports.set(value ?? site.value, { written: site.value, loc: site.source.loc });
}

/** Holds a warning back, so that all with the same `target` become one. */
export function reportAtEnd(
  compilation: Compilation,
  site: AstSite | undefined,
  value: string | undefined,
  target: string,
  problem: Problem,
): void {
  knownFaults.push({ file: noteFile(compilation), loc: site?.source.loc, value, target, problem });
}

/** A build that failed left out more than it meant to, so it is not linked. */
function report(cli: CliBuild, hasSucceeded: boolean): void {
  const fileSystem = createCachedFileSystem();
  const files = [...compiled.values()];
  compiled.clear();
  // An earlier step may have put a file in the output that has no source.
  const faults: Fault[] = knownFaults.splice(0).filter(({ file, value }) => {
    const target = value && targetOf(file, value);
    return !target || kindOf(fileSystem, target) !== "file";
  });
  if (hasSucceeded) faults.push(...findFaults(fileSystem, cli, files));
  if (faults.length === 0) return;

  const reached = reachedFromEntries(fileSystem, files);
  const isUnreached = ({ file }: Fault): boolean => reached.size > 0 && !reached.has(file);
  const byTarget = new Map<string, Fault[]>();
  for (const fault of faults.sort((a, b) => Number(isUnreached(a)) - Number(isUnreached(b)))) {
    const { target } = fault;
    cached(byTarget, isCode(target) ? withExtension(target, "") : target, () => []).push(fault);
  }
  for (const [first, ...rest] of byTarget.values()) {
    const { file, loc, problem } = first!;
    const others = new Set(rest.map((fault) => fault.file).filter((other) => other !== file)).size;
    const notes = [
      others > 0 && `The same holds in ${count(others, "more file")}.`,
      isUnreached(first!) && `No entry of package.json seems to load ${others > 0 ? "any of them" : "this file"}.`,
    ];
    file.warn({ loc }, { ...problem, message: [problem.message, ...notes.filter(Boolean)].join(" ") });
  }
}
