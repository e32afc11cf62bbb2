import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { withExtension } from "../../core/extensions";
import { childOf, posixRelative, rebase } from "../../core/paths";
import { isPackageManifest } from "../../formats/manifests";
import { servedFolder } from "../../formats/tool-configs";
import { kindOf } from "../../fs/file-system";
import { toolsIn } from "../../project/used-tools";
import { listOf, toolsOfConfig } from "../../tools/table";
import type { MoveContext } from "../context";
import type { Edits } from "../edit/project-editor";

/** Tools find some files by their place alone. If no edit names the new place, nothing tells them of it. */
export function warnOfConventions({ relocation, packageRoots, root: top }: MoveContext, edits: Edits): Diagnostic[] {
  const { before, placeAt } = relocation;
  return packageRoots.flatMap((root) => {
    if (relocation.entriesBelow(root).length === 0) return [];
    const names = [...(before.list(root)?.keys() ?? [])];
    const tools = toolsIn(before, root).map(({ tool }) => tool);
    const served = tools.map(({ publicFolder }) => publicFolder);
    const places = tools.flatMap(({ places = [] }) => places.flatMap(({ globs }) => listOf(globs)));
    return names.flatMap((name): Diagnostic | [] => {
      const [entry, home] = [childOf(root, name), placeAt(root)];
      const file = placeAt(entry);
      if (file === rebase(entry, root, home)) return [];
      const isServed = served.includes(name) || places.includes(name);
      // A config that stays in its folder may have another name that its tool knows.
      const isConfig =
        kindOf(before, entry) === "file" && servedFolder(entry, () => root) && path.dirname(file) !== home;
      const written = withExtension(posixRelative(home, file), "").replace(/^(?:\.\.\/)+/, "");
      const isDefault = places.includes(`${name}/**`);
      // Imports of a default folder follow it too, and tell the tool nothing.
      const mayTell = (edited: string): boolean =>
        !isDefault || isPackageManifest(edited) || toolsOfConfig(edited).some(({ places }) => places);
      const isNamed = (): boolean =>
        [...edits].some(
          ([edited, edit]) => mayTell(edited) && edit.after.includes(written) && !edit.before.includes(written),
        );
      if (!(isServed || isConfig || isDefault) || isNamed()) return [];
      const message = `A tool may still look for this at ${posixRelative(top, rebase(entry, root, home))}.`;
      return {
        code: "expected-path",
        severity: "warning",
        file,
        message,
        suggestion: "Tell the tool of the new path.",
      };
    });
  });
}
