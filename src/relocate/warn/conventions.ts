import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { withExtension } from "../../core/extensions";
import { childOf, posixRelative, rebase } from "../../core/paths";
import { isToolConfig } from "../../formats/tool-configs";
import { readSettings } from "../../formats/tool-settings";
import { toolsOfConfig } from "../../tools/table";
import type { MoveContext } from "../context";
import type { Edits } from "../edit/project-editor";
import { warnOfLeftPlaces } from "./places";

export function warnOfConventions(context: MoveContext, edits: Edits): Diagnostic[] {
  return [...warnOfMovedConfigs(context, edits), ...warnOfLeftPlaces(context, edits)];
}

/** A tool looks for its config beside package.json. If no edit names the new place, nothing tells it of that. */
function warnOfMovedConfigs({ relocation, packageRoots, root: top }: MoveContext, edits: Edits): Diagnostic[] {
  return packageRoots.flatMap((root) => {
    const home = path.dirname(relocation.fileAt(childOf(root, "package.json")));
    return relocation.entriesBelow(root).flatMap(([config, file]): Diagnostic[] => {
      if (path.dirname(config) !== root || !isToolConfig(config)) return [];
      // A config that stays in its folder may have another name that its tool knows.
      const [tool] = toolsOfConfig(config);
      if (path.dirname(file) === home && (!tool || toolsOfConfig(file).includes(tool))) return [];
      const written = withExtension(posixRelative(home, file), "").replace(/^(?:\.\.\/)+/, "");
      const warn = (message: string, suggestion: string): Diagnostic => ({
        code: "expected-path",
        severity: "warning",
        file,
        message: `${tool?.name ?? "A tool"} ${message}.`,
        suggestion,
      });
      const found: Diagnostic[] = [];
      if (![...edits.values()].some(({ before, after }) => after.includes(written) && !before.includes(written))) {
        const old = posixRelative(top, rebase(config, root, home));
        found.push(warn(`may still look for this at ${old}`, "Tell the tool of the new path."));
      }
      const key = typeof tool?.from === "object" && "staysAtRoot" in tool.from ? tool.from.key : undefined;
      const back = posixRelative(path.dirname(file), home);
      const settings = key && back ? readSettings(relocation.before.readText(config) ?? "", config, root) : undefined;
      if (settings && !settings.some(({ keys, value }) => keys.at(-1) === key || value === key))
        found.push(warn("now works in the folder of this config", `Set \`${key}\` to ${JSON.stringify(back)}.`));
      return found;
    });
  });
}
