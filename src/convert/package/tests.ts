// Which files are tests, and which of them a runner would miss under another name.
import { withExtension } from "../../core/extensions";
import { isRecord } from "../../core/validate";
import { createMatcher, type Matcher } from "../../files/matcher";
import { settingsOf } from "../../formats/tool-settings";
import type { FileSystem } from "../../fs/file-system";
import type { Package } from "../../project/packages";
import { toolsIn, type UsedTool } from "../../project/used-tools";
import { placesOfTool } from "../../relocate/layout/tool-places";
import { commandOf, listOf } from "../../tools/table";
import { TEST_LOADER } from "../../tools/test-loader";
import type { Module } from "../model";
import type { Graph } from "./graph";
import { valuesOf } from "./tool-files";

export const TEST_NAME = /[\\/.](?:test|spec)\.\w+$|[\\/]__tests__[\\/]/;

export function noteTests(graph: Graph, packages: Iterable<Package>): void {
  const all = [...graph.modules.values()];
  for (const module of all.filter(({ importers }) => importers.size === 0))
    module.isTest = module.facts.test.isTest || TEST_NAME.test(module.file);

  // A program may pick its tests by an ending such as ".test.js".
  for (const text of new Set(all.flatMap(({ facts }) => facts.pathStrings)))
    if (/^[._-][\w.-]+\.js$/.test(text)) notePattern((file) => file.endsWith(text), all);
  for (const { root, manifest } of packages) {
    notePattern(matcherOfArguments(testScriptWords(manifest.scripts), root), all);
    for (const used of toolsIn(graph.fileSystem, root))
      if (used.tool !== TEST_LOADER.tool) noteTestsOf(graph, used, root, all);
  }
}

export function noteTestsOf({ fileSystem }: Graph, used: UsedTool, root: string, modules: readonly Module[]): void {
  const places = used.tool.tests ? placesOfTool(fileSystem, used, root).filter(({ holdsTests }) => holdsTests) : [];
  const extensions = places.length > 0 ? extensionsOf(fileSystem, used) : [];
  const isListed = (file: string): boolean =>
    extensions.length === 0 || extensions.some((one) => file.endsWith(`.${one}`));
  for (const { find } of places) notePattern((file) => isListed(file) && find("before", file) !== undefined, modules);
}

function extensionsOf(fileSystem: FileSystem, used: UsedTool): string[] {
  const names = used.tool.tests!.extensionsBy;
  if (names === undefined) return [];
  const words = used.runs.flat().flatMap((word) => word.split("="));
  const given = words.filter((_, at) => listOf(names).includes(words[at - 1]!));
  return [...valuesOf(settingsOf(fileSystem, used), names), ...given]
    .flatMap((list) => list.split(","))
    .map((one) => one.replace(/^\./, ""));
}

function notePattern(matches: Matcher, modules: readonly Module[]): void {
  for (const module of modules) {
    if (module.importers.size > 0 || module.facts.checksMain || !matches(module.file)) continue;
    module.isTest = true;
    module.testPatterns.push(matches);
  }
}

/** Marks the tests that would drop out of a run under the other extension that they may get. */
export function keepTestNames(modules: readonly Module[]): void {
  for (const module of modules) {
    const renamed = withExtension(module.file, module.inModuleScope ? ".cjs" : ".mjs");
    module.needsName ||= module.testPatterns.some((matches) => !matches(renamed));
  }
}

function matcherOfArguments(words: readonly string[], root: string): Matcher {
  const globs = words.map((word) => word.replace(/^--[\w-]+=/, "")).filter((word) => /^[^!]*\*.*js\W*$/.test(word));
  return createMatcher(
    globs.map((glob) => (glob.includes("/") ? glob : `./${glob}`)),
    root,
  );
}

/** A script such as `test` may start a runner that the table does not have. */
function testScriptWords(scripts: unknown): string[] {
  return Object.entries(isRecord(scripts) ? scripts : {})
    .flatMap(([name, script]) => (/^(?:test|unit|spec)/.test(name) ? String(script).split(/&&|\|\|?|;/) : []))
    .map((command) => command.split(/[\s"']+/))
    .filter((words) => !words.some((word) => commandOf(word)?.args === "paths"))
    .flat();
}
