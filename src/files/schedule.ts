import fs from "node:fs";
import { cached } from "../core/lazy";
import { ancestors, childOf, foldCase, foldersAbove, isInside, parentOf } from "../core/paths";
import type { Bounds } from "./bounds";
import type { Model, Step } from "./check-plan";
import { checksumOf, digest } from "./checksum";
import { entryAt, OWN_PREFIX, uniqueToken } from "./disk";
import type { Journal, JournalStep } from "./journal";

/** Content to write under a temporary name. */
export interface StagedFile {
  file: string;
  content: Buffer;
  model?: Model;
  /** The content is where a symbolic link is to lead. */
  isLink?: boolean;
}

export interface Schedule {
  renames: Omit<Journal, "id" | "changes" | "diagnostics">;
  staged: StagedFile[];
  /** The files that are edited in place, by the name of their backup. */
  edited: Map<string, Step>;
  /** The mode of each new folder that takes the place of an old one. */
  folderModes: Map<string, number>;
}

/**
 * Turns steps into renames. A file leaves its name early only if something else needs that name. Every other file
 * can be found under its old name or its new one at every moment.
 */
export function schedule(steps: readonly Step[], bounds: Bounds, cwd: string): Schedule {
  const targets = steps.flatMap((step) => step.target ?? []);
  const targetFolders = foldersAbove(targets);
  const sourceFolders = foldersAbove(steps.flatMap((step) => step.source ?? []));
  const neededNames = new Set(sourceFolders.size > 0 ? [...targets, ...targetFolders].map(foldCase) : []);
  const isRemovable = (folder: string): boolean => bounds.allows(folder) && !isInside(folder, cwd);
  const leftFolders = [...sourceFolders].filter((folder) => !targetFolders.has(folder) && isRemovable(folder));

  // A folder is in the way of a file of its name, and of a folder whose name differs only in letter case.
  const blocking = new Set(leftFolders.filter((folder) => neededNames.has(foldCase(folder))));
  const isBlocked = (folder: string): boolean =>
    blocking.size > 0 && [...ancestors(folder)].some((above) => blocking.has(above));
  const oldFolders = leftFolders.filter(isBlocked);
  const goingNames = new Set(oldFolders.map(foldCase));
  const sources = new Set(steps.map((step) => step.source));
  // A file that is replaced was seen, and so were its folders.
  const seen = foldersAbove(steps.flatMap((step) => (step.replaced ? step.target! : [])));
  const exists = (folder: string): boolean => seen.has(folder) || entryAt(folder)?.isDirectory() === true;
  const lasting = new Map<string, boolean>();
  const lasts = (folder: string): boolean =>
    cached(lasting, folder, () => !sources.has(folder) && !goingNames.has(foldCase(folder)) && exists(folder));
  const homeOf = (file: string): string => {
    const folder = parentOf(file);
    return lasts(folder) ? folder : homeOf(folder);
  };

  const token = uniqueToken();
  let count = 0;
  // Near the file, so that a rename never crosses from one device to another.
  const temporaryBeside = (file: string): string => childOf(homeOf(file), `${OWN_PREFIX}${token}-${count++}.tmp`);
  const scratch: string[] = [];
  const scratchBeside = (file: string): string => scratch[scratch.push(temporaryBeside(file)) - 1]!;
  const devices = new Map<string, number | undefined>();
  const deviceOf = (file: string): number | undefined => cached(devices, homeOf(file), (home) => entryAt(home)?.dev);

  const staged: StagedFile[] = [];
  const edited = new Map<string, Step>();
  const clear: JournalStep[] = [];
  const place: JournalStep[] = [];
  const retire: JournalStep[] = [];
  for (const step of steps) {
    const { operation, source, target, model, replaced } = step;
    const crossesDevices = source && target && deviceOf(source) !== deviceOf(target) && entryAt(source)?.isFile();
    const content = step.content ?? (crossesDevices ? fs.readFileSync(source) : undefined);
    if (target && content) {
      const file = scratchBeside(target);
      staged.push({ file, content, model, isLink: operation.type === "create" && operation.isLink });
      const backup = replaced && scratchBeside(target);
      if (backup && operation.type === "edit") edited.set(backup, step);
      place.push({ from: file, to: target, backup, checksum: replaced && digest(replaced) });
    }
    if (!source) continue;
    const isInTheWay = neededNames.has(foldCase(source)) || isBlocked(parentOf(source));
    if (target && !content) {
      const from = isInTheWay ? temporaryBeside(source) : source;
      if (isInTheWay) clear.push({ from: source, to: from, checksum: checksumOf(source) });
      place.push({ from, to: target });
    } else {
      const known = operation.type === "move" && target ? operation.before : undefined;
      const checksum = known ? digest(known) : checksumOf(source);
      (isInTheWay ? clear : retire).push({ from: source, to: scratchBeside(source), checksum, successor: target });
    }
  }

  const deepestFirst = (a: string, b: string): number => b.length - a.length;
  const newFolders = [...targetFolders].filter((folder) => !lasts(folder)).sort((a, b) => deepestFirst(b, a));
  return {
    staged,
    edited,
    folderModes: inheritedModes(steps, new Set(leftFolders), new Set(newFolders)),
    renames: {
      scratch,
      clear,
      oldFolders: oldFolders.sort(deepestFirst),
      newFolders,
      place: [...place, ...retire],
      leftFolders: leftFolders.filter((folder) => !isBlocked(folder)).sort(deepestFirst),
    },
  };
}

/** A folder moves file by file, and a private one must stay private. */
function inheritedModes(steps: readonly Step[], left: Set<string>, made: Set<string>): Map<string, number> {
  const modes = new Map<string, number>();
  for (const { source, target } of steps) {
    if (!source || !target) continue;
    let [from, to] = [parentOf(source), parentOf(target)];
    for (; left.has(from) && made.has(to) && !modes.has(to); [from, to] = [parentOf(from), parentOf(to)])
      modes.set(to, fs.statSync(from).mode & 0o7777);
  }
  return modes;
}
