// Which files are tests, and which of them a runner would miss under another name.
import path from "node:path";
import { isRecord } from "../../core/validate";
import { createMatcher } from "../../files/matcher";
import type { Package } from "../../project/packages";
import type { Module } from "../model";
import type { Graph } from "./graph";

const RUNNER = /\b(?:_?mocha|tape?|ava|jasmine|uvu|borp|lab|qunit)\s|\s--test\b/;
const CHECKER = /lint|hint|prettier|standard|\b(?:xo|tsc|biome|rm|rimraf|cp)\b/;
const RUNNER_SETTINGS = /^(?:\.mocharc|\.taprc|ava\.config)/;

export function noteTests(graph: Graph, packages: Iterable<Package>): void {
  const starters = [...graph.modules.values()].filter(({ importers }) => importers.size === 0);
  for (const module of starters)
    module.isTest = module.facts.jest.isTest || /[\\/.](?:test|spec)\.\w+$|[\\/]__tests__[\\/]/.test(module.file);

  // A program may pick its tests by an ending such as ".test.js", and a script by a pattern.
  const strings = [...graph.modules.values()].flatMap(({ facts }) => facts.pathStrings);
  const endings = [...new Set(strings.filter((text) => /^[._-][\w.-]+\.js$/.test(text)))];
  const matchers = [...packages].map((found) => createMatcher(testPatternsOf(graph, found), found.root));
  const isPicked = ({ file }: Module): boolean =>
    endings.some((ending) => file.endsWith(ending)) || matchers.some((matches) => matches(file));
  for (const module of starters)
    if (!module.facts.checksMain && isPicked(module)) module.isTest = module.needsName = true;
}

/** Those that match only `.js`. */
function testPatternsOf({ fileSystem }: Graph, { root, manifest }: Package): string[] {
  const commands = Object.entries(isRecord(manifest.scripts) ? manifest.scripts : {}).flatMap(([name, script]) =>
    String(script)
      .split(/&&|\|\|?|;/)
      .filter((command) => RUNNER.test(command) || (/^(?:test|unit|spec)/.test(name) && !CHECKER.test(command))),
  );
  const settings = [...(fileSystem.list(root)?.keys() ?? [])].filter((name) => RUNNER_SETTINGS.test(name));
  const texts = [
    ...commands,
    ...settings.map((name) => fileSystem.readText(path.join(root, name)) ?? ""),
    JSON.stringify([manifest.mocha, manifest.ava, manifest.tap]),
  ];
  const words = texts.flatMap((text) => text.split(/[\s"'=[\]]+/));
  return words
    .filter((word) => /^[^!].*\.js$/.test(word) && word.includes("*"))
    .map((word) => (word.includes("/") ? word : `./${word}`));
}
