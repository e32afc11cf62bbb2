// Which of the syntax of ES modules the installed tools cannot read.
import { isInside } from "../../core/paths";
import type { FileSystem } from "../../fs/file-system";
import { findPackage, type Package } from "../../project/packages";
import { toolsIn, type UsedTool } from "../../project/used-tools";
import { listOf, readsSyntax, TOOLS } from "../../tools/table";
import { TEST_LOADER } from "../../tools/test-loader";
import type { Syntax } from "../../tools/tool";
import { withDependencies, type Module, type Runner } from "../model";
import type { Graph } from "./graph";
import { inputsOf } from "./tool-files";

export type InstalledTool = Pick<UsedTool, "tool" | "version">;

export function unreadableBy({ tool, version }: InstalledTool): Syntax[] {
  return (Object.keys(tool.syntax ?? {}) as Syntax[]).filter((feature) => !readsSyntax(tool, feature, version));
}

/** The tools that may read any file of the package. */
export function readersIn(fileSystem: FileSystem, root: string): InstalledTool[] {
  return toolsIn(fileSystem, root).filter(({ tool }) => tool.syntax && tool !== TEST_LOADER.tool);
}

/** The runner, and the compiler that it sends each file through. */
export function readersOf(runner: Runner, fileSystem: FileSystem): InstalledTool[] {
  const installed = findPackage(fileSystem, runner.tool.packages!, runner.root);
  const compiler = installed && findPackage(fileSystem, TEST_LOADER.compiler, fileSystem.realPath(installed.root));
  const tool = TOOLS.find(({ packages }) => listOf(packages).includes(TEST_LOADER.compiler));
  return compiler && tool ? [runner, { tool, version: String(compiler.manifest.version) }] : [runner];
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
