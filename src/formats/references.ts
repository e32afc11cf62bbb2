import type { Loader } from "../core/sites";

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
  | "place";

/** A piece of text that names a file. Sites are references, and so is much that no module loader reads. */
export interface Reference {
  kind: ReferenceKind;
  loader: Loader;
  /** For a computed one, its fixed start. */
  value: string;
  /** The range that holds `value`, without quotes. */
  start: number;
  end: number;
  /** A new value as it must be written in that range. */
  escape(value: string): string;
  /** For a computed one, the fixed text after each substitution. */
  rest?: readonly string[];
  /** It need not lead to a file. */
  optional?: boolean;
  /** Why it must not be rewritten. */
  frozen?: string;
  /** For one that a pattern found: whether it really is one. That takes a parse, so ask only if it matters. */
  confirm?: () => boolean;
}

/** For references that were found in a part of a file. */
export function shift(references: readonly Reference[], offset: number): Reference[] {
  return references.map((found) => ({ ...found, start: found.start + offset, end: found.end + offset }));
}
