import type { Loader } from "../core/sites";
import type { Edit } from "../edit/splice";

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
  /** It may look like a path, but names no file: a key of `exports`, the name of an output. */
  | "name";

/** Paths and globs that choose files together. Its members are grouped by this object's identity. */
export interface FileList {
  /** For messages: "`include`". */
  name: string;
  /** What is lost by leaving it: a match of one of its globs, also a file in one of its folders, or a package. */
  holds: "matches" | "files" | "packages";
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
  /** A new value as it must be written in that range. Only `writeReference` calls it. */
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
}

/** For references that were found in a part of a file. */
export function shift(references: readonly Reference[], offset: number): Reference[] {
  return references.map((found) => ({ ...found, start: found.start + offset, end: found.end + offset }));
}

/** The one way to change a reference. Nothing if its place cannot hold the value. */
export function writeReference({ start, end, escape, canHold }: Reference, value: string): Edit | undefined {
  return canHold?.(value) === false ? undefined : { start, end, text: escape(value) };
}
