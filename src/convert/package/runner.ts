// Finds the files that a test runner with its own module loader runs.
import path from "node:path";
import { cached } from "../../core/lazy";
import { createMatcher } from "../../files/matcher";
import { settingsOf } from "../../formats/tool-settings";
import { findPackage, findScope, isInModulePackage } from "../../project/packages";
import { toolsIn } from "../../project/used-tools";
import { listOf, settingOf } from "../../tools/table";
import { TEST_LOADER } from "../../tools/test-loader";
import { keep, withDependencies, type Module, type Runner } from "../model";
import type { Graph } from "./graph";
import { noteTestsOf } from "./tests";
import { folderOf, pathOf } from "./tool-files";

const { tool, codes, usualVersion } = TEST_LOADER;

export function noteRunners(graph: Graph, candidates: ReadonlySet<string>): void {
  const { fileSystem } = graph;
  const known = new Map<string, Runner | undefined>();
  const runnerIn = (folder: string): Runner | undefined =>
    cached(known, folder, () => {
      const root = findScope(fileSystem, folder)?.root;
      return root === undefined
        ? undefined
        : (findRunner(graph, root) ?? (path.dirname(root) === root ? undefined : runnerIn(path.dirname(root))));
    });
  const inReach = new Map<Runner | undefined, Module[]>();
  for (const module of graph.modules.values())
    cached(inReach, runnerIn(graph.scopeOf(module.file)?.root ?? path.dirname(module.file)), () => []).push(module);

  for (const [runner, modules] of inReach) {
    if (!runner) continue;
    noteTestsOf(runner, modules);
    const isTest = ({ isTest, facts }: Module): boolean =>
      facts.test.usesObject || (isTest && !facts.requests.some(({ specifier }) => specifier === "node:test"));
    const started = [...modules.filter(isTest), ...noteNamedFiles(graph, runner, modules)];
    for (const module of started) {
      const { file, facts } = module;
      // Babel made CommonJS of it until now, which gave it the runner's object.
      if (facts.syntax !== "module" || !facts.test.usesObject) continue;
      if (!candidates.has(file) || isInModulePackage(fileSystem, file)) continue;
      module.facts = { ...facts, isMixed: true };
      module.selected = true;
    }
    for (const module of withDependencies(started)) module.runner ??= runner;
  }
}

/** The files that the runner loads by a setting or by their place. Those that it requires stay CommonJS. */
function noteNamedFiles(graph: Graph, runner: Runner, modules: readonly Module[]): Module[] {
  const inSettings = runner.settings.flatMap((setting) => {
    const { holds, required } = (!setting.isKey && settingOf(tool, setting.keys)) || {};
    const file = holds === "module" ? graph.fileNamed(runner.root, pathOf(setting, runner)) : undefined;
    return modules.filter((module) => module.file === file).map((module) => ({ module, required }));
  });
  const inPlaces = tool.places!.flatMap(({ globs, from, required }) => {
    const matches = createMatcher(listOf(globs), folderOf(from, runner));
    return modules.filter(({ file }) => matches(file)).map((module) => ({ module, required }));
  });
  return [...inSettings, ...inPlaces].map(({ module, required }) => {
    if (required) keep(module, { code: codes.kept, at: 0, message: `${tool.name} loads this file with \`require\`.` });
    return module;
  });
}

function findRunner({ fileSystem, modules, scopeOf }: Graph, root: string): Runner | undefined {
  const runners = toolsIn(fileSystem, root).filter((used) => used.tool.tests && used.tool.packages);
  const used = runners.find((one) => one.tool === tool);
  if (used) return { ...used, version: used.version ?? usualVersion, root, settings: settingsOf(fileSystem, used) };
  // It may be run by hand, and not be listed.
  const installed = findPackage(fileSystem, tool.packages!, root);
  const isUsedIn = ({ file, facts }: Module): boolean =>
    facts.test.usesObject && facts.test.isTest && scopeOf(file)?.root === root;
  const isOwn = installed?.root === path.join(root, "node_modules", tool.packages!);
  if (runners.length > 0 || !(isOwn || [...modules.values()].some(isUsedIn))) return undefined;
  return {
    tool,
    root,
    version: String(installed?.manifest.version ?? usualVersion),
    configs: [],
    runs: [],
    settings: [],
  };
}
