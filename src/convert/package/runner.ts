// Finds the files that a test runner with its own module loader runs.
import path from "node:path";
import { cached } from "../../core/lazy";
import { settingsOf } from "../../formats/tool-settings";
import { findPackage, findScope, isInModulePackage } from "../../project/packages";
import { toolsIn } from "../../project/used-tools";
import { TEST_LOADER } from "../../tools/test-loader";
import { keep, withDependencies, type Module, type Runner } from "../model";
import type { Graph } from "./graph";
import { noteTestsOf } from "./tests";
import { filesLoadedBy } from "./tool-files";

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
    noteTestsOf(graph, runner, runner.root, modules);
    const isTest = ({ isTest, facts }: Module): boolean =>
      facts.test.usesObject || (isTest && !facts.requests.some(({ specifier }) => specifier === "node:test"));
    const loaded = filesLoadedBy(graph, runner, runner.root);
    const started = [...modules.filter(isTest), ...loaded.map(({ module }) => module)];
    for (const { module } of loaded.filter(({ required }) => required))
      keep(module, { code: codes.kept, at: 0, message: `${tool.name} loads this file with \`require\`.` });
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

export function companionOf(file: string, nameOf: (name: string) => string): string {
  return path.join(path.dirname(file), nameOf(path.basename(file)));
}

/** A manual mock is found by the name of the file that it mocks, so nothing asks for its own old name. */
export function freeMockNames({ modules }: Graph): void {
  for (const { file, runner } of modules.values()) {
    const mock = runner && modules.get(companionOf(file, TEST_LOADER.manualMockOf));
    if (mock) mock.needsName = mock.hasPublicPath = false;
  }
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
