// The `files` of package.json, so that npm packs the output, and the rest as before.
import path from "node:path";
import { isCode, isDeclaration } from "../../core/extensions";
import { ancestors, isInside, nameOf, posixRelative } from "../../core/paths";
import { followRenames } from "../../formats/manifest-renames";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { isTestFile } from "../../project/builds";
import type { Package } from "../../project/packages";
import { createPackTest, listPacked } from "../../project/published";
import { isTsconfig } from "../../project/tsconfig";
import { toolsOfConfig } from "../../tools/table";
import type { Build } from "../build";
import { outDirsOfSetup } from "../setup";
import type { Entries } from "./entries";

export interface PackedOutput {
  /** The disk before the build, with the files as the compiler named them. */
  before: FileSystem;
  after: FileSystem;
  files: readonly string[];
  /** The files that the entry points lead to. */
  needed(): readonly string[];
}

/** The new `files`, if it has to change. */
export function proposeFiles(
  build: Build,
  entries: Entries,
  scope: Package,
  output: PackedOutput,
): string[] | undefined {
  const { root, manifest } = scope;
  // What an exception or .npmignore leaves out is left out on purpose.
  if (manifest.private === true || (!manifest.files && kindOf(output.after, path.join(root, ".npmignore"))))
    return undefined;
  const listed = manifest.files ? stringsIn(manifest.files) : undefined;
  const followed = listed && followList(entries, output.before, "files", listed);
  const isPacked = createPackTest(output.after, { root, manifest: { files: followed?.filter(isPositive) } });
  const lacking = output.files.some((file) => !isPacked(file)) ? output.needed().filter((file) => !isPacked(file)) : [];
  const missing = outDirsOfSetup(build.setup)
    .flatMap((outDir) => {
      const inside = lacking.filter((file) => isInside(outDir, file));
      // The whole folder would let in what a list of single files leaves out.
      return inside.every((file) => path.basename(file) === "package.json") ? inside : outDir;
    })
    .map((entry) => posixRelative(root, entry));
  if (!followed) return missing.length > 0 ? newList(build, scope, output) : undefined;
  // Before the exceptions, which must come later to count.
  const at = followed.findIndex((item) => !isPositive(item));
  const files = followed.toSpliced(at === -1 ? followed.length : at, 0, ...missing);
  return files.join() === listed!.join() ? undefined : files;
}

/** A glob may match files that are not built yet, so it stays beside its new forms. */
export function followList(entries: Entries, before: FileSystem, field: string, items: readonly string[]): string[] {
  const followed = items.flatMap((item) => {
    const [, sign = "", value = ""] = /^(!?\/?)(.*)/s.exec(item)!;
    // In `files`, a bare `*.js` takes in only the top folder, but excludes at any depth.
    const start = field === "files" && sign !== "!" && !value.startsWith("./") ? "./" : "";
    const values = followRenames(before, entries.root, { field, value: start + value }, entries.renames);
    const written = values?.map((one) => one.slice(start.length)) ?? [value];
    return [...(/[*{]/.test(value) ? [value] : []), ...written].map((one) => sign + one);
  });
  // Each keeps its place, since the order of the exceptions matters.
  return [...new Set(followed)].every((item) => items.includes(item)) && items.every((item) => followed.includes(item))
    ? [...items]
    : [...new Set(followed)];
}

export function isPositive(item: string): boolean {
  return !item.startsWith("!");
}

/** Without `files`, npm leaves out the output that git ignores. A list keeps all else that users may need. */
function newList(build: Build, scope: Package, { after, needed }: PackedOutput): string[] {
  const { root } = scope;
  const outDirs = outDirsOfSetup(build.setup);
  const isOutput = (file: string): boolean => outDirs.some((outDir) => isInside(outDir, file));
  const topOf = (file: string): string => posixRelative(root, file).split("/")[0]!;
  const isAlwaysPacked = createPackTest(after, { root, manifest: { files: [] } });
  const packed = listPacked(after, scope);
  const kept = packed.filter((file) => !isAlwaysPacked(file) && !isForDevelopers(build, root, file));
  const others = [...kept, ...needed()].filter((file) => !isOutput(file));
  const files = [...new Set([...outDirs.map((outDir) => posixRelative(root, outDir)), ...others.map(topOf)])];

  // With a list, the root's .gitignore no longer counts.
  const wasPacked = createPackTest(after, scope);
  const exceptions = listPacked(after, { root, manifest: { files } })
    .filter((file) => !wasPacked(file) && !isOutput(file) && !needed().includes(file))
    .map((file) =>
      [...ancestors(file)].findLast((entry) => isInside(root, entry) && !wasPacked(entry, entry !== file))!,
    )
    .map((entry) => `!${posixRelative(root, entry)}`);
  return [...files, ...new Set(exceptions)];
}

/** Sources, tests, hidden files and the settings of tools. An asset among the sources counts if the output names their folder. */
export function isForDevelopers({ rootDir, inputs, emitted }: Build, root: string, file: string): boolean {
  const name = posixRelative(root, file);
  if (/^\./.test(name) || isTestFile(root, file) || isTsconfig(file) || toolsOfConfig(file).length > 0) return true;
  if (isCode(file) && (inputs.includes(file) || (rootDir !== root && isInside(rootDir, file)))) return true;
  const folder = nameOf(rootDir);
  const namesSources = ([output, bytes]: [string, Buffer]): boolean =>
    isCode(output) &&
    !isDeclaration(output) &&
    [`../${folder}`, `"${folder}"`, `'${folder}'`].some((text) => bytes.includes(text));
  return rootDir !== root && isInside(rootDir, file) && ![...emitted].some(namesSources);
}
