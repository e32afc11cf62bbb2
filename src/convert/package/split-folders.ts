import path from "node:path";
import { isInside } from "../../core/paths";
import { isConverted, type Module } from "../model";
import type { Mends } from "../surface/losses";
import type { Project } from "./project";
import { isStartedInVain } from "./stand-ins";

/**
 * Keeps a whole folder CommonJS where one of its files has to stay so under its own name. Tells whether that calls for
 * another round.
 */
export function keepSplitFolders(project: Project, mends: Mends): boolean {
  const { graph, paths, destinations, selection } = project;
  const known = mends.folders.size;
  const all = [...graph.modules.values()];
  function keepFolder(folder: string, message: string): void {
    if (folder === selection.base || !isInside(selection.base, folder) || mends.folders.has(folder)) return;
    mends.folders.add(folder);
    for (const { file } of all.filter((module) => isConverted(module) && isInside(folder, module.file)))
      mends.kept.set(file, { code: "kept-file", at: 0, message });
  }

  // What loads every file of a folder would find a renamed file twice or not at all.
  const isLoose = (module: Module): boolean => module.importers.size === 0 && module.hasUnseenLoader && !module.isTest;
  for (const { target, modules } of paths.filter(({ use }) => !use)) {
    const loose = modules.filter((module) => module.file !== target && isLoose(module));
    const renamed = loose.find(({ kept, file }) => kept && destinations.renames.has(file));
    // Where most files are imported, the folder is the program's own code.
    if (!renamed || loose.length * 2 <= modules.length) continue;
    keepFolder(
      target,
      `This file's folder is loaded as a whole, and ${path.basename(renamed.file)} cannot be converted.`,
    );
  }
  for (const module of all.filter((one) => isStartedInVain(one, destinations.renames))) {
    const folder = path.dirname(module.file);
    const isStarted = module.isTest || paths.some(({ use, modules }) => !use && modules.includes(module));
    if (!isStarted || folder === graph.scopeOf(module.file)?.root) continue;
    keepFolder(folder, `${path.basename(module.file)} is started by that name, and has to be CommonJS.`);
  }
  return mends.folders.size > known;
}
