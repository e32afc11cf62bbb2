// Entry points that are written by hand, such as `bin/cli.js` or `index.d.ts`, and that load the build.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isDeclaration } from "../../core/extensions";
import { relativePath, resolveFrom } from "../../core/paths";
import { createLocator } from "../../core/positions";
import { SITE_KINDS } from "../../core/sites";
import { isRelative } from "../../core/specifiers";
import { fileNamedBy } from "../../formats/manifest-renames";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { checkModules } from "../../output/check/files";
import { linkTree } from "../../output/check/linked-tree";
import type { OutputTree } from "../../output/tree";
import { createRenameFollower } from "../../relocate/follow-renames";
import type { TextSite } from "../../scan/text-site";
import { formatByName, formatOfFolder } from "../formats";
import type { Entries } from "./entries";
import { renamesForCommands } from "./scripts";

/** `reached` are the files that the entry points lead to. These are the user's own, so they get warnings and no edits. */
export function checkWrappers(
  entries: Entries,
  tree: OutputTree,
  before: FileSystem,
  reached: readonly string[],
): Diagnostic[] {
  const isOwn = (file: string): boolean =>
    kindOf(tree.fileSystem, file) === "file" && !entries.isBuilt(file) && !entries.stemOf(file, true);
  const wrappers = reached.filter(isOwn);
  return [...checkSpecifiers(entries, tree, wrappers), ...checkPaths(entries, tree, before, wrappers)];
}

/** For paths that are no plain specifiers, as in `fork(join(__dirname, "../dist/job.js"))`. */
function checkPaths(entries: Entries, tree: OutputTree, before: FileSystem, wrappers: readonly string[]): Diagnostic[] {
  if (wrappers.length === 0) return [];
  const renames = new Map([...renamesForCommands(entries)].map(([from, [to]]) => [from, to!]));
  const follow = createRenameFollower({ fileSystem: before, root: entries.root, files: [...renames.keys()], renames });
  return wrappers.flatMap((file) => {
    const { text } = tree.read(file);
    return follow(file, text).edits.map(({ start, end, text: now }): Diagnostic => {
      const message = `${JSON.stringify(text.slice(start, end))} names a file that this build does not write.`;
      const suggestion = `Write ${JSON.stringify(now)}.`;
      return { code: "not-built", severity: "warning", file, ...createLocator(text)(start), message, suggestion };
    });
  });
}

function checkSpecifiers(entries: Entries, tree: OutputTree, wrappers: readonly string[]): Diagnostic[] {
  return wrappers.flatMap((file) => {
    const stemOf = ({ value, rest, optional }: TextSite): string | undefined =>
      isRelative(value) && !rest && !optional ? entries.stemOf(resolveFrom(path.dirname(file), value)) : undefined;
    const sites = tree.sitesOf(file).filter((site) => stemOf(site) !== undefined);
    if (sites.length === 0) return [];
    const locate = createLocator(tree.read(file).text);
    const stale = sites.flatMap((site): Diagnostic | [] => {
      const meant = findBuiltFile(entries, tree, site, file, stemOf(site)!);
      if (meant === undefined) return [];
      const message = `${JSON.stringify(site.value)} names a file that this build does not write.`;
      const suggestion = `Write ${JSON.stringify(relativePath(path.dirname(file), meant))}.`;
      return { code: "not-built", severity: "warning", file, ...locate(site.offset), message, suggestion };
    });
    if (stale.length > 0) return stale;
    // Its other faults are not the build's.
    const lines = new Set(sites.map(({ offset }) => locate(offset).line));
    return checkModules(linkTree({ ...tree, diagnostics: [] }, {}), [file], { cwd: tree.cwd })
      .filter(({ line }) => lines.has(line!))
      .map((found): Diagnostic => ({ ...found, severity: "warning" }));
  });
}

/** The file that a site should name, if it leads to none of the build's. */
function findBuiltFile(
  entries: Entries,
  tree: OutputTree,
  site: TextSite,
  file: string,
  stem: string,
): string | undefined {
  const loader = SITE_KINDS[site.kind];
  const named = resolveFrom(path.dirname(file), site.value);
  const mayBeShort = isDeclaration(file) || loader === "require";
  const written = { value: site.value, field: isDeclaration(file) ? "types" : "main", kind: "entry" } as const;
  const target = mayBeShort ? fileNamedBy(tree.fileSystem, path.dirname(file), written) : named;
  if (entries.isBuilt(target)) return undefined;
  const ownFormat = formatByName(file) ?? formatOfFolder(path.dirname(file));
  const format = isDeclaration(file) ? ownFormat : loader === "import" ? "esm" : "cjs";
  const meant = entries.pathOf(stem, format, "code");
  // A build of one format leaves the files of the other to another build.
  const isOthers =
    entries.exists(target) &&
    entries.formats.length === 1 &&
    (formatByName(target) ?? entries.own) !== entries.formats[0];
  return meant === undefined || isOthers ? undefined : path.resolve(entries.root, meant);
}
