import path from "node:path";
import { describeProblem, type Diagnostic, type Severity } from "../core/diagnostics";
import { createLocator } from "../core/positions";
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

/** What a selected file's author should know. Positions are those before the conversion. */
export function diagnosticsOf(module: Module, text: string, destination: string, assumeStrict: boolean): Diagnostic[] {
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
    // One of each kind is enough to show what a conversion would take.
    for (const reason of new Map([...others.reverse(), kept].map((found) => [found.code, found])).values())
      report("warning", reason, outcome);
    return diagnostics.sort(byPosition);
  }

  const outcome = "It stays, through `createRequire`.";
  for (const plan of plans) if (plan.form === "require" && plan.reason) report("warning", plan.reason, outcome);
  const computed = facts.computed.filter(({ isImport }) => !isImport).map(({ at }) => at);
  for (const at of new Set([...computed, facts.requireValueAt ?? []].flat()))
    report("warning", { code: "computed-require", at, message: "This use of `require` has no static form." }, outcome);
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
