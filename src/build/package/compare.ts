// What the package gives its users before and after a build. Each difference that is left gets a warning.
import path from "node:path";
import { isCode, isDeclaration, runtimeExtensionOf } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInside, posixRelative } from "../../core/paths";
import { count } from "../../core/words";
import { fileNamedBy } from "../../formats/manifest-renames";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { withFiles } from "../../fs/planned-file-system";
import type { Linker } from "../../link/linker";
import { isTestFile } from "../../project/builds";
import { BUNDLER_FIELDS, keyedStrings, keyOfSubpath, listExports, pathsIn, targetUnder } from "../../project/entries";
import { stemOf } from "../../project/outputs";
import { hasExports, subpathsOf, type Package } from "../../project/packages";
import { createPackTest, listPacked } from "../../project/published";
import { readIfValid } from "../../project/workspaces";
import type { Build } from "../build";
import { formatByName } from "../formats";
import { outDirsOfSetup } from "../setup";
import { isBundle, type Difference, type Entries } from "./entries";
import { meansSameModule } from "./exports-map";
import { findMainStem } from "./fields";
import { isForDevelopers, isPositive } from "./published";

/** A package.json and the files around it. */
export interface PackageState extends Package {
  fileSystem: FileSystem;
}

export interface Comparison {
  build: Build;
  entries: Entries;
  /** It has the files as the compiler named them. */
  before: PackageState;
  after: PackageState;
}

export const IMPLIED_MAIN = "index.js";
const LOADERS = ["import", "require"];

function listSome(names: readonly string[], most = 5): string {
  const more = names.length > most ? `, and ${count(names.length - most, "other")}` : "";
  return names.slice(0, most).join(", ") + more;
}

/** Built files that npm packs, though it left them out under their old names. */
export function comparePacked({ entries, before, after }: Comparison, needed: () => readonly string[]): Difference[] {
  const { root, manifest, fileSystem } = before;
  if (manifest.private === true) return [];
  const [wasPacked, isPacked] = [createPackTest(fileSystem, before), createPackTest(after.fileSystem, after)];
  const leftOut = [...entries.renames].filter(([from]) => !wasPacked(from));
  // Where the list never took a file in, or all output was ignored, nothing was excluded on purpose.
  const files = manifest.files ? stringsIn(manifest.files).filter(isPositive) : undefined;
  const wasListed = files
    ? createPackTest(fileSystem, { root, manifest: { files } })
    : () => leftOut.length < entries.renames.size;
  const appeared = leftOut
    .flatMap(([from, paths]) => (wasListed(from) ? paths : []))
    .filter((file) => isPacked(file) && !needed().includes(file));
  if (appeared.length === 0) return [];
  const names = appeared.map((file) => posixRelative(root, file));
  const message = `npm packs files that it left out under their old names: ${listSome(names)}.`;
  const suggestion = `Exclude the new names in ${after.manifest.files ? "`files`" : "your ignore file"}.`;
  return [{ code: "package-changed", field: "files", message, suggestion }];
}

/** What users can no longer load, or get in another form, once package.json is rewritten. */
export function compareOffers(comparison: Comparison, linker: Linker): Difference[] {
  const { before } = comparison;
  const { name, main } = before.manifest;
  const hasUsers = typeof name === "string" && before.manifest.private !== true && (main != null || hasExports(before));
  return [
    ...(hasUsers ? [...findClosedPaths(comparison, name), ...findLostDefaults(comparison, name, linker)] : []),
    ...findReplacedMain(comparison),
    ...findReplacedTypes(comparison),
    ...findOpenedPaths(comparison),
    ...findMergedConditions(comparison),
    ...findLostBundles(comparison),
    ...findLeftOvers(comparison),
  ];
}

/** `shown` stands for the subpath in a message, and `file` is what it gives where there is no `exports`. */
type OpenPath = [subpath: string, shown?: string, file?: string];

