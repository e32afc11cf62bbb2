import { childOf } from "../core/paths";
import { remembered, type FileSystem } from "../fs/file-system";
import { stringsIn } from "../fs/json";
import { commandOf, listOf, TOOLS, toolsOfConfig } from "../tools/table";
import type { Tool } from "../tools/tool";
import { findPackage, type Package } from "./packages";
import { readIfValid } from "./workspaces";

/** A tool that a package uses. */
export interface UsedTool {
  tool: Tool;
  /** The installed version, or else the least that package.json allows. */
  version?: string;
  /** Its config files in the package's folder. package.json is one if it has the tool's key. */
  configs: string[];
  /** Each run of it in `scripts`, as words, from its program on. */
  runs: string[][];
}

/** The tools that the package in a folder depends on, has a config for, or starts in a script. */
export const toolsIn: (fileSystem: FileSystem, root: string) => UsedTool[] = remembered((fileSystem, root) => {
  const manifest = readIfValid(fileSystem, root);
  const ranges = Object.assign({}, manifest.peerDependencies, manifest.dependencies, manifest.devDependencies);
  const files = [...(fileSystem.list(root)?.keys() ?? [])].map((name) => childOf(root, name));
  const owners = files.map(toolsOfConfig);
  const allRuns = runsIn(manifest);
  return TOOLS.flatMap((tool): UsedTool | [] => {
    const configs = files.filter((_, index) => owners[index]!.includes(tool));
    if (tool.manifestKey && manifest[tool.manifestKey] !== undefined) configs.push(childOf(root, "package.json"));
    const runs = allRuns.filter(([program]) => commandOf(program!)!.tool === tool);
    const name = listOf(tool.packages).find((one) => Object.hasOwn(ranges, one));
    if (name === undefined && configs.length + runs.length === 0) return [];
    const main = name ?? listOf(tool.packages)[0] ?? "";
    const stated = findPackage(fileSystem, main, root)?.manifest.version ?? Reflect.get(ranges, main);
    return { tool, version: /^\D{0,3}(\d+(?:\.\d+)*)/.exec(String(stated))?.[1], configs, runs };
  });
});

/** A known program counts at the start of a command, and after one that may start it. */
export function runsIn({ scripts }: Package["manifest"]): string[][] {
  return stringsIn(scripts)
    .flatMap((script) => script.split(/&&?|\|\|?|;/))
    .flatMap((command) => {
      // Quotes are dropped, since they may hold a command, as they do for `concurrently`.
      const parts = command.replace(/["']/g, "").split(/\s+/).filter(Boolean);
      const runs: string[][] = [];
      for (const [at, word] of parts.entries()) {
        const program = word.replace(/^\(|.*node_modules\/.*\/|\.[cm]?js$/g, "");
        const args = commandOf(program)?.args;
        if (commandOf(program)) runs.push([program, ...parts.slice(at + 1)]);
        if (args === "paths") break;
      }
      return runs;
    });
}
