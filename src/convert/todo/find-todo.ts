// What a conversion leaves for the user: the settings of tools that have to learn of ES modules.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isInModulePackage } from "../../project/packages";
import { isConverted, type Module } from "../model";
import type { PlannedFiles } from "../package/draft";
import type { Project } from "../package/project";
import { isStartedInVain } from "../package/stand-ins";
import { checkGeneratedCode } from "./generated-code";
import { checkRunner } from "./runner";
import { checkReloads } from "./reloads";
import {
  checkBuilds,
  checkCompiledSources,
  checkEngines,
  checkIgnoredFolders,
  checkListedFolders,
  thisFile,
  type ConvertedPackage,
} from "./manifest";
import {
  checkBundled,
  checkFormatters,
  checkImportRules,
  checkLinter,
  checkRequireHooks,
  checkTypeChecker,
  checkVersions,
  isIndifferentTypeTest,
} from "./tools";

const CHECKS = [
  checkVersions,
  checkLinter,
  checkImportRules,
  checkTypeChecker,
  checkFormatters,
  checkRequireHooks,
  checkBuilds,
  checkBundled,
  checkCompiledSources,
  checkIgnoredFolders,
  checkListedFolders,
  checkEngines,
];

export interface Todo {
  warnings: Diagnostic[];
  todo: Diagnostic[];
}

export function findTodo(project: Project, draft: PlannedFiles, assumeStrict: boolean): Todo {
  const { graph, packages, outDir, destinations } = project;
  const modules = [...graph.modules.values()];
  if (outDir !== undefined) return { warnings: [], todo: [] };
  const runners = new Set(modules.filter(isConverted).flatMap(({ runner }) => runner ?? []));
  const found = [...runners].flatMap((runner) => checkRunner(runner, project, draft));
  const warnings = found.filter(({ severity }) => severity === "warning");
  const todo = found.filter(({ severity }) => severity === "info");
  for (const warning of [
    ...checkReloads(modules),
    ...checkStandIns(modules, project),
    ...checkTypeScript(modules, project),
    ...checkGeneratedCode(project),
  ]) {
    warnings.push(warning);
    todo.push({ ...warning, severity: "info", file: destinations.destinationOf(warning.file!) });
  }
  for (const found of packages.values()) {
    const own = modules.filter(({ file }) => graph.scopeOf(file)?.root === found.root);
    const texts = own.filter(isConverted).map(({ file }) => draft.get(destinations.destinationOf(file))?.text ?? "");
    const converted: ConvertedPackage = {
      ...found,
      project,
      texts,
      modules: own,
      changesType: project.moduleFolders.has(found.root) && found.manifest.type !== "module",
    };
    for (const check of texts.length > 0 ? CHECKS : []) {
      for (const { file, ...item } of check(converted))
        todo.push({ ...item, severity: "info", file: destinations.destinationOf(path.resolve(found.root, file)) });
    }
  }
  return { warnings, todo: [...todo, ...(assumeStrict ? [] : checkStrictness(modules, project))] };
}

/** A stand-in loads the renamed file, which is then not the program's entry. */
function checkStandIns(modules: readonly Module[], { destinations: { renames } }: Project): Diagnostic[] {
  return modules
    .filter((module) => isStartedInVain(module, renames))
    .map(({ file }) => ({
      code: "module-object",
      severity: "warning",
      file,
      message: `Started as ${path.basename(file)}, this file will not be the program's entry.`,
      suggestion: `Start ${path.basename(renames.get(file)!)}.`,
    }));
}

/** TypeScript is not converted, but what it is compiled to comes under the new `"type"`. */
function checkTypeScript(modules: readonly Module[], { graph }: Project): Diagnostic[] {
  const sources = modules
    .filter(
      ({ file, inModuleScope }) => /\.tsx?$/.test(file) && inModuleScope && !isInModulePackage(graph.fileSystem, file),
    )
    .filter(({ file }) => !isIndifferentTypeTest(graph, file));
  const message = `${thisFile(sources)} now counts as an ES module, but TypeScript is not converted.`;
  const suggestion = 'Compile with `"module": "nodenext"` and full specifiers, or use the extension .cts.';
  const code = "typescript-sources";
  return sources.slice(0, 1).map(({ file }) => ({ code, severity: "warning", file, message, suggestion }));
}

/** Most such writes never fail, so they go in the closing list and get no warning. */
function checkStrictness(modules: readonly Module[], { destinations }: Project): Diagnostic[] {
  const strict = modules.filter(
    (module) =>
      isConverted(module) &&
      !module.isTest &&
      module.facts.writes.sloppy.some(({ onThis, onGlobal }) => !onThis && !onGlobal),
  );
  if (strict.length === 0) return [];
  const file = destinations.destinationOf(strict[0]!.file);
  const message = `${thisFile(strict)} is now strict: a write to a frozen object or a primitive throws, where it did nothing.`;
  const suggestion = "Run your tests. --verbose shows the places.";
  return [{ code: "now-strict", severity: "info", file, message, suggestion }];
}

/** A pattern that misses a renamed file fails silently, so repeat its warning in the closing list. */
export function todoOfLists(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.filter(({ code }) => code === "left-list").map((found) => ({ ...found, severity: "info" }));
}
