import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { messageOf, RespecifyError } from "../core/error";
import { toPosix } from "../core/paths";
import { aNumber, aString, listOf, objectOf, oneOf, required, validate, type Shape } from "../core/validate";
import type { Bounds } from "./bounds";
import { entryAt, OWN_PREFIX, renameFile } from "./disk";
import type { Change } from "./plan";

const VERSION = 1;

/** In the order of a run that succeeds, and then of one that is taken back. The journal's name holds the phase. */
const PHASES = ["staging", "clearing", "placing", "cleaning", "unplacing", "unclearing"] as const;
export type Phase = (typeof PHASES)[number];

/** Within its phase, a rename is done exactly when `from` is absent. So a phase can be repeated at any point. */
export interface JournalStep {
  from: string;
  to: string;
  /** A second name for the file at `to`, which this rename replaces. */
  backup?: string;
  /** Of the content that this rename gives up: at `to` if there is a backup, or else at `from`. */
  checksum?: number;
  /** The file that carries on the content of `from`. */
  successor?: string;
}

/** A plan as renames. Paths are absolute here, and relative to the project's root on disk. */
export interface Journal {
  id: string;
  /** Temporary files that are of no use once the run has ended, either way. */
  scratch: string[];
  /** Takes files that stand in the way to temporary names. */
  clear: JournalStep[];
  /** Folders that stand in the way, deepest first. */
  oldFolders: string[];
  /** Parents first. */
  newFolders: string[];
  place: JournalStep[];
  /** Folders to remove if they end up empty, deepest first. */
  leftFolders: string[];
  changes: Change[];
  diagnostics: Diagnostic[];
}

const text = required(aString);
const list = (item: Shape): Shape => required(listOf(item));
const renames = list(objectOf({ from: text, to: text, backup: aString, checksum: aNumber, successor: aString }));
const place = { file: aString, line: aNumber, column: aNumber };
const JOURNAL = objectOf({
  version: aNumber,
  id: text,
  scratch: list(text),
  clear: renames,
  oldFolders: list(text),
  newFolders: list(text),
  place: renames,
  leftFolders: list(text),
  changes: list(objectOf({ type: oneOf("edit", "create", "move", "copy", "remove"), file: text, from: aString })),
  diagnostics: list(objectOf({ code: text, severity: text, message: text, suggestion: aString, ...place })),
});

export function journalPath(root: string, phase: Phase | "draft"): string {
  return path.join(root, `${OWN_PREFIX}journal-${phase}.json`);
}

/** The phase in which a run stopped, if one did. */
export function findPhase(root: string): Phase | undefined {
  return PHASES.find((phase) => entryAt(journalPath(root, phase)));
}

/** The name of the command that wrote a journal. Its id is the working directory, a colon, and the job's id. */
export function commandOf({ id }: Pick<Journal, "id">): string {
  return /:\W*([\w-]+)/.exec(id)?.[1] ?? "respecify";
}

export function isTemporary(file: string): boolean {
  return /^\.respecify-\w+-\d+\.tmp$/.test(path.basename(file));
}

/** The journal appears whole or not at all. */
export function writeJournal(root: string, journal: Journal): void {
  const prefix = root + path.sep;
  const relative = (file: string): string =>
    toPosix(file.startsWith(prefix) ? file.slice(prefix.length) : path.relative(root, file));
  const stored = { version: VERSION, ...mapPaths(journal, relative) };
  fs.writeFileSync(journalPath(root, "draft"), JSON.stringify(stored), { flag: "wx" });
  renameFile(journalPath(root, "draft"), journalPath(root, "staging"));
}

/** Anyone may have put the file there, so its form and each of its paths are checked. */
export function readJournal(bounds: Bounds, phase: Phase): Journal {
  const file = journalPath(bounds.root, phase);
  const refuse = (message: string, remedy: string): never => {
    const suggestion = `${remedy} To give that run up, check the files named ${OWN_PREFIX}*.tmp and delete the journal.`;
    throw new RespecifyError({ code: "bad-journal", file, message, suggestion });
  };
  if (!entryAt(file)?.isFile()) refuse("The journal of an interrupted run is not a file.", "It cannot be followed.");
  const content = fs.readFileSync(file, "utf8");
  let stored: Journal & { version: unknown };
  try {
    stored = JSON.parse(content) as typeof stored;
    if (stored.version === VERSION) validate(stored, JOURNAL);
  } catch (error) {
    return refuse(`The journal of an interrupted run is damaged (${messageOf(error)}).`, "It cannot be followed.");
  }
  if (stored.version !== VERSION) {
    const message = `The journal of an interrupted run has version ${String(stored.version)}, not ${VERSION}.`;
    refuse(message, "Finish the run with the release that began it.");
  }
  const journal = mapPaths(stored, (name) => path.resolve(bounds.root, name));
  const stray = findStrayPath(journal, bounds);
  if (stray !== undefined) {
    const message = `The journal of an interrupted run names ${stray}, which this command may not touch.`;
    refuse(message, "If the run was yours, repeat its command.");
  }
  return journal;
}

function findStrayPath(journal: Journal, bounds: Bounds): string | undefined {
  const renames = [...journal.clear, ...journal.place];
  const temporaries = [...journal.scratch, ...renames.flatMap(({ backup }) => backup ?? [])];
  const files = [...temporaries, ...renames.flatMap(({ from, to }) => [from, to])];
  const isAllowedFolder = (folder: string): boolean => bounds.allows(folder) || bounds.leadsToRoot(folder);
  return (
    temporaries.find((file) => !isTemporary(file)) ??
    files.find((file) => {
      const located = bounds.locate(file);
      return isTemporary(file) ? !isAllowedFolder(path.dirname(located)) : !bounds.allows(located);
    }) ??
    [...journal.oldFolders, ...journal.newFolders, ...journal.leftFolders].find(
      (folder) => !isAllowedFolder(bounds.locate(folder)),
    )
  );
}

function mapPaths(journal: Journal, convert: (file: string) => string): Journal {
  const optional = (file: string | undefined): string | undefined => (file === undefined ? file : convert(file));
  const mapRename = ({ from, to, backup, checksum, successor }: JournalStep): JournalStep => ({
    from: convert(from),
    to: convert(to),
    backup: optional(backup),
    checksum,
    successor: optional(successor),
  });
  return {
    id: journal.id,
    scratch: journal.scratch.map(convert),
    clear: journal.clear.map(mapRename),
    oldFolders: journal.oldFolders.map(convert),
    newFolders: journal.newFolders.map(convert),
    place: journal.place.map(mapRename),
    leftFolders: journal.leftFolders.map(convert),
    changes: journal.changes.map(({ type, file, from }) =>
      from === undefined ? { type, file: convert(file) } : { type, file: convert(file), from: convert(from) },
    ),
    diagnostics: journal.diagnostics.map(({ code, severity, message, file, line, column, suggestion }) => {
      return { code, severity, message, file: optional(file), line, column, suggestion };
    }),
  };
}
