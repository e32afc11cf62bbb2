import path from "node:path";

/** A native path with `/` between its parts. */
export function toPosix(file: string): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

/** `path.relative`, with `/` between the parts. */
export function posixRelative(from: string, to: string): string {
  return toPosix(path.relative(from, to));
}

/** `path.dirname` for a normalised path. The engine's own search is many times faster than `path`'s loop. */
export function parentOf(file: string): string {
  const at = file.lastIndexOf(path.sep);
  // Roots have rules of their own: `/`, `C:\`, and `\\server\share\`.
  return at > 2 && at < file.length - 1 && file[1] !== "\\" ? file.slice(0, at) : path.dirname(file);
}

/** `path.basename` for a normalised path. */
export function nameOf(file: string): string {
  return file.slice(file.lastIndexOf(path.sep) + 1) || path.basename(file);
}

/** The path that lies in `to` where `file` lies in `from`. All three are normalised. */
export function rebase(file: string, from: string, to: string): string {
  return file === from ? to : childOf(to, file.slice(childOf(from, "").length));
}

/** Whether `file` is `folder` or lies below it. Both are absolute and normalised. */
export function isInside(folder: string, file: string): boolean {
  // The cheap test comes first. On long paths, `lastIndexOf` takes fewer steps than `startsWith`.
  return (
    (file[folder.length] === path.sep || file.length === folder.length || folder.endsWith(path.sep)) &&
    file.lastIndexOf(folder, 0) === 0
  );
}

/** `path.join` for a normalised folder and one name. Normalising again is what makes `path` slow. */
export function childOf(folder: string, name: string): string {
  return folder.endsWith(path.sep) ? folder + name : folder + path.sep + name;
}

/** `path.resolve` for a normalised folder, with a short cut for the usual `./a/b` and `../../a`. */
export function resolveFrom(folder: string, written: string): string {
  let [start, at] = [folder, written.startsWith("./") ? 2 : 0];
  for (; written.startsWith("../", at); at += 3) start = parentOf(start);
  const rest = written.slice(at);
  const isPlain = path.sep === "/" && !/(?:^|\/)\.{0,2}(?:\/|$)/.test(rest);
  return isPlain ? childOf(start, rest) : path.resolve(folder, written);
}

/** `folder`, then each folder above it. */
export function* ancestors(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (path.dirname(current) === current) return;
  }
}

/** The deepest folder that holds all of these folders. */
export function commonFolder(folders: readonly string[]): string | undefined {
  let common = folders[0];
  for (const folder of folders) {
    if (common !== undefined && !isInside(common, folder))
      common = [...ancestors(common)].find((above) => isInside(above, folder));
  }
  return common;
}

/** Matches a path that is not absolute, or has an empty part, `.`, `..` or the other platform's separator. */
const UNNORMALISED = path.sep === "/" ? /^(?!\/)|\/\.{0,2}(?:\/|$)/ : /^(?!\w:)|\/|\\\.{0,2}(?:\\|$)/;

/** The way from a folder to a path as a specifier spells it: `./a`, `../b`, `.` or `..`. */
export function relativePath(fromFolder: string, to: string): string {
  if (!UNNORMALISED.test(fromFolder) && !UNNORMALISED.test(to)) {
    let up = "";
    for (let folder = fromFolder; folder.length > 3 && folder !== to; folder = parentOf(folder), up += "../")
      if (isInside(folder, to)) return (up || "./") + toPosix(to.slice(folder.length + 1));
  }
  const relative = posixRelative(fromFolder, to);
  if (relative === "") return ".";
  return relative === ".." || relative.startsWith("../") ? relative : `./${relative}`;
}

export function isInNodeModules(file: string): boolean {
  return file.includes(`${path.sep}node_modules${path.sep}`);
}

/** The name as a file system that ignores letter case sees it. */
export function foldCase(file: string): string {
  return file.normalize("NFC").toLowerCase();
}

/** Every folder that holds one of these paths, however deep. */
export function foldersAbove(files: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const file of files) {
    for (let folder = parentOf(file); !folders.has(folder); folder = parentOf(folder)) folders.add(folder);
  }
  return folders;
}
