import path from "node:path";
import { isInside } from "../../core/paths";
import { isConverted, type Module } from "../model";
import type { Mends } from "../surface/losses";
import type { Project } from "./project";

/**
 * What loads every file of a folder would find a renamed file twice or not at all. So if one has to stay CommonJS, all
 * do. Tells whether that calls for another round.
 */
export function keepSplitFolders({ paths, destinations, selection: { base } }: Project, mends: Mends): boolean {
  const known = mends.folders.size;
  const isLoose = (module: Module): boolean => module.importers.size === 0 && module.hasUnseenLoader && !module.isTest;
  for (const { target, modules, use } of paths) {
    if (use || target === base || !isInside(base, target) || mends.folders.has(target)) continue;
    const loose = modules.filter((module) => module.file !== target && isLoose(module));
    const renamed = loose.find(({ kept, file }) => kept && destinations.renames.has(file));
    // Where most files are imported, the folder is the program's own code.
    if (!renamed || loose.length * 2 <= modules.length) continue;
    mends.folders.add(target);
    const message = `This file's folder is loaded as a whole, and ${path.basename(renamed.file)} cannot be converted.`;
    for (const { file } of modules.filter(isConverted)) mends.kept.set(file, { code: "kept-file", at: 0, message });
  }
  return mends.folders.size > known;
}
