import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { ancestors, foldCase, isInside, posixRelative } from "../../core/paths";
import { createFolderResolver, entryAt, OWN_PREFIX } from "../../files/disk";
import { withDiskCase } from "../../files/letter-case";
import { listFiles, refuseMissingInput } from "../../files/list-files";
import { createFilter, createMatcher, createNegationMatcher, isGlob, isNegation, parseGlob } from "../../files/matcher";
import { createCachedFileSystem, kindOf, statOf } from "../../fs/file-system";
import { findScope } from "../../project/packages";
import { findCompanions } from "./companions";
import { blamingMap } from "./map-file";
import type { MoveSettings, Rename } from "../options";
import {
  checkDestination,
  escapeBraces,
  placeByTokens,
  hasTokens,
  isMeantAsFolder,
  keepBraces,
  unescapeBraces,
} from "./tokens";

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
export function expandRenames(
  renames: readonly Rename[],
  options: MoveSettings,
  cwd: string,
  root: string,
): Moves & { warnings: Diagnostic[] } {
  const resolveFolder = createFolderResolver();
  const locate = (file: string): string => path.join(resolveFolder(path.dirname(file)), path.basename(file));
  const named = new Map<string, string>();
  for (const [source, destination] of pairUp(
    renames.map((rename) => inDiskCase(rename, cwd)),
    options,
    cwd,
  )) {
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
    if (!isFolder && path.basename(from) === ".git" && !options.alreadyMoved) refuseSubmodule(from, to, cwd);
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

  const passes = createFilter(options, cwd);
  const isNegated = createNegationMatcher(
    renames.map(([from]) => from),
    cwd,
  );
  const { companions, warnings } = findCompanions(
    moves.files,
    new Map([...moves.entries, ...moves.folders]),
    (file) => !options.alreadyMoved && passes(file) && !isNegated(file),
  );
  for (const [from, to] of companions) {
    const isFolder = entryAt(from)!.isDirectory();
    if (isFolder) moves.folders.set(from, to);
    add(from, to, isFolder);
  }
  return { ...moves, warnings };
}

/** Where letter case is ignored, a path may be typed in any. The typed case counts only in a rename that changes nothing else. */
function inDiskCase([from, to]: Rename, cwd: string): Rename {
  const [source, destination] = [withDiskCase(from, cwd), withDiskCase(to, cwd)];
  if (source === from && destination === to) return [from, to];
  const [typedFrom, typedTo] = [from, to].map((written) => path.relative(cwd, path.resolve(cwd, written))) as [
    string,
    string,
  ];
  if (foldCase(typedFrom) !== foldCase(typedTo)) return [source, destination];
  // The start that both share is not what is to change. After a move by other means, the disk has the new name.
  const [fromParts, toParts] = [typedFrom, typedTo].map((typed) => typed.split(path.sep)) as [string[], string[]];
  const shared = Math.max(
    0,
    Math.min(fromParts.length - 1, fromParts.findIndex((part, at) => part !== toParts[at]) >>> 0),
  );
  const start = withDiskCase(fromParts.slice(0, shared).join(path.sep), cwd);
  const [old, wanted] = [fromParts, toParts].map((parts) => path.join(start, ...parts.slice(shared))) as [
    string,
    string,
  ];
  return [withDiskCase(wanted, cwd) === wanted ? old : source, wanted];
}

/** Each source that exists, with the very path that it is to have. */
function pairUp(renames: readonly Rename[], options: MoveSettings, cwd: string): Rename[] {
  const fileSystem = createCachedFileSystem();
  const rootDir = findScope(fileSystem, cwd)?.root ?? cwd;
  const isIgnored = createMatcher(options.ignore, cwd);
  const isNegated = createNegationMatcher(
    renames.map(([from]) => from),
    cwd,
  );
  const passes = createFilter(options, cwd);
  const sources = new Set(renames.map(([from]) => path.resolve(cwd, from)));

  function expand([from, written]: Rename): Rename[] {
    if (isNegation(from, cwd)) return [];
    const to = /[{*]/.test(written) ? keepBraces(escapeExisting(written, cwd), from) : written;
    const usesTokens = hasTokens(to);
    const destination = path.resolve(cwd, usesTokens ? to : unescapeBraces(to));
    // A glob is no destination, but a folder that exists may have a `*` in its name.
    checkDestination(usesTokens ? to : to.slice(existingStart(to, cwd).length));
    // By the listing, so that `ui` is not taken to be the folder `UI` where letter case does not count.
    const isFolder = kindOf(fileSystem, destination) === "directory" && !sources.has(destination);
    const inside = (source: string): string => path.join(destination, path.basename(source));
    const place = (source: string, goesInside: boolean): Rename => {
      if (usesTokens) return [source, placeByTokens(to, source, rootDir)];
      const keepsName = isMeantAsFolder(destination, source) && !entryAt(destination);
      return [source, goesInside || keepsName || /[\\/]$/.test(to) ? inside(source) : destination];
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
  }

  return renames.flatMap((rename, index) => blamingMap(options.map, index, () => expand(rename)));
}

/** The longest start of a path that exists. */
function existingStart(written: string, cwd: string): string {
  if (!/[{*]/.test(written)) return "";
  const starts = [...written.matchAll(/[\\/]|$/g)].map(({ index }) => written.slice(0, index));
  return starts.findLast((start) => statOf(path.resolve(cwd, start))) ?? "";
}

/** The braces in what exists are part of its name. */
function escapeExisting(written: string, cwd: string): string {
  const start = existingStart(written, cwd);
  return escapeBraces(start) + written.slice(start.length);
}

function refuseUnmoved(from: string, destination: string): never {
  throw new RespecifyError({
    code: "missing-input",
    file: destination,
    message: `"${from}" is said to have been moved here, but there is no such file or folder.`,
    suggestion: "Name each old path outright, since no glob can match it any more.",
  });
}

/** Its `.git` file and git's own records name each other by their paths, and only git can change both. */
function refuseSubmodule(pointer: string, destination: string, cwd: string): never {
  const paths = [pointer, destination].map((file) => JSON.stringify(posixRelative(cwd, path.dirname(file)))).join(" ");
  throw new RespecifyError({
    code: "invalid-move",
    file: path.dirname(pointer),
    message: "This is a git submodule or a linked worktree, and git would lose track of it.",
    suggestion: `Move it with \`git mv\` or \`git worktree move\`, then run \`respecify move ${paths} --already-moved\`.`,
  });
}