function findClosedPaths(comparison: Comparison, name: string): Difference[] {
  const { entries, before, after } = comparison;
  const open = new Set(exportedPaths(after));
  const isLost = (subpath: string): boolean =>
    !matchesRoot(before, keyOf(before, subpath)) && !open.has(subpath) && !open.has(stemOf(subpath));
  function closedFormOf([subpath, shown, file = subpath]: OpenPath): string | [] {
    if (!hasExports(after)) return entries.exists(file) ? [] : (shown ?? subpath);
    // `import` needed the ending, and `require` did without.
    const form = [subpath, subpath.replace(/\.js$/, "")].find((one) => !open.has(one));
    return form === undefined ? [] : (shown ?? form);
  }
  const closed = hasExports(before)
    ? exportedPaths(before).filter(isLost)
    : [...new Set(deepPathsOf(comparison).flatMap(closedFormOf))];
  if (closed.length === 0) return [];
  const names = closed.map((subpath) => name + subpath.slice(1));
  const message = `Users can no longer load ${listSome(names, 30)}.`;
  const suggestion = "Add those that should stay public to `exports`, or to `entries` in the config file.";
  return [{ code: "package-changed", field: "exports", message, suggestion }];
}

/** With no `main`, Node takes the index.js beside package.json, which may do more than pass the build on. */
function findReplacedMain({ entries, before, after }: Comparison): Difference[] {
  const [old, now] = [before, after].map(({ manifest }) => manifest.main);
  if (old !== IMPLIED_MAIN || now === undefined || now === old || !entries.exists(old) || entries.stemOf(old, true))
    return [];
  const message = `The main entry was ${old}, which no source gives. It is now ${JSON.stringify(now)}.`;
  const suggestion = `If ${old} does more than load that, name it in \`main\` and \`exports\`.`;
  return [{ code: "package-changed", field: "main", message, suggestion }];
}

/** With `exports`, TypeScript takes the declarations that the build made. */
function findReplacedTypes({ entries, before, after }: Comparison): Difference[] {
  const [old] = stringsIn([before.manifest.types, before.manifest.typings]);
  const now = targetUnder(subpathsOf(after.manifest.exports)["."], ["types", "require"]);
  if (hasExports(before) || !old || !entries.exists(old) || entries.stemOf(old, true)) return [];
  if (!now || !isDeclaration(now) || !entries.isBuilt(now)) return [];
  const message = `The main entry's types were ${old}, which no source gives. They are now ${now}.`;
  const suggestion = "To keep them, name them first under `types` in `exports`.";
  return [{ code: "package-changed", field: "exports", message, suggestion }];
}

/** A pattern opens each module that it matches, where a bundler may have written only a few. */
function findOpenedPaths({ entries, before, after }: Comparison): Difference[] {
  if (!hasExports(before)) return [];
  const wereOpen = new Set(exportedPaths(before));
  const keysInUse = new Set([...wereOpen].map((subpath) => keyOf(before, subpath)));
  const opened = exportedPaths(after).filter((subpath) => {
    const key = keyOf(before, subpath);
    if (!key.includes("*") || (isCode(subpath) && key.endsWith("*") && entries.formats.length > 1)) return false;
    // With no earlier output to look at, only a pattern that has left the root is known to match other files.
    return matchesRoot(before, key) ? !matchesRoot(after, key) : keysInUse.has(key) && !wereOpen.has(subpath);
  });
  if (opened.length === 0) return [];
  const message = `A pattern in \`exports\` now opens every built module that it matches: ${listSome(opened, 30)}.`;
  const suggestion = "If some are not for users, name the public ones in place of the pattern.";
  return [{ code: "package-changed", field: "exports", message, suggestion }];
}

function keyOf({ manifest }: Package, subpath: string): string {
  return keyOfSubpath(subpathsOf(manifest.exports), subpath) ?? "";
}

/** A pattern such as `./*.js` matches any file of the repository, so its matches show nothing. */
function matchesRoot({ manifest }: Package, key: string): boolean {
  return stringsIn(subpathsOf(manifest.exports)[key]).some((target) => target.startsWith("./*"));
}

/** The subpaths that lead to a file for Node, less those of maps and declarations. */
function exportedPaths(state: PackageState): string[] {
  const pairs = LOADERS.flatMap((loader) => [...listExports(state.fileSystem, state, ["node", loader])]);
  const loadable = pairs.filter(([, file]) => kindOf(state.fileSystem, file) && !/\.(?:map|d\.[cm]?ts)$/.test(file));
  return [...new Set(loadable.map(([subpath]) => subpath))];
}

