import path from "node:path";
import { withExtension } from "../core/extensions";
import { isInside, posixRelative, toPosix } from "../core/paths";
import { isRelative, splitSuffix } from "../core/specifiers";
import { matchAlias, type Alias } from "../resolve/aliases";
import type { SourceTree } from "../resolve/source-tree";
import { spellAsPath, spellThroughAliases } from "../resolve/respell";
import type { Reference } from "../formats/references";
import type { Importer, MoveContext, Verdict } from "./context";

/** The fixed start of a computed specifier follows its folder. Nobody can know which files it reaches in there. */
export function followComputed(
  { relocation, before, after, options }: MoveContext,
  reference: Reference,
  importer: Importer,
): Verdict {
  const { value, kind, rest = [] } = reference;
  const cut = value.lastIndexOf("/") + 1;
  const [start, nameStart] = [value.slice(0, cut), value.slice(cut)];
  const folderOf = (tree: SourceTree, file: string): string | undefined => {
    if (isRelative(start)) return path.resolve(path.dirname(file), start);
    const aliased = matchAlias(aliasesOf(tree, file), `${start}_`)?.targets.map((target) => path.dirname(target));
    const asPath = kind === "module" || path.isAbsolute(start) ? [] : [path.resolve(path.dirname(file), start)];
    return [...asPath, ...(aliased ?? [])].find((folder) => tree.fileSystem.list(folder));
  };
  const folder = start === "" ? undefined : folderOf(before, importer.before);
  if (folder === undefined || (options.alreadyMoved && !before.fileSystem.list(folder))) return {};

  const place = relocation.placeAt(folder);
  const end = splitSuffix(`_${rest.at(-1) ?? ""}`)[0].slice(1);
  const mayReach = (file: string): boolean =>
    file !== importer.before &&
    file.startsWith(path.join(folder, path.sep, nameStart)) &&
    [file, withExtension(file, ""), withExtension(file, ".js")].some((name) => toPosix(name).endsWith(end));
  const stray = [...relocation.entries].find(
    ([from, to]) => isInside(folder, from) && to !== place + from.slice(folder.length) && mayReach(from),
  );

  const subject = `The computed specifier that starts with ${JSON.stringify(value)}`;
  const warn = (message: string, suggestion: string): Verdict["problem"] => ({
    code: "computed-specifier",
    message,
    suggestion,
  });
  const problem =
    stray &&
    warn(`${subject} may reach ${posixRelative(folder, stray[0])}, which it cannot follow.`, "Mend it by hand.");
  if (folderOf(after, importer.after) === place) return { problem };

  const [aliased] = isRelative(start)
    ? []
    : spellThroughAliases(path.join(place, "_"), aliasesOf(after, importer.after));
  const spelt =
    aliased?.slice(0, -1) ?? spellAsPath(place + path.sep, path.dirname(importer.after), start, kind !== "module");
  const reachesMoved = warn(
    `${subject} reaches into a moved folder, and now starts with "${spelt}${nameStart}".`,
    "Check the values that it takes.",
  );
  return { value: spelt + nameStart, problem: problem ?? (place === folder ? undefined : reachesMoved) };
}

function aliasesOf(tree: SourceTree, importer: string): Alias[] {
  return (["tsconfig", "imports", "workspace"] as const).flatMap((aliasKind) => tree.aliasesOf(aliasKind, importer));
}
