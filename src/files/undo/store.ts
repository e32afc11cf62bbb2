import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { messageOf, RespecifyError } from "../../core/error";
import { aBoolean, aNumber, aString, listOf, objectOf, required, validate } from "../../core/validate";
import { cacheFolder } from "../cache-folder";
import { digest } from "../checksum";
import { entryAt, removeIfPresent, renameFile } from "../disk";
import type { UndoRecord } from "./record";

const VERSION = 1;
const LIFETIME = 30 * 24 * 60 * 60_000;

const text = required(aString);
const RECORD = objectOf({
  version: aNumber,
  id: text,
  root: text,
  roots: required(listOf(aString)),
  paths: required(
    listOf(
      objectOf({
        file: text,
        before: aString,
        after: aString,
        content: aString,
        movedTo: aString,
        mode: aNumber,
        changedMode: aBoolean,
        isOutput: aBoolean,
      }),
    ),
  ),
  folders: required(listOf(objectOf({ folder: text, mode: required(aNumber) }))),
});

/** With `pendingId`, the record of a run that is not finished yet. */
function recordPath(root: string, pendingId?: string): string {
  const keyOf = (name: string): string => digest(Buffer.from(name)).toString(16);
  const project = `${path.basename(root).replace(/\W/g, "").slice(0, 40)}-${keyOf(root)}`;
  return path.join(
    cacheFolder("undo"),
    `${project}.${pendingId === undefined ? "json" : `${keyOf(pendingId)}.pending`}`,
  );
}

/** Called before the first change, so that a run that is killed can be taken back too. A failure is only reported. */
export function savePending(record: UndoRecord): Diagnostic[] {
  try {
    const file = recordPath(record.root, record.id);
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    dropOldRecords(path.dirname(file));
    fs.writeFileSync(file, JSON.stringify({ version: VERSION, ...record }), { mode: 0o600 });
    return [];
  } catch (error) {
    settlePending(record.root, record.id, false);
    // Or `undo` would take back the run before this one.
    forgetRecord(record.root);
    const message = `\`respecify undo\` cannot take this run back: its record could not be written (${messageOf(error)}).`;
    return [
      { code: "undo-not-recorded", severity: "info", message, suggestion: "XDG_CACHE_HOME names another folder." },
    ];
  }
}

/** The record of a run that was finished takes the place of the last one. That of any other is dropped. */
export function settlePending(root: string, id: string, isFinished: boolean): void {
  quietly(() =>
    isFinished ? renameFile(recordPath(root, id), recordPath(root)) : removeIfPresent(recordPath(root, id)),
  );
}

export function forgetRecord(root: string): void {
  quietly(() => removeIfPresent(recordPath(root)));
}

/** Returns a function that makes the present record the last one again. */
export function rememberRecord(root: string): () => void {
  const stored = quietly(() => fs.readFileSync(recordPath(root)));
  return () => {
    forgetRecord(root);
    if (stored) quietly(() => fs.writeFileSync(recordPath(root), stored, { mode: 0o600 }));
  };
}

/** Where the last run was allowed to write, and any run that is not finished yet. */
export function recordedRoots(root: string): string[] {
  const last = recordPath(root);
  const files = quietly(() => fs.readdirSync(path.dirname(last)))?.map((name) => path.join(path.dirname(last), name));
  const own = files?.filter((file) => file.startsWith(last.replace(/json$/, ""))) ?? [];
  return own.flatMap((file) => quietly(() => readRecord(root, file))?.roots ?? []);
}

export function readRecord(root: string, file = recordPath(root)): UndoRecord | undefined {
  if (!entryAt(file)) return undefined;
  let record: UndoRecord & { version: unknown };
  try {
    record = JSON.parse(fs.readFileSync(file, "utf8")) as typeof record;
    if (record.version === VERSION) validate(record, RECORD);
  } catch (error) {
    const message = `The record of the last run cannot be read (${messageOf(error)}).`;
    throw new RespecifyError({ code: "bad-undo-record", file, message, suggestion: "Delete it." });
  }
  if (record.version === VERSION) return record.root === root ? record : undefined;
  const message = `The record of the last run has version ${String(record.version)}, not ${VERSION}.`;
  throw new RespecifyError({ code: "bad-undo-record", file, message, suggestion: "Use the release that wrote it." });
}

function dropOldRecords(folder: string): void {
  for (const file of fs.readdirSync(folder).map((name) => path.join(folder, name)))
    if ((entryAt(file)?.mtimeMs ?? Infinity) < Date.now() - LIFETIME) quietly(() => removeIfPresent(file));
}

/** No trouble with the cache may stop a run. */
function quietly<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
