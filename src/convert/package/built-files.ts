import path from "node:path";
import { isInside } from "../../core/paths";
import { kindOf } from "../../fs/file-system";
import { settingsOf } from "../../formats/tool-settings";
import { toolsIn } from "../../project/used-tools";
import { commandOf, listOf, settingOf } from "../../tools/table";
import type { Module } from "../model";
import type { Graph } from "./graph";
import { pathOf } from "./tool-files";

const OUTPUT_FLAG = /^(?:-o|>|--out(?:put|file|dir|-file|-dir)?)$/;

/** The committed files that a bundler or compiler writes from sources in the package. */
export function builtFilesIn({ fileSystem, modules }: Graph, root: string): Module[] {
  const outputs = toolsIn(fileSystem, root).flatMap((used) => {
    const { tool, runs } = used;
    const inScripts = runs.flatMap(([program, ...rest]) => {
      const { compiles } = commandOf(program!)!;
      const words = tool.bundles || compiles ? rest.flatMap((word) => word.split("=")) : [];
      const isOutput = (at: number): boolean =>
        OUTPUT_FLAG.test(words[at - 1] ?? "") || listOf(compiles?.outDirFlags).includes(words[at - 1]!);
      const files = words.map((word) => path.resolve(root, word));
      // A published package may have the script and not the sources.
      const hasSource = files.some((file, at) => !isOutput(at) && kindOf(fileSystem, file) !== undefined);
      return files.filter((_, at) => hasSource && isOutput(at));
    });
    const configured = { tool, root, settings: tool.bundles ? settingsOf(fileSystem, used) : [] };
    const inSettings = configured.settings.filter(
      ({ keys, isKey }) => !isKey && settingOf(tool, keys)?.holds === "output",
    );
    return [...inScripts, ...inSettings.map((setting) => path.resolve(pathOf(setting, configured)))];
  });
  const places = outputs.filter((output) => !isInside(output, root));
  return places.length === 0
    ? []
    : [...modules.values()].filter(({ file }) => places.some((one) => isInside(one, file)));
}
