// Which files are tests, and which of them a runner would miss under another name.
import { withExtension } from "../../core/extensions";
import { toPosix } from "../../core/paths";
import { isRecord } from "../../core/validate";
import { createMatcher, parseGlob, type Matcher } from "../../files/matcher";
import { settingsOf } from "../../formats/tool-settings";
import type { Package } from "../../project/packages";
import { toolsIn } from "../../project/used-tools";
import { commandOf, defaultTestGlobs, hasKeys } from "../../tools/table";
import { TEST_LOADER } from "../../tools/test-loader";
import type { Module, Runner } from "../model";
import type { Graph } from "./graph";
import { pathOf } from "./tool-files";

export function noteTests({ modules, fileSystem }: Graph, packages: Iterable<Package>): void {
  const all = [...modules.values()];
  for (const module of all.filter(({ importers }) => importers.size === 0))
    module.isTest = module.facts.test.isTest || /[\\/.](?:test|spec)\.\w+$|[\\/]__tests__[\\/]/.test(module.file);

  // A program may pick its tests by an ending such as ".test.js".
  for (const text of new Set(all.flatMap(({ facts }) => facts.pathStrings)))
    if (/^[._-][\w.-]+\.js$/.test(text)) notePattern((file) => file.endsWith(text), all);
  for (const { root, manifest } of packages) {
    notePattern(matcherOfArguments(testScriptWords(manifest.scripts), root), all);
    for (const used of toolsIn(fileSystem, root))
      if (used.tool.tests && used.tool !== TEST_LOADER.tool)
        noteTestsOf({ ...used, root, settings: settingsOf(fileSystem, used) }, all);
  }
}

/** By the patterns in the runner's settings, or else its default ones, and by those in scripts. */
export function noteTestsOf(runner: Runner, modules: readonly Module[]): void {
  const { tool, version, root, settings, runs } = runner;
  const stated = settings.filter(({ keys, isKey }) => !isKey && hasKeys(tool.tests!.keys, keys));
  const matchers = stated.flatMap((setting): Matcher | [] => {
    const { keys, value } = setting;
    if (keys.some((key) => /Regex$/.test(String(key)))) return matcherOfRegExp(value);
    return value.startsWith("!") ? [] : createMatcher(pathOf(setting, runner), root);
  });
  if (stated.length === 0) matchers.push(...defaultTestGlobs(tool, version).map((one) => parseGlob(one, root).matches));
  notePattern((file) => matchers.some((matches) => matches(file)), modules);
  for (const run of runs) notePattern(matcherOfArguments(run, root), modules);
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

function matcherOfRegExp(source: string): Matcher {
  try {
    const pattern = new RegExp(source);
    return (file) => pattern.test(toPosix(file));
  } catch {
    return () => false;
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
