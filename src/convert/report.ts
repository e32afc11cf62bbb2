import path from "node:path";
import { describeProblem, type Diagnostic, type Severity } from "../core/diagnostics";
import { createLocator } from "../core/positions";
import { count } from "../core/words";
import { blockersOf } from "./decide/keep";
import type { Obstacle } from "./facts";
import { isConverted, type Module } from "./model";

/** How many of the selected CommonJS files ended in each way. */
export interface ToEsmCounts {
  /** ES modules with no CommonJS left. */
  clean: number;
  /** ES modules that use `createRequire`. */
  withRequire: number;
  /** Files that stay CommonJS. */
  kept: number;
}

const STAYS = "It stays, through `createRequire`.";

export function outcomeOf(module: Module): keyof ToEsmCounts {
  if (!isConverted(module)) return "kept";
  const { plans, facts } = module;
  const usesRequire = facts.requireValueAt !== undefined || facts.computed.some(({ isImport }) => !isImport);
  return usesRequire || plans.some(({ form }) => form === "require") ? "withRequire" : "clean";
}

export function describeCounts({ clean, withRequire, kept }: ToEsmCounts): string {
  const total = clean + withRequire + kept;
  if (total === 0) return "No CommonJS file to convert.";
  return `${total} CommonJS file${total === 1 ? "" : "s"}: ${clean} converted in full, ${withRequire} converted with createRequire, ${kept} kept as CommonJS.`;
}

/**
 * What a selected file's author should know. Positions are those before the conversion. A kept file gets a warning if
 * `keepsMore` says how many others stay for the same cause.
 */
export function diagnosticsOf(
  module: Module,
  text: string,
  destination: string,
  assumeStrict: boolean,
  keepsMore?: number,
): Diagnostic[] {
  const { file, facts, kept, plans, targets } = module;
  const locate = createLocator(text);
  const diagnostics: Diagnostic[] = [];
  function report(severity: Severity, { at, message, ...rest }: Obstacle, outcome = ""): void {
    diagnostics.push({ ...rest, severity, message: `${message} ${outcome}`.trim(), file, ...locate(at) });
  }

  if (kept) {
    const name = path.basename(destination);
    const outcome = facts.isMixed
      ? "The file has both `import` and CommonJS, and is left as it is."
      : `The file stays CommonJS${name === path.basename(file) ? "" : `, as ${name}`}.`;
    const others = blockersOf(module, assumeStrict).filter((blocker) => blocker !== kept);
    const more = keepsMore
      ? ` So ${keepsMore === 1 ? "does" : "do"} ${count(keepsMore, "more file")}, for the same cause.`
      : "";
    report(keepsMore === undefined ? "info" : "warning", kept, outcome + more);
    // One of each kind is enough to show what a conversion would take.
    for (const reason of new Map(others.reverse().map((found) => [found.code, found])).values())
      if (reason.code !== kept.code) report("info", reason, outcome);
    return diagnostics.sort(byPosition);
  }

  const outcome = STAYS;
  plans.forEach((plan, index) => {
    if (plan.form !== "require" || !plan.reason) return;
    const fails = plan.reason.code === "unresolved-require" && facts.requests[index]!.timing === "always";
    report(fails ? "warning" : "info", plan.reason, outcome);
  });
  const computed = facts.computed.filter(({ isImport }) => !isImport).map(({ at }) => at);
  for (const at of new Set([...computed, facts.requireValueAt ?? []].flat()))
    report("info", { code: "computed-require", at, message: "This use of `require` has no static form." }, outcome);
  facts.requests.forEach(({ at, specifier }, index) => {
    const target = targets[index]!;
    if (target.kind !== "package" || target.file !== undefined || plans[index]!.form === "require") return;
    const message = `"${specifier}" is not installed, so it is taken to be CommonJS.`;
    report("warning", {
      code: "not-installed",
      at,
      message,
      suggestion: "Install the dependencies before converting, to be sure.",
    });
  });
  const [write] = facts.writes.sloppy;
  if (write && !assumeStrict) {
    const message =
      "The file is now strict: a write such as this one throws if the object turns out to be frozen or a primitive.";
    report("info", { code: "now-strict", at: write.at, message });
  }
  const mapAt = text.lastIndexOf("\n//# sourceMappingURL=");
  if (mapAt >= 0)
    report("info", {
      code: "stale-source-map",
      at: mapAt + 1,
      message: "The source map describes the file as it was.",
    });
  return diagnostics.sort(byPosition);
}

export function describeRequires(diagnostics: readonly Diagnostic[]): string | undefined {
  const { length } = diagnostics.filter(({ message }) => message.endsWith(STAYS));
  return length === 0
    ? undefined
    : `createRequire serves ${count(length, "use")} of \`require\`, which --verbose lists.`;
}

/** A package that is not installed gets one warning, however many files load it. */
export function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const seen = new Set<string>();
  return diagnostics.map((found) => {
    const isRepeat = found.code === "not-installed" && seen.size === seen.add(found.message).size;
    return isRepeat ? { ...found, severity: "info" } : found;
  });
}

/** The closing list. `showPath` may shorten a file's path. */
export function describeTodo(todo: readonly Diagnostic[], showPath: (file: string) => string): string | undefined {
  if (todo.length === 0) return undefined;
  return ["Left for you to do:", ...todo.map((item) => `- ${showPath(item.file!)}: ${describeProblem(item)}`)].join(
    "\n",
  );
}

function byPosition(a: Diagnostic, b: Diagnostic): number {
  return a.line! - b.line! || a.column! - b.column!;
}
