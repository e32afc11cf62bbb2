import path from "node:path";
import { isRelative, splitSuffix } from "../core/specifiers";
import { kindOf } from "../resolve/file-system";
import { spellAsPath } from "../resolve/respell";
import type { Reference } from "../formats/references";
import type { Importer, MoveContext, Verdict } from "./context";

/** A path that need not exist, or a glob, whose fixed start follows its folder. */
export function followPlace({ relocation, options }: MoveContext, reference: Reference, importer: Importer): Verdict {
  const { value, kind, frozen } = reference;
  const portable = value.replaceAll("\\", "/");
  const wildcard = portable.search(/[*?{]/);
  const cut = wildcard === -1 ? portable.length : portable.lastIndexOf("/", wildcard) + 1;
  const [start, glob] = [portable.slice(0, cut), portable.slice(cut)];
  const named = path.resolve(path.dirname(importer.before), start);
  const exists = kindOf(relocation.before, named) !== undefined;
  // After a move by other means, what did not exist before is a reference that has been mended already.
  if (!exists && (options.alreadyMoved || frozen)) return {};

  const folder = path.dirname(importer.after);
  const place = relocation.placeAt(named);
  if (exists && !kindOf(relocation.after, place)) {
    const message = `${JSON.stringify(value)} names a folder whose files have gone to several places, or joined others.`;
    return { problem: { code: "not-followed", message, suggestion: "Change or remove it." } };
  }
  if (path.resolve(folder, start) === place) return {};
  const slash = start.endsWith("/") || glob !== "" ? path.sep : "";
  const spelt = spellAsPath(place + slash, folder, start, kind !== "module");
  return { value: spelt === "./" && glob !== "" && !isRelative(start) ? glob : spelt + glob };
}

/** A path that leads to no module keeps naming the same place: it may be a folder, a glob, or made by a build. */
export function followUnresolved(context: MoveContext, reference: Reference, importer: Importer): Verdict {
  const [written, suffix] = splitSuffix(reference.value);
  const named = path.resolve(path.dirname(importer.before), written);
  const exists = written.includes("*") || kindOf(context.before.fileSystem, named) !== undefined;
  // Without `./`, it may be meant for a server or for a preprocessor's load paths.
  if (!isRelative(written) && reference.kind !== "entry" && (!exists || path.isAbsolute(written))) return {};
  const verdict = followPlace(context, { ...reference, value: written }, importer);
  if (verdict.value === undefined) return verdict;
  const value = verdict.value + suffix;
  if (exists || reference.optional) return { value };
  const message = `${JSON.stringify(reference.value)} leads to no file. As ${JSON.stringify(value)}, it names the same place.`;
  return { value, problem: { code: "unresolved", message } };
}
