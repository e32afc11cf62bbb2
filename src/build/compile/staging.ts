// `tsc` emits into folders of its own, so that the output folder gets only finished files, and all at once.
import fs from "node:fs";
import path from "node:path";
import { commonFolder, isInside } from "../../core/paths";
import { OWN_PREFIX } from "../../files/disk";
import { isRunning } from "../../files/processes";
import { disk } from "../../fs/file-system";
import type { Emitted } from "../emitted-tree";

export interface Staging {
  /** A folder that stands for this one. It lies as deep, which keeps the relative paths in maps and references right. */
  folderFor(folder: string): string;
  /** A file that stands for one in this folder. */
  fileIn(folder: string, extension: string): string;
  /** The files in the stage's folders, by the paths that they are meant for. */
  collect(): Emitted;
  /** Text with the real folders' names in the place of the stage's. */
  unstage(text: string): string;
  remove(): void;
}

const STAGE_PREFIX = `${OWN_PREFIX}build-`;
let stageCount = 0;

export function createStaging(projectFolder: string): Staging {
  const name = `${STAGE_PREFIX}${process.pid}-${stageCount++}`;
  const folders = new Map<string, string>();
  const files: string[] = [];

  function folderFor(folder: string): string {
    const parent = commonFolder([projectFolder, folder]) ?? path.dirname(folder);
    const top = path.join(parent, path.relative(parent, folder).split(path.sep)[0]!);
    if (!folders.has(top)) {
      removeAbandonedStages(parent);
      folders.set(top, path.join(parent, `${name}-${folders.size}`));
    }
    return folders.get(top)! + folder.slice(top.length);
  }

  function fileIn(folder: string, extension: string): string {
    const isStaged = !isInside(folder, projectFolder);
    if (!isStaged) removeAbandonedStages(folder);
    files.push(path.join(isStaged ? folderFor(folder) : folder, name + extension));
    return files.at(-1)!;
  }

  function collect(stage: string, meant: string, emitted: Emitted): Emitted {
    for (const [entry, kind] of disk.list(stage) ?? []) {
      if (kind === "directory") collect(path.join(stage, entry), path.join(meant, entry), emitted);
      else if (!entry.startsWith(name)) emitted.set(path.join(meant, entry), fs.readFileSync(path.join(stage, entry)));
    }
    return emitted;
  }

  return {
    folderFor,
    fileIn,
    collect: () => [...folders].reduce((emitted, [top, stage]) => collect(stage, top, emitted), new Map() as Emitted),
    unstage: (text) =>
      [...folders].reduce(
        (result, [top, stage]) => result.replaceAll(path.basename(stage), () => path.basename(top)),
        text,
      ),
    remove: () => [...files, ...folders.values()].forEach(removeEntry),
  };
}

/** A build that was killed leaves its stage behind. */
function removeAbandonedStages(folder: string): void {
  for (const name of disk.list(folder)?.keys() ?? []) {
    const pid = name.startsWith(STAGE_PREFIX) ? Number.parseInt(name.slice(STAGE_PREFIX.length)) : Number.NaN;
    if (pid > 0 && !isRunning(pid)) removeEntry(path.join(folder, name));
  }
}

function removeEntry(entry: string): void {
  fs.rmSync(entry, { recursive: true, force: true, maxRetries: 5 });
}
