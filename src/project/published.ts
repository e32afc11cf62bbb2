// Which files `npm pack` takes. Its rules look like git's, but a rule that keeps a path also opens the folders above it.
import path from "node:path";
import { cached } from "../core/lazy";
import { ancestors, childOf, isInside, nameOf, parentOf, toPosix } from "../core/paths";
import { isLink, kindOf, type FileSystem } from "../fs/file-system";
import { createGlobTest } from "../fs/glob";
import { stringsIn } from "../fs/json";
import type { Package } from "./packages";
import { readIfValid } from "./workspaces";

const JUNK = `.npmignore .gitignore .git .svn .hg CVS /.lock-wscript /.wafpickle-* /build/config.gypi npm-debug.log
  .npmrc .*.swp .DS_Store ._* *.orig /archived-packages/**`.split(/\s+/);
const ALWAYS = ["!/package.json", "!/{readme,copying,license,licence}{,.*[^~$]}"];
const NEVER = "/.git /node_modules .npmrc /package-lock.json /yarn.lock /pnpm-lock.yaml /bun.lockb".split(" ");

interface PackRule {
  keeps: boolean;
  /** `name` starts from the folder of the rule, and that of a folder ends in `/`. `last` is its last part. */
  matches(name: string, last: string): boolean;
  /** Whether it may match something in this folder. */
  opens(name: string): boolean;
}

const parsedRules = new Map<string, PackRule>();

/** Whether the package is meant for a registry. */
export function isPublished({ manifest }: Package): boolean {
  return typeof manifest.name === "string" && manifest.version !== undefined && manifest.private !== true;
}

/** The files that npm packs, less those of bundled dependencies. */
export function listPacked(fileSystem: FileSystem, scope: Package): string[] {
  const isPacked = createPackTest(fileSystem, scope);
  const visit = (folder: string): string[] =>
    [...(fileSystem.list(folder) ?? [])].flatMap(([name, kind]) => {
      const entry = childOf(folder, name);
      if (!isPacked(entry, kind === "directory") || isLink(fileSystem, entry)) return [];
      return kind === "file" ? entry : visit(entry);
    });
  return visit(scope.root).sort();
}

/** Returns a test of whether npm packs a file, or looks into a folder. Neither needs to exist. */
export function createPackTest(fileSystem: FileSystem, scope: Package): (file: string, isFolder?: boolean) => boolean {
  const { root } = scope;
  const rules = new Map<string, PackRule[]>();
  const entered = new Map([[root, true]]);
  const rulesOf = (folder: string): PackRule[] =>
    linesFor(fileSystem, scope, folder).map((line) => cached(parsedRules, line, parseRule));

  /** The last rule that matches wins. A folder that is only opened cannot take back what the rules above it drop. */
  function passes(folder: string, entry: string, end: "" | "/", opens: boolean): boolean {
    const inherited = folder === root || passes(parentOf(folder), entry, end, opens);
    if (!inherited && !passes(parentOf(folder), folder, "/", false)) return false;
    const [name, last] = [toPosix(entry.slice(childOf(folder, "").length)) + end, nameOf(entry)];
    const applies = (rule: PackRule): boolean => rule.matches(name, last) || (opens && rule.keeps && rule.opens(name));
    return cached(rules, folder, rulesOf).findLast(applies)?.keeps ?? inherited;
  }

  const enters = (folder: string): boolean =>
    cached(entered, folder, () => enters(parentOf(folder)) && passes(parentOf(folder), folder, "/", true));
  return (file, isFolder) =>
    isInside(root, file) &&
    (isFolder ? enters(file) : file !== root && enters(parentOf(file)) && passes(parentOf(file), file, "", false));
}

/** The rules that a folder adds, as the lines of an ignore file. */
function linesFor(fileSystem: FileSystem, { root, manifest }: Package, folder: string): string[] {
  const kindOfItem = (item: string): unknown => kindOf(fileSystem, path.resolve(root, item.replace(/^!*\/?/, "")));
  const items = stringsIn(manifest.files).map((item) => item.replace(/^\.\//, "/").replace(/\/\*$/, "/**"));
  const named = items.filter((item) => kindOfItem(item) === "file");
  if (folder !== root) {
    const own = named.filter((item) => parentOf(folder) === root && parentOf(path.join(root, item)) === folder);
    return [...JUNK, ...readIgnoreFile(fileSystem, folder), ...own.map((item) => `!${path.basename(item)}`)];
  }
  const listed = items
    .filter((item) => !named.includes(item))
    .flatMap((item) => (kindOfItem(item) ? [`!${item}`, `!${item}/**`] : `!${item}`));
  const commands = stringsIn(manifest.bin).map((file) => path.posix.normalize(file));
  const mains = [manifest.browser, manifest.main].filter((file) => typeof file === "string");
  return [
    ...JUNK,
    ...foldersUpToWorkspaceRoot(fileSystem, root).flatMap((above) => readIgnoreFile(fileSystem, above)),
    ...(manifest.files ? ["*", ...listed] : readIgnoreFile(fileSystem, root)),
    ...named.map((item) => `!${item}`).reverse(),
    ...ALWAYS,
    ...NEVER,
    ...[...mains, ...commands].map((file) => `!/${String(file)}`),
  ];
}

function readIgnoreFile(fileSystem: FileSystem, folder: string): string[] {
  const text = fileSystem.readText(childOf(folder, ".npmignore")) ?? fileSystem.readText(childOf(folder, ".gitignore"));
  return (text ?? "").split("\n").flatMap((line) => (/^\s*(?:#|$)/.test(line) ? [] : line.trim()));
}

/** The outermost first. npm reads their ignore files as if they lay in the workspace. */
function foldersUpToWorkspaceRoot(fileSystem: FileSystem, root: string): string[] {
  const above = [...ancestors(root)].slice(1);
  return above.slice(0, above.findIndex((folder) => readIfValid(fileSystem, folder).workspaces) + 1).reverse();
}

function parseRule(line: string): PackRule {
  const pattern = line.replace(/^!+/, "").replace(/\/+/g, "/");
  // npm takes `./` for a folder's name, even in `main`.
  const glob = /(?:^|\/)\.\//.test(pattern) ? "" : pattern.replace(/^\/|\/$/g, "");
  const isAnchored = /\/./.test(pattern);
  const test = createGlobTest(glob, true);
  const starts = [...glob.matchAll(/\/(?![^{]*\})|(?<=\*\*)$/g)].map(({ index }) => glob.slice(0, index));
  const startTests = starts.map((start) => createGlobTest(start, true));
  const either = (matches: typeof test, name: string): boolean =>
    matches(name) || (name.endsWith("/") && matches(name.slice(0, -1)));
  return {
    keeps: (line.length - line.replace(/^!+/, "").length) % 2 === 1,
    matches: (name, last) =>
      (name.endsWith("/") || !pattern.endsWith("/")) && (isAnchored ? either(test, name) : test(last)),
    opens: (name) => startTests.some((matches) => either(matches, name)),
  };
}
