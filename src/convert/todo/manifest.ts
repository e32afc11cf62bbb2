// Checks for what a package's new `"type"` changes besides the converted files.
import type { Problem } from "../../core/diagnostics";
import { isInside, posixRelative } from "../../core/paths";
import { count } from "../../core/words";
import { isRecord } from "../../core/validate";
import { stringsIn } from "../../fs/json";
import { rangeHas, rangeWith } from "../../node/features";
import type { Package } from "../../project/packages";
import { isPublished } from "../../project/published";
import { COMMONJS_BUILD } from "../../tools/require-hooks";
import type { Module } from "../model";
import type { Project } from "../package/project";

/** A package in which something is converted. */
export interface ConvertedPackage extends Package {
  project: Project;
  modules: Module[];
  /** The converted files. */
  texts: string[];
  changesType: boolean;
}

/** `file` is absolute, or starts at the package's folder. */
export type TodoItem = Problem & { file: string };

export const MANIFEST = "package.json";

/** "This file", or "This file, like 2 more files,". */
export function thisFile({ length }: readonly Module[]): string {
  return length > 1 ? `This file, like ${count(length - 1, "more file")},` : "This file";
}

/** What is built, or ignored by git, is not converted, but comes under the new `"type"` too. */
export function checkBuilds({ manifest, root, project: { graph }, changesType }: ConvertedPackage): TodoItem[] {
  const { main, exports, bin, browser, scripts } = manifest;
  const isUnseen = (target: string): boolean =>
    /^[^*]*(?:\.js|\/[^./]+)$/.test(target) && !graph.modules.has(graph.fileNamed(root, target) ?? "");
  // `npm init` writes this `main`, whether or not there is such a file.
  const isIdle = main === "index.js" && ![...graph.fileSystem.list(root)!.keys()].some((name) => /^index\./.test(name));
  const entries = new Set(
    stringsIn([isIdle ? [] : main, exports, bin, isRecord(browser) ? [] : browser])
      .filter(isUnseen)
      .map((target) => target.replace(/^\.\//, "")),
  );
  const builds = Object.entries(isRecord(scripts) ? scripts : {}).filter(([, run]) => COMMONJS_BUILD.test(String(run)));
  const what = [...entries, ...builds.map(([name]) => `the output of "${name}"`)];
  const message = `Built .js files are now read as ES modules: ${what.join(", ")}.`;
  const suggestion =
    'Build ES modules there, name the files .cjs, or give their folder a package.json with "type": "commonjs".';
  return changesType && what.length > 0 ? [{ code: "todo-build", file: MANIFEST, message, suggestion }] : [];
}

/** Files with `import` that a compiler made CommonJS of, and that Node now loads as they are. */
export function checkCompiledSources({ modules, changesType, project: { graph } }: ConvertedPackage): TodoItem[] {
  const fails = ({ file, facts, selected }: Module): boolean =>
    facts.syntax === "module" &&
    !selected &&
    file.endsWith(".js") &&
    facts.links.some(
      (link) => link.kind === "import" && graph.fileOfLink(link, file) && !graph.load(link.specifier, file, "import"),
    );
  const failing = changesType ? modules.filter(fails) : [];
  const message = `${thisFile(failing)} has imports that only a compiler or bundler can follow.`;
  const suggestion = "If Node is to load it, run `respecify fix` on it.";
  return failing.slice(0, 1).map(({ file }) => ({ code: "todo-specifiers", file, message, suggestion }));
}

/** Code that takes every entry of a folder for a sample or a migration will now find a package.json there too. */
export function checkListedFolders({
  project: { paths, commonJsFolders, sources },
  modules,
  root,
}: ConvertedPackage): TodoItem[] {
  const takesAll = ({ file }: Module): boolean => !/extname|endsWith/.test(sources.read(file).text);
  const listings = paths.filter(
    ({ target, pattern, holder }) =>
      commonJsFolders.has(target) && !pattern.includes("*") && modules.includes(holder) && takesAll(holder),
  );
  const names = [...new Set(listings.map(({ target }) => `${posixRelative(root, target)}/`))].join(", ");
  const message = `There is a new package.json in ${names}, whose path this code uses.`;
  const suggestion = "If it takes every file there, make it skip that one.";
  return listings.slice(0, 1).map(({ holder: { file } }) => ({ code: "todo-listing", file, message, suggestion }));
}

/** A folder that git ignores has its new package.json only on this machine. */
export function checkIgnoredFolders({
  project: { commonJsFolders, files },
  modules,
  root,
}: ConvertedPackage): TodoItem[] {
  return [...commonJsFolders]
    .filter(
      (folder) => modules.some(({ file }) => isInside(folder, file)) && !files.some((file) => isInside(folder, file)),
    )
    .map((folder) => ({
      code: "todo-build",
      file: `${folder}/${MANIFEST}`,
      message: `This keeps ${posixRelative(root, folder)}/ CommonJS, but git ignores that folder.`,
      suggestion: "Make whatever fills the folder write this file too.",
    }));
}

export function checkEngines(converted: ConvertedPackage): TodoItem[] {
  const { engines } = converted.manifest;
  const range = isRecord(engines) && typeof engines.node === "string" ? engines.node : undefined;
  if (range === undefined ? !isPublished(converted) : rangeHas("requireModule", range)) return [];
  const message = range === undefined ? "There is no `engines` field." : `\`engines.node\` is "${range}".`;
  const suggestion = `The converted files need "${rangeWith("requireModule")}".`;
  return [{ code: "todo-engines", file: MANIFEST, message, suggestion }];
}
