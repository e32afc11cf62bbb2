// A file that nothing imports may still be loaded: by a runner, a migration tool, a cloud host or a loop over a folder.
import path from "node:path";
import { cached } from "../../core/lazy";
import { isInside } from "../../core/paths";
import { readSettings } from "../../formats/tool-settings";
import { stringsIn } from "../../fs/json";
import type { Package } from "../../project/packages";
import { isPublished } from "../../project/published";
import { toolsIn } from "../../project/used-tools";
import { isGenerated, toolsOfConfig } from "../../tools/table";
import { requiresIn } from "../analyse/links";
import type { PathFacts } from "../facts";
import { withDependencies, type Module } from "../model";
import { modulesNamed } from "../surface/public-files";
import type { Graph } from "./graph";
import type { Selection } from "./selection";
import { filesLoadedBy, moduleAt } from "./tool-files";

const HOLDS_CODE = /(?:\bpackage\.json|\b[A-Z][a-z]+file|\.(?:sh|cmd|bat|ya?ml|ejs|pug|html|vue|svelte|coffee))$/;

/** A file or folder that a path in code leads to. */
export interface NamedPath extends PathFacts {
  holder: Module;
  /** Up to the first part that is not known. */
  target: string;
  /** The module at that path, or those below it. */
  modules: Module[];
}

export function findNamedPaths(graph: Graph, home: string): NamedPath[] {
  const below = new Map<string, Module[]>();
  const all = [...graph.modules.values()];
  for (const module of all.some(({ facts }) => facts.paths.length > 0) ? all : [])
    for (let at = module.file; at !== path.dirname(at); at = path.dirname(at)) cached(below, at, () => []).push(module);

  // A package's command or library runs in its users' folders.
  const scopes = new Set(all.flatMap(({ file, facts }) => (facts.paths.length > 0 && graph.scopeOf(file)) || []));
  const runElsewhere = withDependencies(
    [...scopes]
      .filter(isPublished)
      .flatMap(({ root, manifest }) => modulesNamed(graph, root, ["./", ...stringsIn(manifest.bin)])),
  );
  return all.flatMap((holder) =>
    holder.facts.paths.flatMap((found) => {
      if (found.use === "generated" && !found.isAnchored && runElsewhere.has(holder)) return [];
      const fixed = found.pattern.replace(/[^/]*[*{][^]*/, "");
      const [own, root] = [path.dirname(holder.file), graph.scopeOf(holder.file)?.root ?? home];
      const starts = found.isAnchored ? [own] : found.use === "generated" ? [root] : [...new Set([root, own])];
      return starts.map((start) => {
        const target = path.resolve(start, fixed);
        // A folder above the file is the project's root, and says nothing of what is in it.
        return { ...found, holder, target, modules: isInside(target, holder.file) ? [] : (below.get(target) ?? []) };
      });
    }),
  );
}

/** Such files keep their names, their named exports and their value for `require`. */
export function noteUnseenLoaders(
  graph: Graph,
  packages: Iterable<Package>,
  paths: readonly NamedPath[],
  { roots, files, home }: Selection,
): void {
  const homes = [...packages].map(({ root }) => root);
  const loaded = homes.flatMap((root) =>
    toolsIn(graph.fileSystem, root).flatMap((used) => filesLoadedBy(graph, used, root)),
  );
  const named = new Set([
    ...paths.flatMap(({ modules, use }) => (use ? [] : modules)),
    ...loaded.map(({ module }) => module),
    ...homes.flatMap((root) => modulesInOtherSettings(graph, root)),
    ...modulesRequiredInText(graph, files, home),
  ]);
  // The setting follows the rename, and a tool that needs CommonJS could not load a stand-in.
  const followed = new Set(loaded.flatMap(({ module, required, what }) => (required && !what ? module : [])));
  // A path from the working directory is not rewritten.
  for (const { use, holder, target, modules } of paths)
    if (!use && modules[0]?.file === target && !holder.linked.includes(modules[0])) modules[0].needsName = true;
  for (const module of graph.modules.values()) {
    const { importers, facts, file } = module;
    const exportsNothing = module.shape === "none" || (module.shape === "names" && facts.exports.members.size === 0);
    if (!module.selected) continue;
    if (exportsNothing && !facts.requests.some(({ star }) => star)) continue;
    const isUnclaimed = importers.size === 0 || named.has(module);
    if (!isUnclaimed && ![...importers].every(({ isTest }) => isTest)) continue;
    // A tool's settings are one object.
    if (module.offers === "object") module.required = true;
    else module.hasUnseenLoader = true;
    if (followed.has(module)) continue;
    // To name one file as the input is to ask for its new extension.
    module.needsName ||= isUnclaimed && !module.isEntry && !module.isTest && roots.some((root) => isInside(root, file));
  }
}

/** The YAML and JSON beside package.json may be the settings of a tool that the table does not have. */
function modulesInOtherSettings(graph: Graph, root: string): Module[] {
  const { fileSystem } = graph;
  return [...(fileSystem.list(root)?.keys() ?? [])].flatMap((name) => {
    const file = path.join(root, name);
    if (!/^(?!\.|package|[jt]sconfig|.*(?:lock|shrinkwrap)).*\.(?:json|ya?ml)$/.test(name)) return [];
    const text = isGenerated(file) || toolsOfConfig(file).length > 0 ? "" : (fileSystem.readText(file) ?? "");
    const settings = text.length < 200_000 ? readSettings(text, file, root) : [];
    return settings.flatMap(({ value }) =>
      /^[\w./-]*\w[./]\w[\w./-]*$/.test(value) ? moduleAt(graph, path.resolve(root, value)) : [],
    );
  });
}

/** Code also stands in strings, scripts and templates. It starts from its own file, or from the working directory. */
function modulesRequiredInText(graph: Graph, files: readonly string[], home: string): Module[] {
  return files.flatMap((file) => {
    const specifiers =
      graph.modules.get(file)?.facts.quotedRequires ??
      (HOLDS_CODE.test(file) ? requiresIn(graph.fileSystem.readText(file) ?? "") : []);
    return specifiers.flatMap((specifier) =>
      [file, path.join(graph.scopeOf(file)?.root ?? home, "_")].flatMap(
        (from) => graph.modules.get(graph.load(specifier, from, "require") ?? "") ?? [],
      ),
    );
  });
}
