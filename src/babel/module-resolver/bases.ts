import path from "node:path";
import { ancestors } from "../../core/paths";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { readManifest } from "../../project/packages";

const BABEL_CONFIG = /^(?:\.babelrc(?:\.(?:[cm]?js|cts|json))?|babel\.config\.(?:[cm]?[jt]s|json))$/;

/** The folders from which `root` and `alias` may start for a file, by the option `cwd`. */
export function basesFor(
  fileSystem: FileSystem,
  cwd: string | null | undefined,
  usual: readonly string[],
  importer: string,
): readonly string[] {
  if (!cwd) return usual;
  if (cwd !== "babelrc" && cwd !== "packagejson") return usual.map((base) => path.resolve(base, cwd));
  for (const folder of ancestors(path.dirname(importer))) {
    const names = [...(fileSystem.list(folder)?.keys() ?? [])];
    const isHere =
      cwd === "packagejson"
        ? names.includes("package.json")
        : names.some((name) => BABEL_CONFIG.test(name)) || readManifest(fileSystem, folder)?.babel;
    if (isHere) return [folder];
  }
  return usual;
}

/** The first of the bases from which most of a path exists. */
export function chooseBase(fileSystem: FileSystem, bases: readonly string[], target: string): string {
  if (bases.length === 1) return bases[0]!;
  const missing = bases.map((base) =>
    [...ancestors(path.resolve(base, target))].findIndex((place) => kindOf(fileSystem, place)),
  );
  return bases[missing.indexOf(Math.min(...missing))]!;
}