/** Without `exports`, users can load each published module by its path, and each folder that has a `main`. */
function deepPathsOf({ build, entries, before }: Comparison): OpenPath[] {
  const { root, manifest, fileSystem } = before;
  const subpathOf = (file: string): string => `./${posixRelative(root, file)}`;
  const named = pathsIn(before, ["main", "module", "bin"]);
  const namedStems = named.map((written) => entries.stemOf(written));
  const stems = entries.stems.filter((stem) => !namedStems.includes(stem) && entries.pathOf(stem, "cjs", "code"));
  const [main, mains] = [findMainStem(entries, manifest), stringsIn([manifest.main, manifest.module])];
  // A hand-written main entry shows nothing of where the modules lay, so the compiler's names count.
  const [modules = [], esModules = []] =
    main === undefined
      ? [stems.map((stem) => path.join(build.setup.outDir, `${stem}.js`))]
      : mains.map((written) => stems.flatMap(oldPathFinder(root, main, written)));
  // An output folder that git ignores was published in some other way.
  const files = manifest.files ?? (kindOf(fileSystem, path.join(root, ".npmignore")) ? undefined : ["**"]);
  const isListed = createPackTest(withFiles(fileSystem, [...modules, ...esModules]), { root, manifest: { files } });
  const isPublic = (file: string): boolean => isListed(file) && !isTestFile(root, file);
  const [folder, esFolder] = mains.map((written) => path.resolve(root, written, ".."));

  const isOwnModule = (file: string): boolean =>
    /(?:\.[cm]?js|(?<!package)\.json|\.css)$/.test(file) &&
    !named.some((written) => path.resolve(root, written) === file) &&
    !entries.stemOf(file, true) &&
    !isForDevelopers(build, root, file);
  function asFolder(file: string): OpenPath[] {
    const home = path.dirname(file);
    const isNested = home !== root && path.basename(file) === "package.json";
    const target = isNested && readIfValid(fileSystem, home).main;
    const isToBuild = typeof target === "string" && entries.stemOf(path.resolve(home, target));
    return isToBuild
      ? [[subpathOf(home), undefined, fileNamedBy(fileSystem, home, { value: target, field: "main", kind: "entry" })]]
      : [];
  }
  const packed = listPacked(fileSystem, before);
  return [
    ...packed.flatMap(asFolder),
    ...(esFolder === folder ? [] : esModules)
      .filter(isPublic)
      .map((file): OpenPath => [subpathOf(file), subpathOf(path.join(esFolder!, "*"))]),
    // Without `files`, the rest of the repository is published by accident.
    ...[...modules.filter(isPublic), ...(manifest.files ? packed.filter(isOwnModule) : [])].map((file): OpenPath => [
      subpathOf(file),
    ]),
  ];
}

/** Returns where a module lay, as far as the path of the main one shows it: beside lib/index.js. */
function oldPathFinder(root: string, main: string, mainPath: string): (stem: string) => string | [] {
  const written = path.posix.normalize(mainPath);
  const old = [stemOf(written), path.posix.join(written, "index")].find(
    (one) => path.posix.basename(one) === path.posix.basename(main),
  );
  return (stem) => {
    const relative = path.posix.relative(path.posix.dirname(`/${main}`), `/${stem}`);
    if (old === undefined || (relative.startsWith("../") && !old.endsWith(main))) return [];
    return path.resolve(root, old, "..", relative + (isCode(written) ? runtimeExtensionOf(written) : ".js"));
  };
}

