import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isInside } from "../../core/paths";
import { createLocator } from "../../core/positions";
import type { Project } from "../package/project";

/** CommonJS that the program writes into a `.js` file of its own package comes under the new `"type"`. */
export function checkGeneratedCode(project: Project): Diagnostic[] {
  const { graph, sources, paths, moduleFolders, commonJsFolders, destinations } = project;
  return paths.flatMap(({ use, pattern, target, holder, at }): Diagnostic | [] => {
    if (use !== "generated" || !pattern.endsWith(".js")) return [];
    const file = pattern.includes("*") ? path.join(target, "_") : target;
    const scope = graph.scopeOf(file);
    const [nearest] = [...moduleFolders, ...commonJsFolders, scope?.root ?? []]
      .flat()
      .filter((folder) => isInside(folder, file))
      .sort((a, b) => b.length - a.length);
    const isFollowed =
      destinations.renames.has(file) && holder.facts.links.some((link) => graph.fileOfLink(link, holder.file) === file);
    if (!moduleFolders.has(nearest!) || scope?.manifest.type === "module" || isFollowed) return [];
    return {
      code: "generated-commonjs",
      severity: "warning",
      file: holder.file,
      ...createLocator(sources.read(holder.file).text)(at),
      message: `This seems to write CommonJS to ${path.basename(pattern)}, which Node will now read as an ES module.`,
      suggestion: "Generate an ES module, or name the file .cjs.",
    };
  });
}
