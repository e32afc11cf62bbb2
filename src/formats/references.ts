import path from "node:path";
import { firstIndexWhere } from "../core/bisect";
import { unlessRefused } from "../core/refusals";
import type { Loader } from "../core/sites";
import { decodeUrlPath } from "../core/specifiers";
import { applyEdits, sortEdits, type Edit } from "../edit/splice";
import type { FileSystem } from "../fs/file-system";

/** How the text of a reference is read. */
export type ReferenceKind =
  /** A module specifier. */
  | "module"
  /** A URL or a path from the file's own folder, with or without `./`. */
  | "url"
  /** Like `url`, with the short forms of Sass and Less. */
  | "style"
  /** A manifest's path to a module, which may be short of its extension or index. */
  | "entry"
  /** A manifest's path or glob. */
  | "place"
  /** A path in a tool's settings or in code: a file, a folder, a glob, or a module that is short of its extension. */
  | "path"
  /** A glob or a folder that a bundler reads, which may start with an alias or at the site's root. */
  | "glob"
  /** A URL in HTML or Markdown, which may start at the site's root. */
  | "link"
  /** Strings that code joins to a folder which we do not know. It is only ever reported. */
  | "joined"
  /** It may look like a path, but names no file: a key of `exports`, the name of an output. */
  | "name";

/** Paths and globs that choose files together. Its members are grouped by this object's identity. */
export interface FileList {
  /** For messages: "`include`". */
  name: string;
  /** What is lost by leaving it: a match of one of its globs, also a file in one of its folders, or a package. */
  holds: "matches" | "files" | "packages";
  /** It is meant for sources, so a test may leave it. */
  isOfSources?: boolean;
  /** In place of a glob: whether it takes the file with this path from its folder. */
  takes?(name: string): boolean;
}

/** As a base: the folder of the file that holds the reference, wherever that goes. */
export const OWN_FOLDER = "..";

/** A reason to leave a reference. */
export const IGNORED = "it has an ignore comment";

/** A piece of text that names a file. Sites are references, and so is much that no module loader reads. */
export interface Reference {
  kind: ReferenceKind;
  loader: Loader;
  /** For a computed one, its fixed start. */
  value: string;
  /** The range that holds `value`, without quotes. */
  start: number;
  end: number;
  /** A new value as it must be written in that range. Only `writeReferences` calls it. */
  escape(value: string): string;
  /** False for a value that no escape can put there. */
  canHold?(value: string): boolean;
  /** For a computed one, the fixed text after each substitution. */
  rest?: readonly string[];
  /** It need not lead to a file. */
  optional?: boolean;
  /** It may be no path at all, so it counts only if it names something. */
  tentative?: boolean;
  /** Only its text suggests that it is a path: no tool is known to read one in its place. */
  unproven?: boolean;
  /**
   * The folders that it may start from, the likeliest first. A relative one starts at the file's own path, and moves
   * with the file if it only goes up. Default: `OWN_FOLDER`.
   */
  bases?: readonly string[];
  /** Its bases stand for where the tool runs, which changes only if package.json moves. */
  fromCwd?: boolean;
  /** Its first base in each tree, where the tool chooses that by the folders which exist. */
  basesIn?(...trees: FileSystem[]): string[];
  /** Its tool reads only what lies below its base. */
  isConfined?: boolean;
  /** It is a glob that matches in any folder below its base, wherever that is. */
  isFloating?: boolean;
  /** The tool may read it from the working directory, so it cannot be mended for a file that moves by itself. */
  mayStartElsewhere?: boolean;
  /** It is written as the module that this specifier names would write it. */
  via?: string;
  /** In a manifest, the keys that lead to it: `compilerOptions.paths`. */
  field?: string;
  /** In a script, the words of its own command and of those that follow. */
  remainingWords?(): string[];
  list?: FileList;
  /** It takes files out of its list. */
  negated?: boolean;
  /** Why it must not be rewritten. */
  frozen?: string;
  /** For one that a pattern found: whether it really is one. That takes a parse, so ask only if it matters. */
  confirm?: () => boolean;
  /** The text that holds it, and how to find the references in a changed one. */
  source?: { text: string; find(text: string): Reference[] };
}

/** For references that were found in a part of a file. */
export function shift(references: readonly Reference[], offset: number): Reference[] {
  return references.map((found) => ({ ...found, start: found.start + offset, end: found.end + offset }));
}

/** Lets `writeReferences` read back what it writes for these references. */
export function withSource<Found extends Reference>(references: Found[], source: Reference["source"]): Found[] {
  for (const reference of references) reference.source = source;
  return references;
}

/** No format gives these a meaning. */
const PLAIN_PATH = /^[\w./][\w./@-]*$/;

/**
 * The one way to change references. They must be of one text, and must not overlap. Each gets its edit, or nothing if
 * its place cannot hold the value: an edit counts only if the finder reads the same value back from it.
 */
export function writeReferences(changes: readonly (readonly [Reference, string])[]): (Edit | undefined)[] {
  const written = changes.map(([reference, value]): Written | undefined => {
    const { start, end, escape, canHold } = reference;
    return canHold?.(value) === false ? undefined : { start, end, text: escape(value), value, reference };
  });
  const odd = written.flatMap((one) => (one?.reference.source && !PLAIN_PATH.test(one.value) ? one : []));
  const lost = new Set(findLost(odd));
  return written.map((one) => (one && !lost.has(one) ? { start: one.start, end: one.end, text: one.text } : undefined));
}

export function writeReference(reference: Reference, value: string): Edit | undefined {
  return writeReferences([[reference, value]])[0];
}

interface Written extends Edit {
  value: string;
  reference: Reference;
}

/** Beyond so many tries of single edits, a huge file would take too long. */
const MOST_RETRIES = 50;

function findLost(edits: readonly Written[]): Written[] {
  if (edits.length === 0) return [];
  const { text, find } = edits[0]!.reference.source!;
  const found = (unlessRefused(() => find(applyEdits(text, edits))) ?? []).sort((a, b) => a.start - b.start);
  let growth = 0;
  const lost = (sortEdits(edits) as Written[]).filter((edit) => {
    const start = edit.start + growth;
    growth += edit.text.length - (edit.end - edit.start);
    const [first, after] = [start - 1, edit.end + growth].map((at) => firstIndexWhere(found, (one) => one.start > at));
    return !found.slice(first, after).some(({ value }) => isSamePath(value, edit));
  });
  // One edit that breaks out of its quotes hides those after it.
  return edits.length === 1 ? lost : lost.filter((edit, index) => index >= MOST_RETRIES || findLost([edit]).length > 0);
}

function isSamePath(read: string, { value, reference }: Written): boolean {
  const isUrl = reference.kind === "url" || reference.kind === "link" || reference.kind === "style";
  const [a, b] = [read, value].map((text) => path.posix.join(isUrl ? decodeUrlPath(text) : text, "."));
  return a === b;
}
