import fs from "node:fs";
import { cached } from "../../core/lazy";
import { foldersAbove } from "../../core/paths";
import type { Bounds } from "../bounds";
import type { Step } from "../check-plan";
import { digest } from "../checksum";
import { entryAt } from "../disk";
import type { Operation } from "../plan";

/** What a run did to one path. */
export interface PathRecord {
  file: string;
  /** The fingerprints of what was there before and after. Absent where there was no file. */
  before?: string;
  after?: string;
  /** The old content, or where a link led, in base64. A file that only moved needs none. */
  content?: string;
  movedTo?: string;
  /** The old mode, with the bits that tell a link. */
  mode?: number;
  changedMode?: boolean;
  /** A compiler can give it back, so a later change of it is no reason to refuse. */
  isOutput?: boolean;
}

/** All that it takes to put the tree back as it was before a run. Paths are absolute. */
export interface UndoRecord {
  /** As in the journal. */
  id: string;
  root: string;
  /** Where the run was allowed to write. */
  roots: string[];
  paths: PathRecord[];
  /** The folders around those paths that existed, parents first. */
  folders: { folder: string; mode: number }[];
}

/** Larger files go by their size, since the moved ones are not read for anything else. */
const LARGEST_READ = 64 * 1024 * 1024;

function fingerprintOf(bytes: Buffer): string {
  return bytes.length > LARGEST_READ ? String(bytes.length) : `${bytes.length}-${digest(bytes)}`;
}

/** Nothing for a folder, or where there is nothing. */
export function fingerprintAt(file: string, entry = entryAt(file)): string | undefined {
  if (!entry || entry.isDirectory()) return undefined;
  if (entry.isSymbolicLink()) return `link ${fs.readlinkSync(file)}`;
  return entry.isFile() && entry.size <= LARGEST_READ ? fingerprintOf(fs.readFileSync(file)) : String(entry.size);
}

/** Reads what the steps are about to change. Nothing if none of them is `undoable`. */
export function recordSteps(
  steps: readonly Step[],
  bounds: Bounds,
  id: string,
  undoable: (operation: Operation, replacesContent: boolean) => boolean,
): UndoRecord | undefined {
  const counts = ({ operation, source, target, replaced }: Step): boolean =>
    undoable(operation, replaced !== undefined || (target === undefined && source === operation.file));
  if (!steps.some(counts)) return undefined;

  const paths = new Map<string, PathRecord>();
  for (const step of steps) {
    const { source, target, content, replaced } = step;
    const at = (file: string): PathRecord => {
      const record = cached(paths, file, () => ({ file, isOutput: true }));
      if (counts(step)) record.isOutput = undefined;
      return record;
    };
    if (source) Object.assign(at(source), describe(source, !target || content !== undefined), { movedTo: target });
    if (!target) continue;
    const record = at(target);
    if (replaced) Object.assign(record, describe(target, true, replaced));
    record.after = content ? fingerprintOf(content) : at(source!).before;
  }
  for (const { target, model } of steps) {
    const record = paths.get(target ?? "");
    if (record?.before && record.mode !== model?.mode) record.changedMode = true;
  }
  const folders = [...foldersAbove([...paths.keys()])].sort().flatMap((folder) => {
    const entry = bounds.allows(folder) ? entryAt(folder) : undefined;
    return entry?.isDirectory() ? { folder, mode: entry.mode } : [];
  });
  return { id, root: bounds.root, roots: bounds.roots, paths: [...paths.values()], folders };
}

function describe(file: string, keepsContent: boolean, known?: Buffer): Partial<PathRecord> {
  const entry = fs.lstatSync(file);
  if (!keepsContent) return { before: fingerprintAt(file, entry), mode: entry.mode };
  const bytes = known ?? (entry.isSymbolicLink() ? fs.readlinkSync(file, "buffer") : fs.readFileSync(file));
  const before = entry.isSymbolicLink() ? fingerprintAt(file, entry) : fingerprintOf(bytes);
  return { before, mode: entry.mode, content: bytes.toString("base64") };
}
