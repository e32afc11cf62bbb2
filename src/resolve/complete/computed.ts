import path from "node:path";
import { extensionOf, isCode, isDeclaration, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { isInNodeModules, relativePath, toPosix } from "../../core/paths";
import type { Loader, Site } from "../../core/sites";
import { isRelative, splitSuffix } from "../../core/specifiers";
import { matchAlias } from "../../project/aliases";
import type { Completion, Decision } from "./completion";
import { listBelow } from "../../fs/file-system";
import type { Resolver } from "../find/resolver";
import { escapeFor } from "../spell/spell";
import { matchUrlAlias } from "./url";

/** A folder with more entries than this is not searched for what a computed specifier may reach. */
const MOST_ENTRIES = 20_000;

/**
 * Rewrites the fixed start and end of a template or concatenation, each only if the result is right for every
 * file that the specifier could reach.
 */
export function completeComputed(completion: Completion, site: Site, importer: string, loader: Loader): Decision {
  const { resolver } = completion;
  const rest = site.rest ?? [];
  // A runner adds extensions itself, but takes one that is written as it is.
  const namesSources = completion.host === "runner" && isCode(rest.at(-1)!);
  const outputOf: Completion["outputOf"] = completion.outputOf ?? (namesSources ? (file) => file : undefined);
  const cut = site.value.lastIndexOf("/") + 1;
  const [writtenFolder, nameStart] = [site.value.slice(0, cut), site.value.slice(cut)];
  const doubt = (reason: string, suggestion: string): Decision["problem"] => ({
    code: "computed-specifier",
    message: `The computed specifier that starts with ${JSON.stringify(site.value)} ${reason}.`,
    suggestion,
  });

  const isAliased = !isRelative(writtenFolder);
  const folders = isAliased
    ? aliasedFolders(resolver, site.value, importer)
    : [path.resolve(path.dirname(importer), writtenFolder)];
  const [folder] = folders;
  const isUrl = site.kind === "url";
  if (folder === undefined || (isUrl && isAliased && !matchUrlAlias(resolver, site, writtenFolder, importer)))
    return {};
  if (folders.length > 1) return { problem: doubt("may lead to several folders", "Write it as a relative path.") };

  const start = !path.isAbsolute(folder)
    ? folder
    : `${escapeFor(loader, relativePath(path.dirname(importer), folder))}/`;
  const decision: Decision = isAliased ? { value: start + nameStart } : {};
  if (!outputOf || !path.isAbsolute(folder) || (isUrl && (site.isPattern || !isCode(rest.at(-1)!)))) return decision;

  // Where the query starts before the last substitution, the end is no part of the path.
  if ([site.value, ...rest.slice(0, -1)].some((text) => /[?#]/.test(text.slice(1)) || text.startsWith("?")))
    return decision;
  const [paddedEnd, suffix] = splitSuffix(`_${rest.at(-1)}`);
  const end = paddedEnd.slice(1);
  const written = isCode(end) ? extensionOf(`_${end}`) : "";
  const stemEnd = end.slice(0, end.length - written.length);
  const pieces = [nameStart, ...rest.slice(0, -1), stemEnd];

  const endings = new Set<string>();
  let needsChange = false;
  for (const file of listBelow(resolver.fileSystem, folder, MOST_ENTRIES) ?? []) {
    const name = toPosix(file.slice(folder.length + 1));
    if (!written && end !== "" && fits(name, pieces)) endings.add("");
    if (!isCode(file) || isDeclaration(file) || file === importer) continue;
    if (
      written &&
      written !== extensionOf(file) &&
      written !== runtimeExtensionOf(file) &&
      runtimeExtensionOf(`_${written}`) !== extensionOf(file)
    )
      continue;
    const stem = withExtension(name, "");
    const index = fits(stem, pieces)
      ? ""
      : !written && stem.endsWith("/index") && fits(stem.slice(0, -6), pieces)
        ? "/index"
        : undefined;
    if (index === undefined) continue;
    const extension = path.extname(outputOf(file, importer, written === extensionOf(file)) ?? file);
    endings.add(index + extension);
    needsChange ||= written ? extension !== written : loader === "import" || extension !== ".js";
  }
  if (!needsChange) return decision;
  if (end === "")
    return {
      ...decision,
      problem: doubt("has no fixed end to hold an extension", "End it with the extension of the files."),
    };
  if (endings.size > 1)
    return { ...decision, problem: doubt("reaches files that need different endings", "Split it, or name each file.") };
  return { ...decision, end: stemEnd + [...endings][0] + suffix };
}

/** The folders, or the package prefix, that the fixed start leads to through an alias. */
function aliasedFolders(resolver: Resolver, start: string, importer: string): string[] {
  const writtenFolder = start.slice(0, start.lastIndexOf("/") + 1);
  if (writtenFolder === "" || path.isAbsolute(start)) return [];
  for (const aliases of resolver.aliasesOf(importer)) {
    const matched = matchAlias(aliases, writtenFolder);
    if (!matched?.alias.pattern.endsWith("*") || !matched.alias.targets.every((target) => target.endsWith("*")))
      continue;
    // A more exact alias would take some of the values elsewhere.
    const rivals = aliases
      .filter((alias) => alias !== matched.alias && alias.pattern.startsWith(start))
      .flatMap(({ targets }) => targets);
    const folders = matched.targets.flatMap((target) => {
      if (!path.isAbsolute(target)) return [target];
      return (
        resolver
          .placesOf(target, importer)
          .find((place) => resolver.fileSystem.list(place) && !isInNodeModules(place + path.sep)) ?? []
      );
    });
    return folders.length > 0 ? [...folders, ...rivals] : [];
  }
  return [];
}

/** Whether `name` is these pieces in order, with something or nothing between each two. */
function fits(name: string, pieces: readonly string[]): boolean {
  const [first, last] = [pieces[0]!, pieces.at(-1)!];
  if (!name.startsWith(first) || !name.endsWith(last)) return false;
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    at = name.indexOf(piece, at);
    if (at === -1) return false;
    at += piece.length;
  }
  return at <= name.length - last.length;
}
