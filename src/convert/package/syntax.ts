// Which of the syntax of ES modules the installed tools cannot read.
import path from "node:path";
import { isInside } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { remembered, type FileSystem } from "../../fs/file-system";
import { findPackage, type Package } from "../../project/packages";
import { readTsconfig, takesJs, type Tsconfig } from "../../project/tsconfig";
import { toolsIn, type UsedTool } from "../../project/used-tools";
import { LINTER } from "../../tools/lint-settings";
import { listOf, readsSyntax, TOOLS } from "../../tools/table";
import { TEST_LOADER } from "../../tools/test-loader";
import type { Syntax, Tool } from "../../tools/tool";
import { withDependencies, type Module, type Runner } from "../model";
import type { Graph } from "./graph";
import { inputsOf } from "./tool-files";

export type InstalledTool = Pick<UsedTool, "tool" | "version">;

export function unreadableBy({ tool, version }: InstalledTool): Syntax[] {
  return (Object.keys(tool.syntax ?? {}) as Syntax[]).filter((feature) => !readsSyntax(tool, feature, version));
}

/** The tools that may read any file of the package. */
export function readersIn(fileSystem: FileSystem, root: string): InstalledTool[] {
  const used = toolsIn(fileSystem, root).filter(({ tool }) => tool !== TEST_LOADER.tool);
  // A linter that the table has no versions for may be a wrapper around one that it has.
  return used.flatMap((one) =>
    one.tool.syntax ? one : inside(one.tool, LINTER.tool.packages!, fileSystem, root, true),
  );
}

/** The installed copy of the tool `name` that `outer` loads. */
function inside(outer: Tool, name: string, fileSystem: FileSystem, root: string, isDirect = false): InstalledTool[] {
  const installed = outer.packages && findPackage(fileSystem, listOf(outer.packages)[0]!, root);
  if (!installed || (isDirect && !Object.hasOwn(installed.manifest.dependencies ?? {}, name))) return [];
  const found = findPackage(fileSystem, name, fileSystem.realPath(installed.root));
  const tool = TOOLS.find(({ packages }) => listOf(packages).includes(name));
  return found && tool ? [{ tool, version: String(found.manifest.version) }] : [];
}

/** The package's tsconfig, if it takes JavaScript. */
export const tsconfigForJs: (fileSystem: FileSystem, root: string) => Tsconfig | undefined = remembered(
  (fileSystem, root) => {
    const config = unlessRefused(() => readTsconfig(fileSystem, path.join(root, "tsconfig.json")));
    return config && takesJs(config) ? config : undefined;
  },
);

/** The runner, and the compiler that it sends each file through. */
export function readersOf(runner: Runner, fileSystem: FileSystem): InstalledTool[] {
  return [runner, ...inside(runner.tool, TEST_LOADER.compiler, fileSystem, runner.root)];
}

export function noteUnreadableSyntax(graph: Graph, packages: Iterable<Package>): void {
  const { fileSystem, modules } = graph;
  const all = [...modules.values()];
  function note(readers: InstalledTool[], reads: (module: Module) => boolean): void {
    // Older syntax is of no use to a tool that reads no ES module at all.
    const features = readers.map(unreadableBy).flatMap((own) => (own.includes("modules") ? [] : own));
    for (const module of features.length > 0 ? all.filter(reads) : [])
      for (const one of features) module.unreadable.add(one);
  }
  for (const { root } of packages) {
    note(readersIn(fileSystem, root), ({ file }) => isInside(root, file));
    for (const used of toolsIn(fileSystem, root))
      for (const module of withDependencies(inputsOf(graph, used, root))) module.bundler = used.tool.name;
  }
  for (const runner of new Set(all.flatMap(({ runner }) => runner ?? [])))
    note(readersOf(runner, fileSystem), (module) => module.runner === runner);
}
