// Which files a tsconfig takes: `files`, `include` and `exclude`, as `tsc` reads them.
import { extensionOf, isDeclaration, withExtension } from "../core/extensions";
import { cached } from "../core/lazy";
import { ancestors, childOf, isInside, nameOf, parentOf, toPosix } from "../core/paths";
import { escapeRegExp } from "../core/words";
import { listBelow, type FileSystem } from "../fs/file-system";
import { isCompilable, outDirsOf, type Tsconfig } from "./tsconfig";

/** A wildcard in `include` passes over hidden names, installed packages and `.min.js`. */
const NOT_INSTALLED = "(?!(?:node_modules|bower_components|jspm_packages)(?:/|$))";
const ANY_FOLDERS = `(?:/${NOT_INSTALLED}[^./][^/]*)*`;
const ANY_TEXT = String.raw`(?:(?!\.min\.js$)[^/])*`;

/** Of files that differ only in these extensions, `include` takes the first. A declaration does not hide JavaScript. */
const RIVALS = [".ts .tsx .d.ts", ".ts .tsx .js .jsx", ".mts .d.mts .mjs", ".cts .d.cts .cjs"].map((list) =>
  list.split(" "),
);

/** Kept across resolvers, since a host makes one for each file. */
const testsByLists = new Map<string, (file: string) => boolean>();
const testsByConfig = new WeakMap<Tsconfig, (file: string) => boolean>();

/** Whether the lists take a path in, whatever its extension. It need not exist. */
export function isIncluded(config: Tsconfig, file: string): boolean {
  if (!testsByConfig.has(config)) {
    const key = JSON.stringify([config.file, config.files, config.include, config.exclude]);
    testsByConfig.set(
      config,
      cached(testsByLists, key, () => createTest(config)),
    );
  }
  return testsByConfig.get(config)!(file);
}

/** The code and the declarations that `tsc` starts from, outside the `skipped` folders. */
export function listIncluded(fileSystem: FileSystem, config: Tsconfig, skipped = outDirsOf(config)): string[] {
  const tops = new Set(config.include.map((pattern) => fixedFolderOf(fileSystem, pattern)));
  const below = [...tops].flatMap((top) => listBelow(fileSystem, top, Infinity, [...config.exclude, ...skipped])!);
  const isTaken = (file: string): boolean =>
    (isCompilable(config, file) || isDeclaration(file)) && isIncluded(config, file);
  const taken = new Set([...config.files, ...below].filter(isTaken));
  const isHidden = (file: string): boolean =>
    RIVALS.some((rivals) =>
      rivals
        .slice(0, Math.max(0, rivals.indexOf(extensionOf(file))))
        .some((better) => taken.has(withExtension(file, better))),
    );
  return [...taken].filter((file) => !isHidden(file) || config.files.includes(file));
}

/** Those of the included files that `tsc` emits code for. */
export function listCompiled(fileSystem: FileSystem, config: Tsconfig): string[] {
  return listIncluded(fileSystem, config).filter((file) => !isDeclaration(file));
}

/** The deepest existing folder that holds all that a pattern matches. */
export function fixedFolderOf(fileSystem: FileSystem, pattern: string): string {
  return [...ancestors(pattern)].find((folder) => fileSystem.list(folder))!;
}

function createTest({ file: configFile, files, include, exclude }: Tsconfig): (file: string) => boolean {
  const ownParts = toPosix(parentOf(configFile)).split("/");
  const translate = (pattern: string, wildcard: (part: string) => string): string =>
    toPosix(pattern)
      .replace(/\/$/, "")
      .split("/")
      .map((part, index) =>
        part === ownParts[index] || !/[*?]/.test(part) ? (index > 0 ? "/" : "") + escapeRegExp(part) : wildcard(part),
      )
      .join("");
  const spell = (part: string, star: string): string =>
    escapeRegExp(part).replaceAll("\\*", star).replaceAll("\\?", "[^/]");
  const inInclude = (part: string): string =>
    part === "**" ? ANY_FOLDERS : `/${NOT_INSTALLED}${/^[*?]/.test(part) ? "(?!\\.)" : ""}${spell(part, ANY_TEXT)}`;
  const inExclude = (part: string): string => (part === "**" ? "(?:/.+)?" : `/${spell(part, "[^/]*")}`);

  // A name without a dot or a wildcard is a folder's. `tsc` refuses a pattern that ends in `**`.
  const included = include
    .filter((pattern) => nameOf(pattern) !== "**")
    .flatMap((pattern) =>
      isInside(pattern, configFile) || !/[.*?]/.test(nameOf(pattern))
        ? [pattern, childOf(childOf(pattern, "**"), "*")]
        : pattern,
    )
    .map((pattern) => new RegExp(`^${translate(pattern, inInclude)}$`));
  const excluded = exclude.map((pattern) => new RegExp(`^${translate(pattern, inExclude)}(?:/|$)`));
  return (file) => {
    const matches = (pattern: RegExp): boolean => pattern.test(toPosix(file));
    return files.includes(file) || (included.some(matches) && !excluded.some(matches));
  };
}
