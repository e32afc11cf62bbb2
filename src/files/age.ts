import fs from "node:fs";
import { cached } from "../core/lazy";
import { parentOf } from "../core/paths";
import { entryAt } from "./disk";

/** Whether a file is sure not to have changed. `false` only means that its content has to be compared. */
export type AgeTest = (file: string, entry: fs.Stats) => boolean;

/**
 * Tells the files below `root` that are older than `marker`. Both times come from the same file system, so its clock
 * and its precision do not matter.
 */
export function olderThan(marker: string, root: string): AgeTest {
  const { dev, ctimeMs, mtimeMs } = fs.statSync(marker);
  const start = Math.min(ctimeMs, mtimeMs);
  const isOld = (entry: fs.Stats | undefined): boolean =>
    entry?.dev === dev && !entry.isSymbolicLink() && entry.ctimeMs < start && entry.mtimeMs < start;
  // A folder that takes the place of another brings old files with it.
  const folders = new Map([[root, true]]);
  const isOldFolder = (folder: string): boolean =>
    cached(
      folders,
      folder,
      () => parentOf(folder) !== folder && isOld(entryAt(folder)) && isOldFolder(parentOf(folder)),
    );
  return (file, entry) => isOld(entry) && isOldFolder(parentOf(file));
}
