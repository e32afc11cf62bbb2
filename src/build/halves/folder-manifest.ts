// The package.json in each format's folder. Node and bundlers read only the nearest, so it repeats what they need.
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { isCode, isDeclaration, withExtension } from "../../core/extensions";
import { isInside, relativePath } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { splitPackageName } from "../../core/specifiers";
import { isRecord } from "../../core/validate";
import { disk } from "../../fs/file-system";
import { readManifest } from "../../project/packages";
import type { Build } from "../build";
import type { Emitted } from "../emitted-tree";
import { formatByName } from "../formats";
import type { Half } from "../layout";
import { foldersOf } from "../setup";

/** Adds it to `files`, which lie in the half's folder. */
export function addFolderManifest({ setup, rootDir, treeOf }: Build, { format, outDir }: Half, files: Emitted): void {
  const { root = setup.folder, manifest = {} } = setup.scope ?? {};
  const file = path.join(outDir, "package.json");

  /** A path of the real package.json, as it is called in this folder. Nothing if the folder has no such file. */
  function localPath(written: string): string | undefined {
    const named = path.resolve(root, written);
    const folder = [...foldersOf(setup), rootDir].find((candidate) => isInside(candidate, named));
    if (folder === undefined) return undefined;
    const place = path.join(outDir, path.relative(folder, named));
    const keepsName = !isCode(place) || (files.has(place) && formatByName(place));
    const local = keepsName ? place : withExtension(place, isDeclaration(place) ? ".d.ts" : ".js");
    return local.includes("*") || files.has(local) ? relativePath(outDir, local) : undefined;
  }

  function localTargets(value: unknown): unknown {
    if (typeof value === "string") return value.startsWith("./") ? localPath(value) : value;
    if (Array.isArray(value)) return value.flatMap((item) => localTargets(item) ?? []);
    if (!isRecord(value)) return value;
    const keyOf = (key: string): string =>
      (value === manifest.browser && key.startsWith("./") && localPath(key)) || key;
    const local = Object.fromEntries(Object.entries(value).map(([key, inner]) => [keyOf(key), localTargets(inner)]));
    // Within one folder, both formats' conditions lead to one file.
    const { import: imported, require: required, ...others } = local;
    if (imported === undefined || !isDeepStrictEqual(imported, required) || "default" in others) return local;
    return Object.keys(others).length === 0 ? imported : { ...others, default: imported };
  }

  const { name, version, sideEffects, browser, imports, exports } = manifest;
  const localGlob = (glob: unknown): unknown =>
    typeof glob !== "string" || !glob.includes("/") || glob.startsWith("**") ? glob : (localPath(glob) ?? []);
  const tree = treeOf(files);
  const code = [...files.keys()].filter(isCode);
  const packages = new Set(
    code.flatMap(tree.sitesOf).map(({ value }) => (value.startsWith("#") ? "#" : splitPackageName(value)[0])),
  );
  const searchesManifest = code.some((one) => /["'`]package\.json["'`]/.test(tree.read(one).text));
  const fields = {
    // `tsc` copies the real one here if a source imports it.
    ...(files.has(file) && { ...manifest, exports: undefined, main: undefined, types: undefined, bin: undefined }),
    ...(exports != null && packages.has(String(name)) && { name, exports: localTargets(exports) }),
    type: format === "esm" ? "module" : "commonjs",
    ...(searchesManifest && { name }),
    version,
    sideEffects: Array.isArray(sideEffects) ? [...new Set(sideEffects.flatMap(localGlob))] : sideEffects,
    browser: isRecord(browser) ? localTargets(browser) : undefined,
    imports: packages.has("#") ? localTargets(imports) : undefined,
  };
  const text = `${JSON.stringify(fields, null, 2)}\n`;
  // One that the user keeps there stays, if it lacks nothing but the version.
  const present = unlessRefused(() => readManifest(disk, outDir));
  const suffices = isDeepStrictEqual(present, JSON.parse(JSON.stringify({ ...fields, version: undefined })));
  files.set(file, Buffer.from(suffices ? disk.readText(file)! : text));
}