/** A condition such as `node` had a file of its own, and now gets the one that all others get. */
function findMergedConditions({ before, after }: Comparison): Difference[] {
  if (!hasExports(before)) return [];
  const targetsAfter = subpathsOf(after.manifest.exports);
  const isOwn = (value: unknown, condition: string, loader: string): boolean =>
    LOADERS.every((other) => targetUnder(value, [loader, condition]) !== targetUnder(value, [other]));
  const merged = new Map<string, string[]>();
  for (const [subpath, value] of Object.entries(subpathsOf(before.manifest.exports))) {
    const conditions = keyedStrings(value).flatMap(([keys]) => keys.filter((key) => !meansSameModule(key)));
    for (const condition of new Set(conditions)) {
      const isLost = (loader: string): boolean =>
        isOwn(value, condition, loader) && !isOwn(targetsAfter[subpath], condition, loader);
      if (LOADERS.some(isLost)) cached(merged, condition, () => []).push(JSON.stringify(subpath));
    }
  }
  return [...merged].map(([condition, subpaths]) => ({
    code: "package-changed",
    field: "exports",
    message: `Under \`${condition}\`, ${listSome(subpaths)} had a file of its own, and now gives the same module as without it.`,
    suggestion: "If they should differ, name a source for that condition under `entries` in the config file.",
  }));
}

function findLostBundles({ before, after }: Comparison): Difference[] {
  return ["main", ...BUNDLER_FIELDS, "exports"].flatMap((field): Difference | [] => {
    const kept = stringsIn(after.manifest[field]);
    const lost = keyedStrings(before.manifest[field], [field])
      .filter(([keys, written]) => isBundle(keys.at(-1)!, written) && !kept.includes(written))
      .map(([, written]) => JSON.stringify(written));
    if (lost.length === 0) return [];
    const message = `\`${field}\` named the missing ${listSome([...new Set(lost)])}, and now names a module that is no bundle.`;
    const suggestion = "`build` makes no bundles. If another step makes them, put the paths back.";
    return { code: "stale-manifest", field, message, suggestion };
  });
}

/** Code in the output folder that package.json still names, and that no build of two formats will write again. */
function findLeftOvers({ build, entries, after }: Comparison): Difference[] {
  const outDirs = entries.formats.length > 1 ? outDirsOfSetup(build.setup) : [];
  return ["main", ...BUNDLER_FIELDS, "bin", "exports"].flatMap((field): Difference | [] => {
    const left = keyedStrings(after.manifest[field], [field])
      .filter(([keys, written]) => /\.[cm]?js$/.test(written) && !isBundle(keys.at(-1)!, written))
      .map(([, written]) => written)
      .filter((written) => entries.exists(written) && !entries.isBuilt(written))
      .filter((written) => outDirs.some((outDir) => isInside(outDir, path.resolve(after.root, written))));
    if (left.length === 0) return [];
    const message = `\`${field}\` still names ${listSome([...new Set(left)])}, which no source gives, so this build does not renew it.`;
    const suggestion = "Name its source under `entries` in the config file, unless another step writes it.";
    return { code: "stale-manifest", field, message, suggestion };
  });
}

/** For CommonJS, Node gives `module.exports` as the default import. An ES module has only the default that it exports. */
function findLostDefaults({ build, entries, before, after }: Comparison, name: string, linker: Linker): Difference[] {
  const targetOf = (state: Package, subpath: string, loader: string): unknown =>
    targetUnder(subpathsOf(state.manifest.exports ?? state.manifest.main)[subpath], ["node", loader]);
  const lost = Object.keys(subpathsOf(after.manifest.exports)).filter((subpath) => {
    const [old, now] = [before, after].map((state) => targetOf(state, subpath, "import"));
    if (typeof old !== "string" || typeof now !== "string" || !entries.stemOf(now) || !isCode(now)) return false;
    if (entries.stemOf(old) !== entries.stemOf(old, true)) return false;
    // A file for `import` alone is an ES module, whatever it is called.
    const wasCommonJs = old === targetOf(before, subpath, "require") && (formatByName(old) ?? entries.own) === "cjs";
    const file = path.resolve(after.root, now);
    if (!wasCommonJs || entries.formatOf(file) !== "esm") return false;
    const names = entries.isBuilt(file) ? [...linker.exportsOf(file).names] : [];
    return !(names.join() === "default" && (build.settings.cjsDefault ?? build.unwrapsDefault));
  });
  if (lost.length === 0) return [];
  const imports = lost.map((subpath) => `\`import x from "${name}${subpath.slice(1)}"\``);
  const message = `${listSome(imports)} gave Node's users all of \`module.exports\`. Now it gives the default export, and fails where there is none.`;
  const suggestion = "Release this as a breaking change, or export such an object as the default.";
  return [{ code: "package-changed", field: "exports", message, suggestion }];
}
