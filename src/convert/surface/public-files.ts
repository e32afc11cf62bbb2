// Which files other packages may load, and which of them may end up in a browser.
import path from "node:path";
import type { Ignore } from "ignore";
import { lazyRequire } from "../../core/lazy";
import { posixRelative, toPosix } from "../../core/paths";
import { isRelative } from "../../core/specifiers";
import { isRecord } from "../../core/validate";
import { starPattern } from "../../core/words";
import { createMatcher, type Matcher } from "../../files/matcher";
import type { FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { hasExports, type Package } from "../../project/packages";
import { withDependencies, type Module } from "../model";
import type { Graph } from "../package/graph";
import { isConfigFile } from "../package/selection";

const loadIgnore = lazyRequire<() => Ignore>("ignore");

export function isPublished({ manifest }: Package): boolean {
  return typeof manifest.name === "string" && manifest.version !== undefined && manifest.private !== true;
}

/** In an application nothing is public, but a pattern in `imports` still cannot follow a rename. */
export function notePublicFiles(graph: Graph, found: Package, isApp: boolean): void {
  const { root, manifest } = found;
  const exported = isApp ? [] : stringsIn(manifest.exports);
  const hasMain = !isApp && (typeof manifest.name === "string" || manifest.main !== undefined || hasExports(found));
  for (const module of modulesNamed(graph, root, [...(hasMain ? ["./"] : []), ...exported])) module.isEntry = true;
  const patterns = [...exported, ...stringsIn(manifest.imports)].filter((target) => target.includes("*"));
  for (const module of modulesNamed(graph, root, patterns)) module.needsName = true;
  if (isApp || !isPublished(found)) return;
  for (const module of modulesNamed(graph, root, exported)) offerEmptyDefault(graph, module);
  if (hasExports(found)) return;

  const isPacked = createPackedTest(graph.fileSystem, found);
  for (const module of graph.modules.values()) {
    if (graph.scopeOf(module.file)?.root !== root || !isPacked(module.file) || isConfigFile(graph, module, root))
      continue;
    module.hasPublicPath = true;
    // Without `files`, tests and scripts are published too, but not to be imported.
    if (manifest.files !== undefined) offerEmptyDefault(graph, module);
  }
}

/** A CommonJS file that exports nothing still has a default import. */
function offerEmptyDefault({ fileSystem }: Graph, module: Module): void {
  if (module.shape === "none" && !module.isTest && !fileSystem.readText(module.file)?.startsWith("#!"))
    module.wanted.add("default");
}

/** Whether npm publishes a file, given that git does not ignore it. */
function createPackedTest(fileSystem: FileSystem, { root, manifest }: Package): Matcher {
  if (Array.isArray(manifest.files)) return createMatcher(stringsIn(manifest.files).map(withoutRootSlash), root);
  const rules = fileSystem.readText(path.join(root, ".npmignore"));
  const ignored = rules === undefined ? undefined : loadIgnore()().add(rules);
  return (file) => !ignored?.ignores(posixRelative(root, file));
}

export function withoutRootSlash(pattern: string): string {
  return pattern.replace(/^(!?)\//, "$1./");
}

/** The modules that paths in a package.json lead to. A `*` stands for any text. */
export function modulesNamed(graph: Graph, root: string, targets: readonly string[]): Module[] {
  return targets.flatMap((target) => {
    if (!target.includes("*")) return graph.modules.get(graph.fileNamed(root, target) ?? "") ?? [];
    const pattern = starPattern(toPosix(path.resolve(root, target)));
    return [...graph.modules.values()].filter(({ file }) => pattern.test(toPosix(file)));
  });
}

export function noteBrowserFiles(graph: Graph, { root, manifest }: Package): void {
  const entries = [manifest.exports, manifest.imports].flatMap((map) => stringsUnder("browser", map));
  const replaced: [Module[], Module[]][] = [];
  for (const field of [manifest.browser, manifest["react-native"]]) {
    if (typeof field === "string") entries.push(field);
    if (!isRecord(field)) continue;
    entries.push("./", ...stringsIn(field).filter(isRelative));
    for (const [name, substitute] of Object.entries(field)) {
      const [own, other] = [name, substitute].map((each) =>
        typeof each === "string" && /^\.|\.js$/.test(each) ? modulesNamed(graph, root, [each]) : [],
      ) as [Module[], Module[]];
      replaced.push([own, other]);
      // What takes its place may have other names, or none, so it is imported whole.
      for (const { targets, facts } of graph.modules.values())
        targets.forEach((target, index) => {
          const isNamed =
            facts.requests[index]!.specifier === name ||
            own.some(({ file }) => "file" in target && target.file === file);
          target.sharing.passed ||= isNamed;
        });
    }
  }
  // No bundle holds what is replaced, nor what only that loads.
  const absent = new Set(replaced.flatMap(([own]) => own));
  for (const module of withDependencies(modulesNamed(graph, root, entries), absent)) module.inBrowser = true;
  for (const [own, substitutes] of replaced)
    for (const substitute of substitutes) {
      substitute.wanted.add("default");
      for (const module of own) module.substitute = substitute;
    }
}

function stringsUnder(condition: string, map: unknown): string[] {
  if (typeof map !== "object" || map === null) return [];
  return Object.entries(map).flatMap(([key, value]) =>
    key === condition ? stringsIn(value).filter(isRelative) : stringsUnder(condition, value),
  );
}
