import type { Diagnostic } from "../../core/diagnostics";
import { isInside, posixRelative } from "../../core/paths";
import { isConverted } from "../model";
import type { Project } from "./project";

/** Why folders are left out, and why names change. These have no file, so that they show without --verbose. */
export function describeFolders(
  { leftFolders, inTheWay, commonJsFolders, destinations, graph }: Project,
  cwd: string,
): Diagnostic[] {
  const notes: Diagnostic[] = [];
  const converted = [...graph.modules.values()].filter(isConverted);
  const isUnchanged = (folder: string): boolean => !converted.some(({ file }) => isInside(folder, file));
  const reasons = new Map([
    ...[...commonJsFolders]
      .filter(isUnchanged)
      .map((folder) => [folder, "its files are left out or cannot be converted"] as const),
    ...leftFolders,
  ]);
  for (const reason of new Set(reasons.values())) {
    const names = [...reasons].flatMap(([folder, own]) => (own === reason ? `${posixRelative(cwd, folder)}/` : []));
    const [first, ...others] = names.sort();
    const more =
      others.length > 0
        ? ` So ${others.length > 1 ? "do" : "does"} ${others.slice(0, 5).join(", ")}${others.length > 5 ? ` and ${others.length - 5} more` : ""}.`
        : "";
    notes.push({
      code: "left-folder",
      severity: "info",
      message: `${first} stays as it is, because ${reason}.${more}`,
    });
  }
  for (const { file } of destinations.renames.size > 0 ? new Set(inTheWay) : []) {
    const name = posixRelative(cwd, file);
    notes.push({
      code: "new-extension",
      severity: "info",
      message: `${name} is left out, and has to stay CommonJS under that name. So the converted files beside it become .mjs.`,
      suggestion: "For them to keep their names, convert it too, or let --keep rename it to .cjs.",
    });
  }
  return notes;
}
