import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isInside, posixRelative } from "../../core/paths";
import { isConverted, moduleOf, withDependencies, type Module } from "../model";
import type { PlannedFiles } from "../package/draft";
import { hasJestFlag } from "../package/jest";
import { needsNameUnderJest } from "../package/module-folders";
import type { Project } from "../package/project";

/** What keeps Jest from running the converted files. Tests that will fail get a warning each. */
export function checkJest(
  { graph, sources, destinations }: Project,
  draft: PlannedFiles,
): { warnings: Diagnostic[]; todo: Diagnostic[] } {
  const modules = [...graph.modules.values()];
  const [warnings, todo]: [Diagnostic[], Diagnostic[]] = [[], []];
  for (const jest of new Set(modules.filter(isConverted).flatMap((module) => module.jest ?? []))) {
    const file = path.join(jest.root, "package.json");
    const own = modules.filter((module) => module.jest === jest);
    const add = (message: string, suggestion: string): void =>
      void todo.push({ code: "todo-jest", severity: "info", file, message, suggestion });
    const namesOf = (found: Module[]): string =>
      found.map((module) => posixRelative(jest.root, destinations.destinationOf(module.file))).join(", ");

    const [before, after = before] = [sources.read(file).text, draft.get(file)?.text];
    if (!hasJestFlag(before) && /(?<!cross-env )NODE_OPTIONS=--experimental-vm-modules/.test(after))
      add(
        "The scripts now set NODE_OPTIONS for Jest, since the code reads `process.execArgv`.",
        "On Windows that needs cross-env.",
      );
    if (!hasJestFlag(after))
      add("Jest needs its ES module mode.", "Run it with NODE_OPTIONS=--experimental-vm-modules.");
    if (jest.version < 26) add(`Jest ${jest.version} cannot run ES modules.`, "Upgrade it.");

    const isCompiled = (module: Module): boolean =>
      /\.(?:tsx?|jsx)$/.test(module.file) && !jest.config.includes("extensionsToTreatAsEsm");
    const compiled = own.filter(
      (module) =>
        module.isTest &&
        [...withDependencies([module])].some(
          (below) =>
            isCompiled(below) &&
            below.linked.concat(below.targets.map(moduleOf)).some((next) => next && isConverted(next)),
        ),
    );
    const remedy = "Add their extensions to `extensionsToTreatAsEsm` in Jest's settings, and give ts-jest `useESM`.";
    if (compiled.length > 0)
      add(
        `Jest compiles these tests to CommonJS, so they cannot load the converted files: ${namesOf(compiled)}.`,
        remedy,
      );
    for (const module of compiled)
      warnings.push({
        code: "jest-require",
        severity: "warning",
        file: module.file,
        message: "Jest compiles this test to CommonJS, which cannot load ES modules there.",
        suggestion: remedy,
      });

    const hidden = modules.filter(
      (module) =>
        needsNameUnderJest(module) && isInside(jest.root, module.file) && destinations.renames.has(module.file),
    );
    if (hidden.length > 0)
      add(
        `A computed \`require\` under Jest may ask for these by their old names, which are ES modules now: ${namesOf(hidden)}.`,
        "Make it ask for the .cjs files.",
      );

    const mixed = own.filter((module) => module.kept && module.facts.isMixed);
    if (mixed.length > 0)
      add(
        `These now run as ES modules, where \`jest.mock\` and \`require\` do not work: ${namesOf(mixed)}.`,
        "Use `jest.unstable_mockModule` and `await import()`.",
      );
    const untransformed = own.filter(
      (module) => module.kept && destinations.renames.has(module.file) && !module.isTest,
    );
    if (untransformed.length > 0 && /[cC]overage/.test(jest.config) && !/cjs/.test(jest.config))
      add(
        "Jest's coverage leaves out the files that became .cjs.",
        "Add that extension to `transform` and `collectCoverageFrom`.",
      );
  }
  return { warnings, todo };
}
