import type { Problem } from "../core/diagnostics";
import type { SourceTree } from "../resolve/source-tree";
import type { MoveOptions } from "./options";
import type { Relocation } from "./relocation";

/** What it takes to follow a reference through a move. */
export interface MoveContext {
  relocation: Relocation;
  before: SourceTree;
  after: SourceTree;
  options: MoveOptions;
}

/** The file that holds a reference, before and after the move. */
export interface Importer {
  before: string;
  after: string;
}

/** What is to become of a reference. An absent value means no change. */
export interface Verdict {
  value?: string;
  problem?: Problem;
}
