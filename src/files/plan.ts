import type { Diagnostic } from "../core/diagnostics";

/**
 * One step of a plan. Paths are absolute. The steps of a plan take effect together, so a path may be the
 * source of one step and the destination of another.
 */
export type Operation =
  /** New content for a file that exists. `before` is what was read; the file must still hold it. */
  | { type: "edit"; file: string; before: Buffer; after: Buffer; mode?: number }
  /** A new file, with `mode` or that of `modeFrom`. Only `overwrite` lets it take the place of other content. */
  | {
      type: "create";
      file: string;
      after: Buffer;
      mode?: number;
      modeFrom?: string;
      overwrite?: boolean;
      /** Make a symbolic link that leads to `after`. */
      isLink?: boolean;
    }
  /** `from` becomes `file`, with new content if `after` is given. */
  | { type: "move"; from: string; file: string; before?: Buffer; after?: Buffer; overwrite?: boolean }
  /** Like `move`, but `from` stays. */
  | { type: "copy"; from: string; file: string; before?: Buffer; after?: Buffer; overwrite?: boolean }
  | { type: "remove"; file: string };

/** What a command will do, worked out in full before the first write. */
export interface Plan {
  operations: Operation[];
  diagnostics: Diagnostic[];
}

/** One file that a command changed, or would change under `dry`. Paths are absolute. */
export interface Change {
  type: Operation["type"];
  file: string;
  /** Where a moved or copied file came from. */
  from?: string;
  /** The text before and after, where the content changed. */
  before?: string;
  after?: string;
}

/** What every command resolves to. */
export interface CommandResult {
  changes: Change[];
  diagnostics: Diagnostic[];
}
