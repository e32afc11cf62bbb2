import path from "node:path";
import { ancestors, isInside, posixRelative, toPosix } from "../core/paths";
import { picomatch } from "../fs/glob";
import { entryAt } from "./disk";
import { withDiskCase } from "./letter-case";
import type { PathPattern } from "./options";

export type PathPatterns = PathPattern | readonly PathPattern[];

/** Takes an absolute path. */
export type Matcher = (file: string) => boolean;

/** A path that exists is never a glob. */
export function isGlob(pattern: string, cwd: string): boolean {
  return /[*?[{(]/.test(pattern) && !exists(path.resolve(cwd, pattern));
}

function exists(file: string): boolean {
  try {
    return entryAt(file) !== undefined;
  } catch {
    // Windows refuses to look for a name with `*` in it.
    return false;
  }
}

/** The folder that a glob starts from, and a test of the paths below it. */
export function parseGlob(pattern: string, cwd: string): { base: string; depth: number; matches: Matcher } {
  const parts = toPosix(withDiskCase(pattern, cwd)).replace(/\/+$/, "").split("/");
  const folderOf = (count: number): string => path.resolve(cwd, parts.slice(0, count).concat("").join("/"));
  let literal = 0;
  // A folder such as `[id]` that exists stands for itself.
  while (literal < parts.length - 1 && (!/[*?[{(]/.test(parts[literal]!) || exists(folderOf(literal + 1)))) literal++;
  const base = folderOf(literal);
  const rest = parts.slice(literal).join("/");
  const isMatch = picomatch()(rest, { dot: true });
  const start = base.endsWith(path.sep) ? base.length : base.length + 1;
  return {
    base,
    depth: rest.includes("**") ? Infinity : parts.length - literal,
    matches: (file) => file !== base && isInside(base, file) && isMatch(toPosix(file.slice(start))),
  };
}

/**
 * Tests files against paths, globs and RegExps. A path or glob that matches a folder matches all that is in it, and
 * a glob without a `/` matches at any depth. A RegExp sees the path from `cwd`, with `/`. `!x` takes matches back.
 */
export function createMatcher(patterns: PathPatterns | undefined, cwd: string): Matcher {
  const wanted: Matcher[] = [];
  const unwanted: Matcher[] = [];
  for (const pattern of [patterns ?? []].flat()) {
    if (typeof pattern === "string" && isNegation(pattern, cwd)) unwanted.push(matcherOf(pattern.slice(1), cwd));
    else wanted.push(matcherOf(pattern, cwd));
  }
  if (wanted.length + unwanted.length === 0) return () => false;
  if (wanted.length === 0) wanted.push(() => true);
  return (file) => wanted.some((matches) => matches(file)) && !unwanted.some((matches) => matches(file));
}

/** Whether a file passes both `include` and `exclude`. An empty `include` lets all through. */
export function createFilter(options: { include?: PathPatterns; exclude?: PathPatterns }, cwd: string): Matcher {
  const isIncluded = [options.include ?? []].flat().length > 0 ? createMatcher(options.include, cwd) : () => true;
  const isExcluded = createMatcher(options.exclude, cwd);
  return (file) => isIncluded(file) && !isExcluded(file);
}

/** Matches what the inputs of the form `!x` leave out. */
export function createNegationMatcher(inputs: readonly string[], cwd: string): Matcher {
  const negated = inputs.filter((input) => isNegation(input, cwd)).map((input) => input.slice(1));
  return createMatcher(negated, cwd);
}

export function isNegation(pattern: string, cwd: string): boolean {
  return pattern.startsWith("!") && !pattern.startsWith("!(") && !exists(path.resolve(cwd, pattern));
}

function matcherOf(pattern: PathPattern, cwd: string): Matcher {
  // `search` ignores the position that a global RegExp remembers.
  if (typeof pattern !== "string") return (file) => posixRelative(cwd, file).search(pattern) >= 0;
  if (!isGlob(pattern, cwd)) {
    const named = path.resolve(cwd, withDiskCase(pattern, cwd));
    return (file) => isInside(named, file);
  }
  const glob = toPosix(pattern).includes("/") ? toPosix(pattern) : `**/${pattern}`;
  const { matches } = parseGlob(glob, cwd);
  // A glob that starts with `**` also holds for inputs outside the working directory.
  const outside = glob.startsWith("**/") ? picomatch()([glob, `${glob}/**`], { dot: true }) : undefined;
  return (file) => {
    if (outside && !isInside(cwd, file)) return outside(posixRelative(cwd, file).replace(/^(\.\.\/)+/, ""));
    for (const candidate of ancestors(file)) if (matches(candidate)) return true;
    return false;
  };
}
