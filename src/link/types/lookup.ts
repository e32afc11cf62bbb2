// Which declaration TypeScript finds, under `node16` and `nodenext`.
import path from "node:path";
import { declarationExtensionOf, isCode, isTypeScript, withExtension } from "../../core/extensions";
import type { Loader } from "../../core/sites";
import { isRecord } from "../../core/validate";
import { starPattern } from "../../core/words";
import { kindOf, remembered, type FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { matchAlias, type Alias } from "../../project/aliases";
import { keyedStrings, keyOfSubpath } from "../../project/entries";
import { hasExports, readManifest, subpathsOf, type Package } from "../../project/packages";

/** The types for an absolute path. As in Node, only `require` may leave out the extension or name a folder. */
export function findTypes(fileSystem: FileSystem, named: string, loader: Loader): string | undefined {
  if (loader === "import") return findExactly(fileSystem, named);
  const manifest = fileSystem.list(named) && readManifest(fileSystem, named);
  return findLoosely(fileSystem, named, manifest && { root: named, manifest });
}

const findExactly = remembered((fileSystem, named): string | undefined => {
  const declaration = declarationExtensionOf(named);
  const { dir, name, ext } = path.parse(named);
  // `./a.d.js` and `./a.ts` both mean `a.d.ts`, and `./a.css` means `a.d.css.ts`.
  const candidates = isCode(named)
    ? [declaration.slice(2), ...(declaration === ".d.ts" ? [".tsx"] : []), declaration].map((extension) =>
        withExtension(named, extension),
      )
    : ext
      ? [path.join(dir, `${name}.d${ext}.ts`)]
      : [];
  return [...(isTypeScript(named) ? [named] : []), ...candidates].find((file) => kindOf(fileSystem, file) === "file");
});

function findLoosely(fileSystem: FileSystem, named: string, folder?: Package): string | undefined {
  return (
    findExactly(fileSystem, named) ??
    findExactly(fileSystem, `${named}.js`) ??
    (folder ? findMainTypes(fileSystem, folder) : findExactly(fileSystem, path.join(named, "index.js")))
  );
}

function findMainTypes(fileSystem: FileSystem, scope: Package): string | undefined {
  const { typings, types, main } = scope.manifest;
  const [entry = "index"] = [typings, types, main].filter((field) => typeof field === "string" && field !== "");
  return [...redirectsOf(scope, path.posix.normalize(entry as string)), "index"]
    .map((place) => path.resolve(scope.root, place))
    .map((named) => (named === scope.root ? undefined : findLoosely(fileSystem, named)))
    .find(Boolean);
}

/** Where `typesVersions` sends a path in the package. */
export function redirectsOf({ manifest: { typesVersions } }: Package, subpath: string): string[] {
  const paths = Object.entries(isRecord(typesVersions) ? typesVersions : {}).find(([range]) => isOpenRange(range))?.[1];
  const aliases = Object.entries(isRecord(paths) ? paths : {}).map(([pattern, targets]): Alias => ({
    pattern,
    targets: stringsIn(targets),
    origin: "paths",
  }));
  return matchAlias(aliases, subpath)?.targets ?? [subpath];
}

/** Whether the newest TypeScript is within a range. */
function isOpenRange(range: string): boolean {
  return /^\s*[*>][^<]*$/.test(range);
}

/** The types that a user gets for `.` or another subpath that `exports` lists. */
export function findExportedTypes(
  fileSystem: FileSystem,
  scope: Package,
  subpath: string,
  conditions: readonly string[],
): string | undefined {
  if (!hasExports(scope)) return findMainTypes(fileSystem, scope);
  const subpaths = subpathsOf(scope.manifest.exports);
  const key = keyOfSubpath(subpaths, subpath)!;
  const star = key === subpath ? "*" : starPattern(key).exec(subpath)![1]!;
  const applies = (condition: string): boolean =>
    ["default", "types", ...conditions].includes(condition) ||
    (condition.startsWith("types@") && isOpenRange(condition.slice("types@".length)));
  // Unlike Node, TypeScript goes on to the next condition if a target has no types.
  return keyedStrings(subpaths[key])
    .filter(([keys]) => keys.every(applies))
    .map(([, target]) => findExactly(fileSystem, path.resolve(scope.root, target.split("*").join(star))))
    .find(Boolean);
}
