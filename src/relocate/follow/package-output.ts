import path from "node:path";
import { isCode, withExtension } from "../../core/extensions";
import { childOf, isInside, rebase } from "../../core/paths";
import { isPath } from "../../core/specifiers";
import { OWN_FOLDER, type Reference } from "../../formats/references";
import { OUTPUT_FOLDER } from "../../project/outputs";
import { spellAsPath } from "../../resolve/spell/respell";
import { viewFrom, type Importer, type MoveContext, type Revision } from "../context";
import { splitGlob } from "./place";

/**
 * For a package.json that moves without its folder: its root, its output, and paths that name nothing yet, go with it. Nothing
 * for any other path.
 */
export function followPackageOutput(
  context: MoveContext,
  reference: Reference,
  importer: Importer,
): Revision | undefined {
  const { relocation, outputs } = context;
  const { kind, value, rest, bases: [base = OWN_FOLDER] = [] } = reference;
  if (
    (rest && kind !== "path") ||
    kind === "link" ||
    path.isAbsolute(value) ||
    (/^(?:module|url|style)$/.test(kind) && !isPath(value))
  )
    return undefined;
  const from = viewFrom(relocation, importer, base);
  const [start, glob] = splitGlob(reference, () => false);
  const named = path.resolve(path.dirname(from.before), start);
  const root = context.packageRootOf(childOf(named, "package.json"));
  const newRoot = path.dirname(relocation.fileAt(childOf(root, "package.json")));
  if (newRoot === relocation.placeAt(root) || !isInside(root, named)) return undefined;

  const name = path.relative(root, named).split(path.sep)[0]!;
  const top = path.join(root, name);
  const exists = [...relocation.before.list(root)!.keys()].some(
    // `.env` does not stand for `.env.example`.
    (one) => one === name || (withExtension(one, "") === name && (isCode(one) || !name.startsWith("."))),
  );
  const isUnread = (): boolean => ![...context.files].some((file) => isInside(top, file));
  const isOutput = (): boolean => outputs.isOutput(named) || (OUTPUT_FOLDER.test(name) && isUnread());
  // To a file that stays behind, a word that names nothing may be no path, or that of an installed package.
  const goesAlong = isInside(newRoot, from.after);
  const isOwn =
    named === root ? goesAlong : exists ? isOutput() : goesAlong || (!reference.tentative && name !== "node_modules");
  if (!isOwn || relocation.placeAt(top) !== top || (reference.unproven && !goesAlong)) return undefined;

  // It starts in the output, which has a reference of its own.
  if (named !== root && path.isAbsolute(base) && isInside(top, base)) return {};
  const [folder, place] = [path.dirname(from.after), rebase(named, root, newRoot)];
  if (path.resolve(folder, start) === place) return { unread: reference.tentative };
  if (!exists && reference.unproven) return undefined;
  const slash = start.endsWith("/") || glob !== "" ? path.sep : "";
  return { value: spellAsPath(place + slash, folder, start, kind !== "module") + glob };
}
