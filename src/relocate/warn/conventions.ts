import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { withExtension } from "../../core/extensions";
import { childOf, posixRelative, rebase } from "../../core/paths";
import { servedFolder } from "../../formats/tool-configs";
import { kindOf } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { readIfValid } from "../../project/workspaces";
import type { MoveContext } from "../context";
import type { Edits } from "../edit/project-editor";
import { PUBLIC_FOLDERS } from "../layout/project-index";

const SERVES_PUBLIC = /^(?:vite|next|nuxt|astro|svelte|vue)\.config\./;
/** The folders that a tool in `scripts` reads unless it is told otherwise. */
const DEFAULT_FOLDERS: readonly [tool: RegExp, folders: string[]][] = [
  [/\b(?:unbuild|microbundle|tsdx|bunchee|pkgroll|react-scripts|vue-cli-service|astro|svelte-kit)\b/, ["src"]],
  [/\bnext (?:dev|build)\b/, ["src", "app", "pages"]],
];
const BUILD_SETTINGS = /^(?:package\.json$|(?:build|astro|svelte|vue)\.config\.)/;

/** Tools find some files by their place alone. If no edit names the new place, nothing tells them of it. */
export function warnOfConventions({ relocation, packageRoots, root: top }: MoveContext, edits: Edits): Diagnostic[] {
  const { before, placeAt } = relocation;
  return packageRoots.flatMap((root) => {
    if (relocation.entriesBelow(root).length === 0) return [];
    const names = [...(before.list(root)?.keys() ?? [])];
    const tool = names.find((name) => SERVES_PUBLIC.test(name));
    const scripts = stringsIn(readIfValid(before, root).scripts).join("\n");
    const defaults = DEFAULT_FOLDERS.flatMap(([command, folders]) => (command.test(scripts) ? folders : []));
    return names.flatMap((name): Diagnostic | [] => {
      const [entry, home] = [childOf(root, name), placeAt(root)];
      const file = placeAt(entry);
      if (file === rebase(entry, root, home)) return [];
      const isServed = name === "index.html" ? tool?.startsWith("vite") : tool && PUBLIC_FOLDERS.includes(name);
      // A config that stays in its folder may have another name that its tool knows.
      const isConfig =
        kindOf(before, entry) === "file" && servedFolder(entry, () => root) && path.dirname(file) !== home;
      const written = withExtension(posixRelative(home, file), "").replace(/^(?:\.\.\/)+/, "");
      const isDefault = defaults.includes(name);
      // Imports of a default folder follow it too, and tell the tool nothing.
      const mayTell = (edited: string): boolean => !isDefault || BUILD_SETTINGS.test(path.basename(edited));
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
