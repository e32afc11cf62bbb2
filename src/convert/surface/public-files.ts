// Which files other packages may load, and which of them may end up in a browser.
import path from "node:path";
import { toPosix } from "../../core/paths";
import { isRelative } from "../../core/specifiers";
import { isRecord } from "../../core/validate";
import { starPattern } from "../../core/words";
import { stringsIn } from "../../fs/json";
import { keyedStrings } from "../../project/entries";
import { hasExports, type Package } from "../../project/packages";
import { createPackTest, isPublished } from "../../project/published";
import { withDependencies, type Module } from "../model";
import type { Graph } from "../package/graph";
import { isConfigFile } from "../package/selection";

/** In an application nothing is public, but a pattern in `imports` still cannot follow a rename. */
export function notePublicFiles(graph: Graph, found: Package, isApp: boolean): void {
  const { root, manifest } = found;
  const exported = isApp ? [] : stringsIn(manifest.exports);
  const hasMain = !isApp && (typeof manifest.name === "string" || manifest.main !== undefined || hasExports(found));
  for (const module of modulesNamed(graph, root, [...(hasMain ? ["./"] : []), ...exported])) module.isEntry = true;
  const patterns = [...exported, ...stringsIn(manifest.imports)].filter((target) => target.includes("*"));
  for (const module of modulesNamed(graph, root, patterns)) module.needsName = true;
  if (isApp || !isPublished(found)) return;
  const entries = modulesNamed(graph, root, hasExports(found) ? exported : ["./"]);
  for (const module of entries) offerEmptyDefault(graph, module);
  if (hasExports(found)) return;

  // Without `files`, tests and scripts are published too. The library is in the folders that its entry loads from.
  const library = new Set([...withDependencies(entries)].map(({ file }) => path.dirname(file)));
  const isPacked = createPackTest(graph.fileSystem, found);
  for (const module of graph.modules.values()) {
    if (graph.scopeOf(module.file)?.root !== root || !isPacked(module.file) || isConfigFile(graph, module, root))
      continue;
    module.hasPublicPath = true;
    if (manifest.files !== undefined || library.has(path.dirname(module.file))) offerEmptyDefault(graph, module);
  }
}

/** A CommonJS file that exports nothing still has a default import. */
function offerEmptyDefault({ fileSystem }: Graph, module: Module): void {
  if (module.shape === "none" && !module.isTest && !fileSystem.readText(module.file)?.startsWith("#!"))
    module.wanted.add("default");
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
  const entries = keyedStrings([manifest.exports, manifest.imports]).flatMap(([keys, target]) =>
    keys.includes("browser") && isRelative(target) ? target : [],
  );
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
