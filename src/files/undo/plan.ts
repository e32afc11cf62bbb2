import fs from "node:fs";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { cached } from "../../core/lazy";
import { isInside, nameOf, parentOf } from "../../core/paths";
import { entryAt } from "../disk";
import { commandOf } from "../journal";
import type { Operation, Plan } from "../plan";
import { fingerprintAt, type PathRecord, type UndoRecord } from "./record";

/** A path as it is now: as before the run, as the run left it, or neither. */
interface PathState extends PathRecord {
  now: string | undefined;
  state: "restored" | "intact" | "changed";
}

/** Refuses if a file has changed since the run. With `force`, such a file is kept under another name. */
export function planUndo(record: UndoRecord, force: boolean): Plan {
  const paths = readStates(record);
  const changed = [...paths.values()].filter(({ state, isOutput }) => state === "changed" && !isOutput);
  if (changed.length > 0 && !force) refuseToLose(changed, commandOf(record));

  const due = [...paths.values()].filter((path) => path.state === "intact" || changed.includes(path));
  const operations: Operation[] = [];
  const diagnostics: Diagnostic[] = [];
  const warn = (file: string, message: string): void =>
    void diagnostics.push({ code: "changed-since-run", severity: "warning", file, message });

  // A file that only moved carries its later edits back with it.
  const movesBack = new Map<PathState, PathState>();
  const dueByName = new Map(due.map((path) => [path.file, path]));
  for (const path of due) {
    const moved = dueByName.get(path.movedTo ?? "");
    if (moved?.now && (moved.state === "intact" || path.content === undefined)) movesBack.set(path, moved);
  }
  const leaving = new Set(movesBack.values());

  for (const path of due) {
    const { file, now, mode } = path;
    const content = path.content === undefined ? undefined : Buffer.from(path.content, "base64");
    const moved = movesBack.get(path);
    let isOccupied = now !== undefined && !leaving.has(path);
    if (isOccupied && path.state === "changed") {
      const aside = freeName(`${file}.edited`);
      operations.push({ type: "move", from: file, file: aside });
      warn(aside, `This is ${nameOf(file)} with the changes that were made after the run.`);
      isOccupied = false;
    }
    const isLink = hasType(mode, fs.constants.S_IFLNK);
    if (moved && !(content && isLink)) {
      const before = content && fs.readFileSync(moved.file);
      operations.push({ type: "move", from: moved.file, file, before, after: content, overwrite: isOccupied });
    } else if (content && isOccupied && !isLink && entryAt(file)!.isFile()) {
      const before = fs.readFileSync(file);
      operations.push({ type: "edit", file, before, after: content, mode: path.changedMode ? mode : undefined });
    } else if (content) {
      if (moved) operations.push({ type: "remove", file: moved.file });
      operations.push({
        type: "create",
        file,
        after: content,
        overwrite: isOccupied,
        ...(isLink ? { isLink } : { mode }),
      });
    } else {
      if (isOccupied) operations.push({ type: "remove", file });
      if (path.before && !path.isOutput)
        warn(file, "The file cannot be brought back: it was removed after it had moved.");
    }
  }
  return { operations: [...operations, ...moveFoldersBack(record, operations, warn)], diagnostics };
}

/** An empty folder, or one such as node_modules, moved as a whole. It goes back with all that it holds by now. */
function moveFoldersBack(
  { paths }: UndoRecord,
  others: readonly Operation[],
  warn: (file: string, message: string) => void,
): Operation[] {
  const moves = paths.flatMap(({ file, mode, movedTo }) =>
    movedTo && hasType(mode, fs.constants.S_IFDIR) && entryAt(movedTo)?.isDirectory()
      ? { type: "move" as const, from: movedTo, file }
      : [],
  );
  const vacated = [...others, ...moves].flatMap((step) =>
    step.type === "move" ? step.from : step.type === "remove" ? step.file : [],
  );
  return moves.filter(({ from, file }) => {
    const present = entryAt(file);
    const isFree = !present || present.ino === entryAt(from)!.ino || vacated.some((gone) => isInside(file, gone));
    if (!isFree) warn(from, `The folder stays here, since ${nameOf(file)} was made again in its old place.`);
    return isFree;
  });
}

function hasType(mode: number | undefined, type: number): boolean {
  return ((mode ?? 0) & fs.constants.S_IFMT) === type;
}

function readStates({ root, paths }: UndoRecord): Map<string, PathState> {
  const listings = new Map<string, Set<string>>();
  // Where the file system ignores letter case, `a.js` would answer for `A.js`.
  const isSpeltSo = (file: string): boolean => {
    const folder = parentOf(file);
    const isListed = cached(listings, folder, () => new Set(fs.readdirSync(folder))).has(nameOf(file));
    return isListed && (folder === root || !isInside(root, folder) || isSpeltSo(folder));
  };
  const states = new Map<string, PathState>();
  for (const path of paths) {
    const entry = entryAt(path.file);
    const now = entry && isSpeltSo(path.file) ? fingerprintAt(path.file, entry) : undefined;
    const isRestored = now === path.before && (!path.changedMode || entry?.mode === path.mode);
    // A name that was given up may have been filled with equal content.
    const isIntact = now === path.after && (!isRestored || path.movedTo !== undefined);
    states.set(path.file, { ...path, now, state: isIntact ? "intact" : isRestored ? "restored" : "changed" });
  }
  // A file that is under neither its old name nor its new one was removed.
  for (const { state, movedTo } of states.values()) {
    const moved = states.get(movedTo ?? "");
    if (state === "intact" && moved?.state === "restored" && moved.before !== moved.after) moved.state = "changed";
    else if (state === "intact" && moved?.state === "restored") moved.state = "intact";
  }
  return states;
}

function refuseToLose(changed: readonly PathState[], command: string): never {
  const suggestion =
    "`respecify undo --force` takes the run back all the same, and keeps such files under other names.";
  throw new RespecifyError(
    changed.map(({ file, now, after }) => {
      const what = now === undefined ? "removed" : after === undefined ? "made" : "changed";
      const message = `The file was ${what} after \`${command}\` had run, and taking that run back would lose this.`;
      return { code: "changed-since-run", file, message, suggestion };
    }),
  );
}

function freeName(wanted: string): string {
  let name = wanted;
  for (let count = 2; entryAt(name); count++) name = `${wanted}-${count}`;
  return name;
}
