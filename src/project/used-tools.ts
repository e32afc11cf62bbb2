import path from "node:path";
import { cached } from "../core/lazy";
import { childOf } from "../core/paths";
import { remembered, type FileSystem } from "../fs/file-system";
import { stringsIn } from "../fs/json";
import { commandOf, gather, listOf, TOOLS, toolsOfConfig } from "../tools/table";
import type { ToolCommand, Tool } from "../tools/tool";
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

const CONFIG_FOLDERS = new Set(gather(({ configs }) => configs).map((pattern) => path.posix.dirname(pattern)));

/** The tools that the package in a folder depends on, has a config for, or starts in a script. */
export const toolsIn: (fileSystem: FileSystem, root: string) => UsedTool[] = remembered((fileSystem, root) => {
  const manifest = readIfValid(fileSystem, root);
  const ranges = Object.assign({}, manifest.peerDependencies, manifest.dependencies, manifest.devDependencies);
  const files = [...CONFIG_FOLDERS].flatMap((name) => {
    const folder = path.join(root, name);
    const isThere = name === "." || fileSystem.list(root)?.has(name.split("/")[0]!);
    return [...((isThere && fileSystem.list(folder)?.keys()) || [])].map((entry) => childOf(folder, entry));
  });
  const [own, shared] = [configsByTool(files, "configs"), configsByTool(files, "sharedConfigs")];
  if (own.size + shared.size + Object.keys(manifest).length === 0) return [];
  const allRuns = runsIn(manifest);
  return TOOLS.flatMap((tool): UsedTool | [] => {
    const inManifest =
      tool.manifestKey && Object.hasOwn(manifest, tool.manifestKey) ? [childOf(root, "package.json")] : [];
    const runs = allRuns.filter(([program]) => commandOf(program!)!.tool === tool);
    const packages = listOf(tool.packages);
    const name = packages.find((one) => Object.hasOwn(ranges, one));
    // Of a tool that is no package, a file that it may read is all that shows.
    const hasConfig = own.has(tool) || inManifest.length > 0 || (packages.length === 0 && shared.has(tool));
    if (name === undefined && !hasConfig && runs.length === 0) return [];
    const main = name ?? packages[0] ?? "";
    const stated = findPackage(fileSystem, main, root)?.manifest.version ?? Reflect.get(ranges, main);
    const configs = [...new Set([own.get(tool) ?? [], shared.get(tool) ?? [], inManifest].flat())];
    return { tool, version: /^\D{0,3}(\d+(?:\.\d+)*)/.exec(String(stated))?.[1], configs, runs };
  });
});

function configsByTool(files: readonly string[], field: "configs" | "sharedConfigs"): Map<Tool, string[]> {
  const configs = new Map<Tool, string[]>();
  for (const file of files) for (const tool of toolsOfConfig(file, field)) cached(configs, tool, () => []).push(file);
  return configs;
}

/** Each run of a known program in `scripts`, as words, from the program on. */
export function runsIn({ scripts }: Package["manifest"]): string[][] {
  return stringsIn(scripts).flatMap(runsOfLine);
}

function runsOfLine(line: string): string[][] {
  return (line.match(/(?:"[^"]*"|'[^']*'|[^&|;])+/g) ?? []).flatMap((command) => {
    const parts = (command.match(/(?:"[^"]*"|'[^']*'|[^\s"'()])+/g) ?? []).map((word) =>
      word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"),
    );
    let outer: ToolCommand | undefined;
    let outerAt = -1;
    return parts.flatMap((word, at): string[][] => {
      // As `concurrently` and `nodemon --exec` take a command.
      if (/\s/.test(word)) return word === line || parts[0] === "echo" ? [] : runsOfLine(word);
      const program = word.replace(/^.*node_modules\/.*\/([^/]+?)(?:\.[cm]?js)?$/, "$1");
      const isHandedOn = outer?.starts && (at === outerAt + 1 || listOf(outer.starts).includes(parts[at - 1]!));
      const mayStart = !outer?.args || outer.args === "command" || isHandedOn || program !== word;
      if (!commandOf(program) || !(mayStart || /^--(?:exec)?$/.test(parts[at - 1]!))) return [];
      [outer, outerAt] = [commandOf(program), at];
      return [[program, ...parts.slice(at + 1)]];
    });
  });
}
