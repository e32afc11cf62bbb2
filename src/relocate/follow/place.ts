import path from "node:path";
import { isInNodeModules } from "../../core/paths";
import { isRelative, splitSuffix } from "../../core/specifiers";
import { kindOf } from "../../fs/file-system";
import { spellAsPath } from "../../resolve/spell/respell";
import type { Reference } from "../../formats/references";
import {
  freeze,
  movedRootOf,
  notFollowed,
  SCATTERED,
  UNREAD,
  type Importer,
  type MoveContext,
  type Revision,
} from "../context";

/** Parts a path into its fixed start and the glob after it. A folder such as `[id]` that exists stands for itself. */
export function splitGlob(
  { kind, value }: Pick<Reference, "kind" | "value">,
  exists: (start: string) => boolean,
): [start: string, glob: string] {
  // In a tool's settings, a backslash may be a regular expression's.
  const isPattern = kind === "path" && /\/|\\\.\w/.test(value);
  const portable = isPattern ? value : value.replaceAll("\\", "/");
  const special = kind === "path" || kind === "glob" ? /[*?{[($\\]/ : /[*?{]/;
  let cut = 0;
  for (const part of portable.split("/")) {
    if (special.test(part) && !exists(portable.slice(0, cut + part.length))) break;
    cut += part.length + 1;
  }
  return [portable.slice(0, cut), portable.slice(cut)];
}

/** A path that need not exist, or a glob, whose fixed start follows its folder. */
export function followPlace({ relocation, options }: MoveContext, reference: Reference, importer: Importer): Revision {
  const { value, kind, frozen } = reference;
  const locate = (written: string): string => path.resolve(path.dirname(importer.before), written);
  const [start, glob] = splitGlob(reference, (written) => kindOf(relocation.before, locate(written)) !== undefined);
  const named = locate(start);
  const exists = kindOf(relocation.before, named) !== undefined;
  // After a move by other means, what did not exist before is a reference that has been mended already.
  if (!exists && (options.alreadyMoved || frozen)) return {};

  const folder = path.dirname(importer.after);
  // Of a package's folder that is gone, package.json shows where it went.
  const home = glob === "" ? movedRootOf(relocation, named) : undefined;
  const place = home && !kindOf(relocation.after, named) ? home : relocation.placeAt(named);
  if (exists && !kindOf(relocation.after, place)) return notFollowed(value, SCATTERED);
  const reach = { before: named, after: place, glob };
  if (path.resolve(folder, start) === place) return { reach, unread: !exists };
  const slash = start.endsWith("/") || glob !== "" ? path.sep : "";
  const spelt = spellAsPath(place + slash, folder, start, kind !== "module");
  const revision = { reach, value: spelt === "./" && glob !== "" && !isRelative(start) ? glob : spelt + glob };
  const addsSyntax = glob !== "" && GLOB_SYNTAX.test(spelt) && !GLOB_SYNTAX.test(start);
  return addsSyntax ? freeze(reference, revision, "the new path has characters that a glob must escape") : revision;
}

const GLOB_SYNTAX = /[*?{[(]/;

/** A path that leads to no module keeps naming the same place: it may be a folder, a glob, or made by a build. */
export function followUnresolved(context: MoveContext, reference: Reference, importer: Importer): Revision {
  const [written, suffix] = splitSuffix(reference.value);
  const named = path.resolve(path.dirname(importer.before), written);
  const exists = written.includes("*") || kindOf(context.before.fileSystem, named) !== undefined;
  // Without `./`, it may be meant for a server or for a preprocessor's load paths.
  if (!isRelative(written) && reference.kind !== "entry" && (!exists || path.isAbsolute(written))) return UNREAD;
  const revision = followPlace(context, { ...reference, value: written }, importer);
  if (revision.value === undefined) return revision;
  const value = revision.value + suffix;
  // Packages may not be installed yet.
  if (exists || reference.optional || isInNodeModules(named)) return { value };
  const message = `${JSON.stringify(reference.value)} leads to no file. As ${JSON.stringify(value)}, it names the same place.`;
  return { value, problem: { code: "unresolved", message } };
}
