import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { withExtension } from "../../core/extensions";
import { childOf, posixRelative, rebase } from "../../core/paths";
import { isToolConfig } from "../../formats/tool-configs";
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
    return relocation.entriesBelow(root).flatMap(([config, file]): Diagnostic | [] => {
      if (path.dirname(config) !== root || !isToolConfig(config)) return [];
      // A config that stays in its folder may have another name that its tool knows.
      const [tool] = toolsOfConfig(config);
      if (path.dirname(file) === home && (!tool || toolsOfConfig(file).includes(tool))) return [];
      const written = withExtension(posixRelative(home, file), "").replace(/^(?:\.\.\/)+/, "");
      if ([...edits.values()].some(({ before, after }) => after.includes(written) && !before.includes(written)))
        return [];
      return {
        code: "expected-path",
        severity: "warning",
        file,
        message: `${tool?.name ?? "A tool"} may still look for this at ${posixRelative(top, rebase(config, root, home))}.`,
        suggestion: "Tell the tool of the new path.",
      };
    });
  });
}
