import path from "node:path";
import type { Problem } from "../../core/diagnostics";
import { withExtension } from "../../core/extensions";
import { posixRelative, rebase, toPosix } from "../../core/paths";
import { isRelative, splitSuffix } from "../../core/specifiers";
import { matchAlias, type Alias } from "../../project/aliases";
import { spellAsPath, spellThroughAliases } from "../../resolve/spell/respell";
import { OWN_FOLDER, type Reference } from "../../formats/references";
import { UNREAD, viewFrom, type Importer, type MoveContext, type Revision } from "../context";
import { followPlace, splitGlob } from "./place";
import { followUnknownAlias } from "./foreign-aliases";
import type { ProjectTree } from "../layout/project-tree";
import type { Relocation } from "../moves/relocation";

/** The fixed start of a computed specifier follows its folder. Nobody can know which files it reaches in there. */
export function followComputed(
  { relocation, before, after, options }: MoveContext,
  reference: Reference,
  importer: Importer,
): Revision {
  const { value, kind } = reference;
  const cut = value.lastIndexOf("/") + 1;
  const [start, nameStart] = [value.slice(0, cut), value.slice(cut)];
  const folderOf = (tree: ProjectTree, file: string): string | undefined => {
    if (isRelative(start)) return path.resolve(path.dirname(file), start);
    const asPath = kind === "module" || path.isAbsolute(start) ? [] : [path.resolve(path.dirname(file), start)];
    return [...asPath, ...aliasedFolders(tree, start, file)].find((folder) => tree.fileSystem.list(folder));
  };
  const folder = start === "" ? undefined : folderOf(before, importer.before);
  if (folder === undefined || (options.alreadyMoved && !before.fileSystem.list(folder))) return UNREAD;

  const place = relocation.placeAt(folder);
  const problem = findStray(relocation, reference, importer, folder, nameStart);
  if (folderOf(after, importer.after) === place) return { problem };

  const spelt = spellFolder(after, place, start, importer.after, kind !== "module");
  const message = `${subjectOf(value)} reaches into a moved folder, and now starts with "${spelt}${nameStart}".`;
  const reachesMoved = { code: "computed-specifier", message, suggestion: "Check the values that it takes." };
  return { value: spelt + nameStart, problem: problem ?? (place === folder ? undefined : reachesMoved) };
}

/** Tells of a file that a computed path into `folder` may reach, and that does not go with that folder. */
export function findStray(
  relocation: Relocation,
  { value, rest = [] }: Reference,
  importer: Importer,
  folder: string,
  nameStart = "",
): Problem | undefined {
  const place = relocation.placeAt(folder);
  const end = splitSuffix(`_${rest.at(-1) ?? ""}`)[0].slice(1);
  const mayReach = (file: string): boolean =>
    file !== importer.before &&
    file.startsWith(path.join(folder, path.sep, nameStart)) &&
    [file, withExtension(file, ""), withExtension(file, ".js")].some((name) => toPosix(name).endsWith(end));
  const stray = relocation
    .entriesBelow(folder)
    .find(([from, to]) => to !== rebase(from, folder, place) && mayReach(from));
  if (!stray) return undefined;
  const message = `${subjectOf(value)} may reach ${posixRelative(folder, stray[0])}, which it cannot follow.`;
  return { code: "computed-specifier", message, suggestion: "Mend it by hand." };
}

function subjectOf(start: string): string {
  return `The computed specifier that starts with ${JSON.stringify(start)}`;
}

/** A bundler's glob starts at its file's folder, at a `base`, at the site's root, or with an alias. */
export function followGlob(context: MoveContext, reference: Reference, importer: Importer): Revision {
  const { relocation, before, after } = context;
  const { value } = reference;
  const site = context.packageRootOf(importer.before);
  const [base = OWN_FOLDER] = reference.bases ?? [];
  if (isRelative(value)) {
    const start = !reference.bases
      ? base
      : base.startsWith("/")
        ? path.join(site, base)
        : path.resolve(importer.before, base);
    return followPlace(context, reference, viewFrom(relocation, importer, start));
  }
  if (/^(?:\/|\*\*)/.test(value)) {
    const slash = value.startsWith("/") ? "/" : "";
    const rooted = { ...reference, value: value.slice(slash.length) };
    const [start] = splitGlob(rooted, () => false);
    const root = context
      .siteRootsOf(importer.before)
      .findLast((folder) => before.fileSystem.list(path.join(folder, start)));
    const revision = followPlace(context, rooted, viewFrom(relocation, importer, root ?? site));
    return { ...revision, value: revision.value && slash + revision.value };
  }

  const [fixed, glob] = splitGlob(reference, () => false);
  const start = fixed.replace(/\/?$/, "/");
  const folder = aliasedFolders(before, start, importer.before).find((one) => before.fileSystem.list(one));
  if (folder === undefined) return { ...followUnknownAlias(context, start.slice(0, -1), importer), unread: true };
  const place = relocation.placeAt(folder);
  const reach = { before: folder, after: place, glob };
  if (aliasedFolders(after, start, importer.after).includes(place)) return { reach };
  const spelt = spellFolder(after, place, start, importer.after, false);
  return { reach, value: (fixed.endsWith("/") ? spelt : spelt.slice(0, -1)) + glob };
}

export function aliasedFolders(tree: ProjectTree, start: string, importer: string): string[] {
  return matchAlias(aliasesOf(tree, importer), `${start}_`)?.targets.map((target) => path.dirname(target)) ?? [];
}

/** With a slash at its end, and through an alias if `written` went through one. */
function spellFolder(tree: ProjectTree, folder: string, written: string, importer: string, mayBeBare: boolean): string {
  const [aliased] = isRelative(written) ? [] : spellThroughAliases(path.join(folder, "_"), aliasesOf(tree, importer));
  return aliased?.slice(0, -1) ?? spellAsPath(folder + path.sep, path.dirname(importer), written, mayBeBare);
}

function aliasesOf(tree: ProjectTree, importer: string): Alias[] {
  const kinds = ["tsconfig", "imports", "workspace"] as const;
  return [...kinds.flatMap((aliasKind) => tree.aliasesOf(aliasKind, importer)), ...tree.toolAliasesOf(importer)];
}
