import path from "node:path";
import type { Problem } from "../core/diagnostics";
import { childOf, isInside } from "../core/paths";
import type { Reference } from "../formats/references";
import type { ProjectIndex } from "./layout/project-index";
import type { MoveSettings } from "./options";
import type { Outputs } from "./layout/outputs";
import type { ProjectTree } from "./layout/project-tree";
import type { Relocation } from "./moves/relocation";

/** What it takes to follow a reference through a move. */
export interface MoveContext extends ProjectIndex {
  relocation: Relocation;
  before: ProjectTree;
  after: ProjectTree;
  outputs: Outputs;
  options: MoveSettings;
}

/** The file that holds a reference, before and after the move. */
export interface Importer {
  before: string;
  after: string;
}

/** What is to become of a reference. An absent value means no change. */
export interface Revision {
  value?: string;
  problem?: Problem;
  /** What it means could not be told, so its text is still searched for old paths. */
  unread?: boolean;
  /** For a place: where its fixed start leads, and the glob from there. */
  reach?: { before: string; after: string; glob: string };
}

export type Followed = readonly [Reference, Revision];

export const UNREAD: Revision = { unread: true };

/** Leaves a reference, and says what is the matter with it. */
export function notFollowed(written: string, matter: string, suggestion = "Change or remove it."): Revision {
  return { problem: { code: "not-followed", message: `${JSON.stringify(written)} ${matter}.`, suggestion } };
}

export const SCATTERED = "names a folder whose files have gone to several places, or joined others";

/** Turns a change into a warning that gives the new value. */
export function freeze({ value: written, start, end }: Reference, { value }: Revision, reason: string): Revision {
  if (value === undefined) return {};
  if (start === end && written === ".") {
    const message = `The code uses the folder that its file lies in. From there, the old one is ${JSON.stringify(value)}.`;
    return { problem: { code: "not-followed", message, suggestion: "Check the paths that start at it." } };
  }
  return notFollowed(written, `is left as it is, because ${reason}`, `Change it to ${JSON.stringify(value)}.`);
}

/** The folder that this one's package.json has moved to, if it has one that moves. */
export function movedRootOf({ entries }: Relocation, folder: string): string | undefined {
  const manifest = entries.get(childOf(folder, "package.json"));
  return manifest && path.dirname(manifest);
}

/** Where a folder that paths start from has gone. For a file that goes along, a package's root is where its package.json is. */
export function baseAt(relocation: Relocation, folder: string, importer: Importer): string {
  const home = movedRootOf(relocation, folder);
  return home && importer.before !== importer.after && isInside(home, importer.after)
    ? home
    : relocation.placeAt(folder);
}

/** The file as if it lay in one of a reference's `bases`. */
export function viewFrom(relocation: Relocation, importer: Importer, base: string): Importer {
  const folder = path.resolve(importer.before, base);
  // A folder that is named, as by `cd`, has a reference of its own, which follows it.
  const after = /^\.[./\\]*$/.test(base) ? path.resolve(importer.after, base) : baseAt(relocation, folder, importer);
  return {
    before: path.join(folder, path.basename(importer.before)),
    after: path.join(after, path.basename(importer.after)),
  };
}
