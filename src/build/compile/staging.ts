// `tsc` emits into folders of its own, so that the output folder gets only finished files, and all at once.
import fs from "node:fs";
import path from "node:path";
import { cached } from "../../core/lazy";
import { commonFolder, isInside, rebase } from "../../core/paths";
import { OWN_PREFIX } from "../../files/disk";
import { isRunning } from "../../files/processes";
import { disk } from "../../fs/file-system";
import type { Emitted } from "../emitted-tree";

export interface Staging {
  /** A temporary folder in place of this one. It lies as deep, which keeps the relative paths in source maps right. */
  folderFor(folder: string): string;
  /** A temporary file in place of this one. */
  fileFor(file: string): string;
  /** What the temporary folders hold, by final path. */
  collect(): Emitted;
  /** Replaces the temporary names in a text. */
  withRealNames(text: string): string;
  remove(): void;
}

const PREFIX = `${OWN_PREFIX}build-`;
let count = 0;

export function createStaging(projectFolder: string): Staging {
  /** From the real path to the temporary one. */
  const staged = new Map<string, string>();

  function stage(entry: string, folder: string): string {
    return cached(staged, entry, () => {
      removeAbandoned(folder);
      return path.join(folder, `${PREFIX}${process.pid}-${count++}-${path.basename(entry)}`);
    });
  }

  function folderFor(folder: string): string {
    const parent = commonFolder([projectFolder, folder]) ?? path.dirname(folder);
    const top = path.join(parent, path.relative(parent, folder).split(path.sep)[0]!);
    return rebase(folder, top, stage(top, parent));
  }

  function collect(from: string, to: string): [string, Buffer][] {
    return [...(disk.list(from) ?? [])].flatMap(([name, kind]) => {
      if (kind === "directory") return collect(path.join(from, name), path.join(to, name));
      return name.startsWith(PREFIX) ? [] : [[path.join(to, name), fs.readFileSync(path.join(from, name))]];
    });
  }

  return {
    folderFor,
    fileFor: (file, folder = path.dirname(file)) =>
      stage(file, isInside(folder, projectFolder) ? folder : folderFor(folder)),
    collect: () => new Map([...staged].flatMap(([real, temporary]) => collect(temporary, real))),
    withRealNames: (text) => text.replace(/\.respecify-build-\d+-\d+-/g, ""),
    remove: () => staged.forEach(removeEntry),
  };
}

/** A build that was killed leaves its temporary files behind. */
function removeAbandoned(folder: string): void {
  for (const name of disk.list(folder)?.keys() ?? []) {
    const pid = name.startsWith(PREFIX) ? Number.parseInt(name.slice(PREFIX.length)) : Number.NaN;
    if (pid > 0 && !isRunning(pid)) removeEntry(path.join(folder, name));
  }
}

function removeEntry(entry: string): void {
  fs.rmSync(entry, { recursive: true, force: true, maxRetries: 5 });
}
