// The files that a tool loads or writes, by its settings, its flags or their place.
import path from "node:path";
import { pathOfSetting, type ConfiguredTool } from "../../formats/setting-bases";
import type { Setting } from "../../formats/settings";
import { configure } from "../../formats/tool-settings";
import { kindOf, type FileSystem } from "../../fs/file-system";
import type { UsedTool } from "../../project/used-tools";
import { placesOfTool } from "../../relocate/layout/tool-places";
import { commandOf, hasKeys, listOf, settingOf } from "../../tools/table";
import type { Module } from "../model";
import type { Graph } from "./graph";

export interface ToolFile {
  module: Module;
  /** The tool can load it only if it is CommonJS. */
  required?: boolean;
  /** For a file that is found by its place: what the tool takes it for. */
  what?: string;
}

export function valuesOf(settings: readonly Setting[], keys: string | undefined): string[] {
  return settings.filter((setting) => !setting.isKey && hasKeys(keys, setting.keys)).map(({ value }) => value);
}

/** As `src/track.js`, `src/track` or `src/track.handler`. */
export function moduleAt({ modules }: Graph, named: string): Module[] {
  const files = [named, `${named}.js`, path.join(named, "index.js"), named.replace(/\.[\w$]+$/, ".js")];
  return files.flatMap((file) => modules.get(file) ?? []).slice(0, 1);
}

/** Tests are left out. */
export function filesLoadedBy(graph: Graph, used: UsedTool, root: string): ToolFile[] {
  const { tool } = used;
  const configured = tool.settings && configure(graph.fileSystem, used, root);
  const inSettings = (configured?.settings ?? []).flatMap((setting) => {
    const known = setting.isKey ? undefined : settingOf(tool, setting.keys);
    const { holds = "path", required } = known ?? {};
    // A runner's other paths choose tests, and a bundler's are sources.
    const loads =
      /^(?:module|handler)$/.test(holds) || (known && /^(?:path|file)$/.test(holds) && !tool.tests && !tool.bundles);
    return loads ? moduleAt(graph, pathOfSetting(setting, configured!)).map((module) => ({ module, required })) : [];
  });
  const places = tool.places ? placesOfTool(graph.fileSystem, used, root) : [];
  const inPlaces = places.flatMap(({ find, named, required, what }) =>
    [...graph.modules.values()]
      .filter(({ file }) => (named || required) && find("before", file) !== undefined)
      .map((module) => ({ module, required, what })),
  );
  return [...inSettings, ...inPlaces];
}

/** The files and folders that a bundler or compiler writes from sources in the package. */
export function outputsOf({ fileSystem }: Graph, used: UsedTool, root: string): string[] {
  const { tool, runs } = used;
  const inScripts = runs.flatMap(([program, ...rest]) => {
    const { compiles, outputFlags } = commandOf(program!)!;
    const flags = [...listOf(outputFlags), ...listOf(compiles?.outDirFlags), ">"];
    const words = tool.bundles || compiles ? rest.flatMap((word) => word.split("=")) : [];
    const files = words.map((word) => path.resolve(root, word));
    const isOutput = (at: number): boolean => flags.includes(words[at - 1]!);
    // A published package may have the script and not the sources.
    const hasSource = files.some((file, at) => !isOutput(at) && kindOf(fileSystem, file) !== undefined);
    return files.filter((_, at) => hasSource && isOutput(at));
  });
  const configured = tool.bundles ? configureBundler(fileSystem, used, root) : undefined;
  const stated = configured?.settings.filter(({ keys, isKey }) => !isKey && settingOf(tool, keys)?.holds === "output");
  return [...inScripts, ...(stated ?? []).map((setting) => pathOfSetting(setting, configured!))];
}

/** The files that a bundler's settings and arguments name, other than what it writes. */
export function inputsOf(graph: Graph, used: UsedTool, root: string): Module[] {
  if (used.tool.bundles !== true) return [];
  const configured = configureBundler(graph.fileSystem, used, root);
  const stated = configured.settings.filter(
    ({ keys, isKey }) => !isKey && keys.some((key) => /^(?:input|entry\w*)$/.test(`${key}`)),
  );
  const words = used.runs.flatMap((run) => run.filter((_, at) => at > 0 && !run[at - 1]!.startsWith("-")));
  const named = [
    ...stated.map((setting) => pathOfSetting(setting, configured)),
    ...words.map((word) => path.resolve(root, word)),
  ];
  return named.flatMap((file) => moduleAt(graph, file));
}

/** With the configs that its scripts name, wherever those lie. */
function configureBundler(fileSystem: FileSystem, used: UsedTool, root: string): ConfiguredTool {
  const words = used.runs.flat().flatMap((word) => word.split("="));
  const named = words.filter((_, at) => /^(?:-c|--config)$/.test(words[at - 1] ?? ""));
  const configs = new Set([...used.configs, ...named.map((name) => path.resolve(root, name))]);
  return configure(fileSystem, { ...used, configs: [...configs] }, root);
}
