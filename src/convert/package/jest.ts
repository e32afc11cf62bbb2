// Finds the files that Jest runs, and puts Jest into its ES module mode.
import path from "node:path";
import { cached } from "../../core/lazy";
import { posixRelative } from "../../core/paths";
import type { FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { findPackage, findScope, isInModulePackage, type Package } from "../../project/packages";
import { keep, withDependencies, type Jest, type Module } from "../model";
import type { Graph } from "./graph";

/** `jest` as the program of a command, after any variables and wrappers. */
const JEST_COMMAND =
  /((?:^|[;&|(])\s*(?:(?:cross-env|env|c8|nyc|dotenv(?:\s[^;&|]*?\s--)?|\w+=(?:"[^"]*"|'[^']*'|\S*))\s+)*)(?:(?:npx|yarn|pnpm(?: exec)?)\s+|(?:\.\/)?node_modules\/\.bin\/)?jest(?=$|[\s;&|)])/g;
const JEST_THROUGH_NODE = /\bnode(?=\s[^;&|]*\bjest(?:\.js)?(?:$|\s))/g;
const SET_UP_SETTINGS = /\bsetupFiles\w*/;
const PLUGIN_SETTINGS =
  /\b(?:global(?:Setup|Teardown)|test(?:Environment|Sequencer|Runner|ResultsProcessor)|snapshot(?:Serializers|Resolver)|resolver|runner|reporters|transform)/;
const OTHER_RUNNERS = ["mocha", "jasmine", "vitest", "ava", "tap"];
const FLAG = "--experimental-vm-modules";

/** Stands in for a version that is neither installed nor stated. What works in it works in later ones. */
const USUAL_VERSION = 29;

export function noteJest(graph: Graph, candidates: ReadonlySet<string>): void {
  const { fileSystem } = graph;
  const known = new Map<string, Jest | undefined>();
  const jestIn = (folder: string): Jest | undefined =>
    cached(known, folder, () => {
      const scope = findScope(fileSystem, folder);
      const above = scope && path.dirname(scope.root);
      return scope && (readJest(graph, scope) ?? (above === scope.root ? undefined : jestIn(above!)));
    });
  const named = new Map<string, (string | undefined)[]>();
  const roots = new Map<Jest, Module[]>();
  for (const module of graph.modules.values()) {
    const { file, facts } = module;
    const jest = jestIn(graph.scopeOf(file)?.root ?? path.dirname(file));
    if (!jest) continue;
    const isMock = /[\\/]__mocks__[\\/]/.test(file);
    const isTest = module.isTest && !facts.requests.some(({ specifier }) => specifier === "node:test");
    const isNamedBy = (settings: RegExp): boolean =>
      cached(named, settings.source + jest.root, () => filesNamedBy(graph, jest, settings)).includes(file);
    const isPlugin = isNamedBy(PLUGIN_SETTINGS);
    if (!isTest && !isMock && !isPlugin && !isNamedBy(SET_UP_SETTINGS) && !facts.jest.usesObject) continue;
    if (isPlugin)
      keep(module, {
        code: "jest-require",
        at: 0,
        message: "Jest's settings name this file, and Jest loads it with `require`.",
      });
    cached(roots, jest, () => []).push(module);
    if (isMock) keep(module, { code: "jest-require", at: 0, message: "Jest loads a manual mock with `require`." });
    module.needsName ||= isTest && missesCjs(jest);
    // Babel made CommonJS of it until now, which gave it `jest`.
    if (
      facts.syntax === "module" &&
      facts.jest.usesObject &&
      candidates.has(file) &&
      !isInModulePackage(fileSystem, file)
    ) {
      module.facts = { ...facts, isMixed: true };
      module.selected = true;
    }
  }
  for (const [jest, modules] of roots) for (const module of withDependencies(modules)) module.jest ??= jest;
}

/** The files in the values of these settings. */
function filesNamedBy(graph: Graph, { root, config }: Jest, settings: RegExp): (string | undefined)[] {
  const values = config.matchAll(new RegExp(`${settings.source}["']?\\s*:\\s*(\\[[^]*?\\]|\\{[^]*?\\}|[^,\\n]*)`, "g"));
  const paths = [...values].flatMap(([, value]) => [...value!.matchAll(/["'`](?:<rootDir>|\.)\/([^"'`]+)/g)]);
  return paths.map(([, written]) => graph.fileNamed(root, written!));
}

/** Whether a test that becomes `.cjs` would drop out of the run. */
function missesCjs({ version, config }: Jest): boolean {
  const patterns = /test(?:Match|Regex)["']?\s*:\s*(\[[^]*?["'`]\s*,?\s*\]|.*)/.exec(config)?.[1];
  return patterns === undefined ? version < 30 : !/cjs|c\?js|\[[mc]{2}\]/.test(patterns);
}

function readJest({ fileSystem, modules, scopeOf }: Graph, { root, manifest }: Package): Jest | undefined {
  const ranges = {
    ...(manifest.dependencies as object),
    ...(manifest.devDependencies as object),
  } as Package["manifest"];
  const configs = [...(fileSystem.list(root)?.keys() ?? [])].filter((name) => /^jest\.config\./.test(name));
  const installed = findPackage(fileSystem, "jest", root);
  const isDeclared =
    (ranges.jest ?? manifest.jest ?? configs[0]) !== undefined ||
    stringsIn(manifest.scripts).some((script) => /\bjest\b/.test(script));
  // It may be run by hand, and not be listed.
  const isImplied = (): boolean =>
    !OTHER_RUNNERS.some((name) => name in ranges) &&
    (installed?.root === path.join(root, "node_modules/jest") ||
      [...modules.values()].some(
        ({ file, facts }) => facts.jest.usesObject && facts.jest.isTest && scopeOf(file)?.root === root,
      ));
  if (!isDeclared && !isImplied()) return undefined;
  const version = Number(/\d+/.exec(String(installed?.manifest.version ?? ranges.jest))?.[0] ?? USUAL_VERSION);
  const texts = configs.map((name) => fileSystem.readText(path.join(root, name)));
  return { root, version, config: [JSON.stringify(manifest.jest ?? {}), ...texts].join("\n") };
}

/**
 * The script with each run of Jest in ES module mode, in a form that works in every shell. That form shows in
 * `process.execArgv`, so for code that reads it the flag is `hidden` in a variable.
 */
export function withJestFlag(script: string, fileSystem: FileSystem, root: string, hidden: boolean): string {
  if (hasJestFlag(script)) return script;
  if (hidden && !script.includes("NODE_OPTIONS") && script.search(JEST_COMMAND) >= 0) {
    const variable = `${findPackage(fileSystem, "cross-env", root) ? "cross-env " : ""}NODE_OPTIONS=${FLAG} `;
    return script.replace(JEST_COMMAND, (command) => command.replace(/^[;&|(]?\s*/, (start) => start + variable));
  }
  const installed = findPackage(fileSystem, "jest", root)?.root ?? path.join(root, "node_modules/jest");
  const program = `${posixRelative(root, installed)}/bin/jest.js`;
  const command = `node ${FLAG} ${/^[\w./@-]+$/.test(program) ? program : `"${program}"`}`;
  return script
    .replace(JEST_THROUGH_NODE, `node ${FLAG}`)
    .replace(JEST_COMMAND, (_, before: string) => before + command);
}

export function hasJestFlag(script: string): boolean {
  return script.includes(FLAG);
}
