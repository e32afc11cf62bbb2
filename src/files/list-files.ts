import fs from "node:fs";
import path from "node:path";
import { messageOf, RespecifyError } from "../core/error";
import { nearest } from "../core/nearest";
import { ancestors, posixRelative } from "../core/paths";
import { disk, statOf, type Snapshot } from "../fs/file-system";
import { codeOf, OWN_PREFIX } from "./disk";
import { createGitignore } from "./gitignore";
import { withDiskCase } from "./letter-case";
import {
  createFilter,
  createMatcher,
  createNegationMatcher,
  isGlob,
  isNegation,
  parseGlob,
  type PathPatterns,
} from "./matcher";

export interface ListOptions {
  cwd: string;
  /** Files, folders or globs. A path that exists is never a glob, and `!x` leaves `x` out. */
  inputs: readonly string[];
  include?: PathPatterns;
  exclude?: PathPatterns;
  /** Leave out what git ignores below an input. It never ignores a file that it tracks. */
  gitignore?: boolean;
  accept?: (file: string) => boolean;
  /** Is handed each folder that is read, so that the resolver need not read it again. */
  snapshot?: Pick<Snapshot, "adopt">;
  /** Called for each symbolic link below an input. */
  onLink?: (link: string) => void;
}

/**
 * Absolute paths, sorted. Below an input, `node_modules` and `.git` are passed over, and so are symbolic links: what
 * they lead to is either outside the tree, or listed under its real name, from which Node resolves its imports.
 */
export function listFiles(options: ListOptions): string[] {
  const { inputs, accept, onLink } = options;
  const cwd = path.resolve(options.cwd);
  const isNegated = createNegationMatcher(inputs, cwd);
  const isExcluded = createMatcher(options.exclude, cwd);
  const passes = createFilter(options, cwd);
  const isIgnored = options.gitignore ? createGitignore(cwd) : undefined;
  const files = new Set<string>();
  const isWanted = (file: string): boolean => (accept?.(file) ?? true) && passes(file) && !isNegated(file);

  function walk(folder: string, depth: number, matches?: (file: string) => boolean): void {
    const prefix = folder.endsWith(path.sep) ? folder : folder + path.sep;
    const entries = readFolder(folder, (unreadable) => isExcluded(unreadable) || isNegated(unreadable));
    if (entries.length > 0) options.snapshot?.adopt(folder, entries);
    entries.forEach((entry) => {
      const { name } = entry;
      if (name === "node_modules" || name === ".git" || name.startsWith(OWN_PREFIX)) return;
      const file = prefix + name;
      if (entry.isDirectory()) {
        // A folder that a glob matches is an input like any other.
        const isWhole = !matches || matches(file);
        if ((isWhole || depth > 1) && !isIgnored?.(file, true)) walk(file, depth - 1, isWhole ? undefined : matches);
      } else if ((matches?.(file) ?? true) && isWanted(file) && !isIgnored?.(file, false)) {
        if (entry.isFile()) files.add(file);
        else if (entry.isSymbolicLink()) onLink?.(file);
      }
    });
  }

  for (const input of inputs.filter((candidate) => !isNegation(candidate, cwd))) {
    if (isGlob(input, cwd)) {
      const { base, depth, matches } = parseGlob(input, cwd);
      walk(base, depth, matches);
      continue;
    }
    const named = path.resolve(cwd, withDiskCase(input, cwd));
    const entry = statOf(named) ?? refuseMissingInput(input, cwd);
    if (entry.isDirectory()) walk(named, Infinity);
    else if (entry.isFile() && isWanted(named)) files.add(named);
  }
  return [...files].sort();
}

function readFolder(folder: string, isLeftOut: (folder: string) => boolean): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR" || isLeftOut(folder)) return [];
    const message = `The folder cannot be read (${messageOf(error)}).`;
    const suggestion = "Leave it out with --exclude.";
    throw new RespecifyError({ code: "file-system", file: folder, message, suggestion }, { cause: error });
  }
}

export function refuseMissingInput(input: string, cwd: string): never {
  const named = path.resolve(cwd, input);
  const missing = [...ancestors(named)].findLast((candidate) => !statOf(candidate)) ?? named;
  const name = nearest(path.basename(missing), disk.list(path.dirname(missing))?.keys() ?? []);
  const meant = name && path.join(path.dirname(missing), name, path.relative(missing, named));
  throw new RespecifyError({
    code: "missing-input",
    message: `There is no file or folder "${input}" in ${cwd}.`,
    suggestion: meant && statOf(meant) ? `Did you mean "${posixRelative(cwd, meant)}"?` : undefined,
  });
}
