import path from "node:path";
import { fillTokens, isMeantAsFolder, placeByTokens, TOKEN } from "../../relocate/moves/tokens";
import { ancestors, isInNodeModules, toPosix } from "../../core/paths";
import { escapeRegExp } from "../../core/words";
import { isGlob, parseGlob } from "../../files/matcher";
import { statOf } from "../../fs/file-system";

const CONFIG_NAMES = ["js", "mjs", "cjs", "ts", "mts", "cts"].map((extension) => `eslint.config.${extension}`);

/** The folder of ESLint's config, so that a run from a folder below it sees the same layout. */
export function findConfigFolder(cwd: string): string {
  return [...ancestors(cwd)].find((folder) => CONFIG_NAMES.some((name) => statOf(path.join(folder, name)))) ?? cwd;
}

/** Returns a function that tells where a file belongs, or nothing if it is in its place. The first match decides. */
export function createPlacement(
  files: Readonly<Record<string, string>>,
  root: string,
): (file: string) => string | undefined {
  const entries = Object.entries(files).map(([source, destination]) => {
    const named = path.resolve(root, source);
    const matches = isGlob(source, root) ? parseGlob(source, root).matches : undefined;
    return { destination, matches: (file: string) => file === named || matches?.(file) === true };
  });

  return (file) => {
    const entry = isInNodeModules(file.slice(root.length)) ? undefined : entries.find(({ matches }) => matches(file));
    if (!entry) return undefined;
    const target = placeByTokens(entry.destination, file, root);
    // `**/*.js` to `./{name}/index.js` matches its own results, and would bury them one folder deeper at each run.
    const feedsItself = entry.matches(target) && placeByTokens(entry.destination, target, root) !== target;
    return target === file || (feedsItself && hasShape(file, entry.destination, root)) ? undefined : target;
  };
}

/** Whether the file's path could have come out of this destination. */
function hasShape(file: string, destination: string, root: string): boolean {
  const isAnchored = destination.startsWith("{rootDir}/");
  const isFolder = destination.endsWith("/") || isMeantAsFolder(fillTokens(destination, file, root), file);
  const whole = isFolder ? destination.replace(/\/?$/, "/{base}") : destination;
  const shapeOf = (token: string): string => {
    if (token.startsWith("{")) return escapeRegExp(token);
    // A file that keeps its name shows what `{name}` was.
    if (token === "name" && whole.endsWith("/{base}"))
      return escapeRegExp(path.basename(fillTokens("{name}", file, root)));
    return token === "dir" ? ".+" : "[^/]+";
  };
  const pieces = whole
    .replace(/^(?:\{rootDir\}\/|(?:\.\.?\/)+)/, "")
    .split(TOKEN)
    .map((piece, index) => (index % 2 === 0 ? escapeRegExp(piece) : shapeOf(piece)));
  const pattern = `${isAnchored ? `^${escapeRegExp(toPosix(root))}` : ""}/${pieces.join("")}$`;
  return new RegExp(pattern).test(toPosix(file));
}
