import fs from "node:fs";
import path from "node:path";
import { RespecifyError } from "../core/error";
import { ancestors, isInside } from "../core/paths";
import { createFolderResolver, entryAt, OWN_PREFIX } from "../files/disk";
import { listFiles, refuseMissingInput } from "../files/list-files";
import { createFilter, createMatcher, createNegationMatcher, isGlob, isNegation, parseGlob } from "../files/matcher";
import { createCachedFileSystem, kindOf } from "../resolve/file-system";
import { findScope } from "../resolve/packages";
import type { MoveOptions, Rename } from "./options";
import { checkTokens, fillTokens, hasTokens } from "./tokens";

/** What is to go where, by absolute paths that lead through no link. */
export interface Moves {
  /** Files, links, and folders that go as a whole because they are empty or not the project's own. */
  entries: Map<string, string>;
  /** The regular files that were named. */
  files: string[];
  /** The folders that were named. */
  folders: Map<string, string>;
}

/** Works out the entries that renames with globs, tokens and folders stand for. */
export function expandRenames(renames: readonly Rename[], options: MoveOptions, cwd: string, root: string): Moves {
  const resolveFolder = createFolderResolver();
  const locate = (file: string): string => path.join(resolveFolder(path.dirname(file)), path.basename(file));
  const named = new Map<string, string>();
  for (const [source, destination] of pairUp(renames, options, cwd)) {
    const [from, to] = [locate(source), locate(destination)];
    const refuse = (message: string): never => {
      throw new RespecifyError({ code: "invalid-move", file: from, message });
    };
    if ((named.get(from) ?? to) !== to) refuse(`It cannot go both to ${named.get(from)} and to ${to}.`);
    if (isInside(from, root)) refuse("The project cannot be moved within itself.");
    if (from !== to && isInside(from, to) && entryAt(from)?.isDirectory() && !options.alreadyMoved) {
      refuse("A folder cannot be moved into itself.");
    }
    named.set(from, to);
  }

  const moves: Moves = { entries: new Map(), files: [], folders: new Map() };
  // A rename of its own comes before that of a folder above it.
  const claimed = new Set(options.alreadyMoved ? named.values() : named.keys());
  function add(from: string, to: string, isFolder: boolean): void {
    const present = options.alreadyMoved ? to : from;
    const isOpaque = !isFolder || ["node_modules", ".git"].includes(path.basename(present));
    const children = isOpaque ? [] : fs.readdirSync(present, { withFileTypes: true });
    if (children.length === 0 && (isOpaque || !entryAt(to))) moves.entries.set(from, to);
    for (const child of children) {
      if (claimed.has(path.join(present, child.name)) || child.name.startsWith(OWN_PREFIX)) continue;
      add(path.join(from, child.name), path.join(to, child.name), child.isDirectory());
    }
  }
  for (const [from, to] of named) {
    const entry = entryAt(options.alreadyMoved ? to : from)!;
    if (entry.isDirectory()) moves.folders.set(from, to);
    else if (entry.isFile()) moves.files.push(from);
    add(from, to, entry.isDirectory());
  }
  return moves;
}

/** Each source that exists, with the very path that it is to have. */
function pairUp(renames: readonly Rename[], options: MoveOptions, cwd: string): Rename[] {
  const fileSystem = createCachedFileSystem();
  const rootDir = findScope(fileSystem, cwd)?.root ?? cwd;
  const isIgnored = createMatcher(options.ignore, cwd);
  const isNegated = createNegationMatcher(
    renames.map(([from]) => from),
    cwd,
  );
  const passes = createFilter(options, cwd);
  const sources = new Set(renames.map(([from]) => path.resolve(cwd, from)));

  return renames.flatMap(([from, to]): Rename[] => {
    if (isNegation(from, cwd)) return [];
    const destination = path.resolve(cwd, to);
    const usesTokens = hasTokens(to) && !entryAt(destination);
    if (usesTokens) checkTokens(to);
    // By the listing, so that `ui` is not taken to be the folder `UI` where letter case does not count.
    const isFolder = kindOf(fileSystem, destination) === "directory" && !sources.has(destination);
    const inside = (source: string): string => path.join(destination, path.basename(source));
    const place = (source: string, goesInside: boolean): Rename => {
      if (usesTokens) return [source, fillTokens(to, source, rootDir)];
      return [source, goesInside || /[\\/]$/.test(to) ? inside(source) : destination];
    };

    const source = path.resolve(cwd, from);
    if (options.alreadyMoved) {
      const pair = place(source, isFolder && entryAt(inside(source)) !== undefined);
      if (entryAt(pair[1])) return [pair];
      return isIgnored(source) ? [] : refuseUnmoved(from, pair[1]);
    }
    if (!isGlob(from, cwd)) {
      if (!entryAt(source)) return isIgnored(source) ? [] : refuseMissingInput(from, cwd);
      return isNegated(source) ? [] : [place(source, isFolder)];
    }

    const { matches } = parseGlob(from, cwd);
    const files = listFiles({ cwd, inputs: [from], gitignore: true }).filter((file) => !usesTokens || matches(file));
    if (files.length === 0)
      throw new RespecifyError({ code: "missing-input", message: `No file matches "${from}" in ${cwd}.` });
    const goesInside = isFolder || path.extname(to) === "";
    const pairs = new Map<string, string>();
    for (const file of files) {
      // As with a shell's glob, a folder that matches goes as a whole.
      const top = usesTokens ? file : [...ancestors(file)].findLast(matches)!;
      if (!usesTokens && isInside(top, destination)) continue;
      const target = place(top, goesInside)[1];
      const stays = !passes(file) || isNegated(file);
      if (!stays) pairs.set(top, target);
      else if (top !== file) pairs.set(file, file);
    }
    return [...pairs];
  });
}

function refuseUnmoved(from: string, destination: string): never {
  throw new RespecifyError({
    code: "missing-input",
    file: destination,
    message: `"${from}" is said to have been moved here, but there is no such file or folder.`,
    suggestion: "Name each old path outright, since no glob can match it any more.",
  });
}
