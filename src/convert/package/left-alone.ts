// Files that are not converted, although their code would allow it.
import path from "node:path";
import { isInside } from "../../core/paths";
import { stringsIn } from "../../fs/json";
import type { Package } from "../../project/packages";
import { toolsIn } from "../../project/used-tools";
import { PRELOAD_SCRIPTS } from "../../tools/libraries";
import { gather, isGenerated } from "../../tools/table";
import type { RequestFacts } from "../facts";
import { isConverted, isForUsers, keep, linkedModules, type Module } from "../model";
import { usesPackage } from "./folder-types";
import type { Graph } from "./graph";
import { dataFolderOf, type Selection } from "./selection";
import { TEST_NAME } from "./tests";
import { filesLoadedBy, outputsOf } from "./tool-files";
import type { NamedPath } from "./unseen-loaders";

const TEMPLATE_NAME = /(?:^|[._-])(?:template|tpl|fixture)[._-]/i;
const READS = /readFile|createReadStream|copyFile/;
const RUNNER_PACKAGES = gather(({ tests, packages }) => tests && packages);

/** The folders that stay as they are, each with the reason as it follows "because". */
export type LeftFolders = Map<string, string>;

export function leaveAlone(
  graph: Graph,
  packages: Iterable<Package>,
  paths: readonly NamedPath[],
  selection: Selection,
): LeftFolders {
  const { base, isKept } = selection;
  const modules = [...graph.modules.values()];
  const folders = new Map<string, string>();
  const stays = (module: Module, code: string, message: string): void => keep(module, { code, at: 0, message });

  /** Files that share their folder with others stay one by one. */
  function leaveFiles(files: readonly Module[], code: string, message: string, because: string): void {
    if (files.length === 0) return;
    const chosen = new Set(files);
    const mixed = new Set<string>();
    for (const { file } of modules.filter((module) => module.selected && !chosen.has(module)))
      for (let at = path.dirname(file); isInside(base, at) && !mixed.has(at); at = path.dirname(at)) mixed.add(at);
    for (const module of files.filter(({ selected }) => selected)) {
      stays(module, code, message);
      const folder = path.dirname(module.file);
      if (!mixed.has(folder) && folder !== base && folder !== graph.scopeOf(module.file)?.root)
        folders.set(folder, because);
    }
  }

  const isUnused = (module: Module): boolean => module.importers.size === 0 && !module.isEntry && !isRealTest(module);
  for (const module of modules.filter(isUnused)) {
    const folder = dataFolderOf(module.file, base);
    if (folder) folders.set(folder, "it holds fixtures, templates or migrations");
  }
  for (const { holder, modules: named, target, use } of paths) {
    if (named.length === 0 || !isInside(base, target) || target === base) continue;
    const isFolder = named[0]!.file !== target;
    if (use === "preload" && holder.facts.requests.some(({ specifier }) => specifier === PRELOAD_SCRIPTS.package))
      for (const module of isFolder ? [] : named) module.ignoresType = true;
    const isSample = (module: Module): boolean => !isForUsers(module) || holder.hasPublicPath;
    const isClosed = named.every(
      (module) =>
        !module.isEntry &&
        !isTestCode(module) &&
        isSample(module) &&
        [...module.importers].every(({ file }) => isInside(target, file)),
    );
    if (isFolder && isClosed && (holder.isTest || use === "read"))
      folders.set(target, "its files are read by their paths");
  }
  const texts = findTexts(graph, paths, isUnused);
  const filesBy = (wanted: NamedPath["use"]): Module[] =>
    paths.flatMap(({ use, target }) => (use === wanted && graph.modules.get(target)) || []);
  leaveFiles(
    modules.filter(({ file }) => isKept(file)),
    "kept-file",
    "--keep names this file.",
    "--keep names it",
  );
  leaveFiles(texts, "read-as-text", "The project reads this file as text.", "its files are read as text");
  const tools = [...packages].flatMap(({ root }) => toolsIn(graph.fileSystem, root).map((used) => ({ used, root })));
  const outputs = tools.flatMap(({ used, root }) => outputsOf(graph, used, root).filter((one) => !isInside(one, root)));
  const built = [
    ...filesBy("generated"),
    ...modules.filter(
      ({ file, facts }) => facts.saysGenerated || isGenerated(file) || outputs.some((one) => isInside(one, file)),
    ),
  ];
  leaveFiles(built, "built-file", "A build writes this file, and would undo the conversion.", "a build writes it");

  const migrations = tools
    .flatMap(({ used, root }) => filesLoadedBy(graph, used, root))
    .filter(({ what }) => what === "migrations");
  leaveFiles(
    migrations.map(({ module }) => module),
    "kept-file",
    "This is a migration, which is recorded by its name.",
    "it holds migrations",
  );

  for (const module of modules) {
    if (module.importers.size === 0 && usesPageApi(module)) module.ignoresType = true;
    if (module.ignoresType)
      stays(module, "plain-script", `${PRELOAD_SCRIPTS.name} does not run this file as an ES module.`);
  }
  for (const [folder, because] of folders) {
    const inside = modules.filter(({ file }) => isInside(folder, file));
    const isNested = [...folders.keys()].some((other) => other !== folder && isInside(other, folder));
    const isTied = inside.some(
      (module) => usesPackage(module, graph) && !isInside(folder, graph.scopeOf(module.file)!.root),
    );
    if (isNested || isTied || !inside.some(({ selected }) => selected)) folders.delete(folder);
    // A new package.json would be read as one more sample.
    const namers = paths.filter(({ target }) => target === folder).map(({ holder }) => holder);
    const isText =
      namers.length > 0 &&
      namers.every((namer) => onlyReads(namer, graph, /readdir/)) &&
      inside.every(({ importers }) => importers.size === 0);
    for (const module of isNested ? [] : inside) {
      module.ignoresType ||= isText;
      if (!isTied) module.selected = false;
      else if (isConverted(module))
        stays(module, "kept-file", `This file's folder is not converted, because ${because}.`);
    }
  }
  return folders;
}

/** The files that are read as text: those that nothing imports, and those whose text is then run as a script. */
function findTexts(graph: Graph, paths: readonly NamedPath[], isUnused: (module: Module) => boolean): Module[] {
  const runsText = ({ facts, file }: Module): boolean =>
    facts.requests.some(({ specifier }) => /^(?:node:)?vm$/.test(specifier)) && READS.test(textOf(file, graph));
  const texts = [...graph.modules.values()].filter(runsText).flatMap((module) => linkedModules(module, "resolve"));
  for (const { use, holder, target, givenTo, modules } of paths) {
    const [module] = modules;
    if (module?.file !== target) continue;
    // A path may pass through variables and functions on its way to being read.
    const reader = (givenTo && graph.modules.get(graph.load(givenTo, holder.file, "require") ?? "")) || holder;
    if (use ? use !== "read" : !onlyReads(reader, graph)) continue;
    if (isUnused(module) || runsText(reader)) texts.push(module);
    // What is made from a template may take its extension, and a path that is not rewritten would find other text.
    const isFollowed = holder.linked.includes(module);
    const needsName = TEMPLATE_NAME.test(path.basename(target)) || (!isFollowed && !mayBeRun(module, graph));
    module.ignoresType ||= isUnused(module) && needsName;
  }
  return texts;
}

/** Under its old name and the new `"type"`, Node could no longer run it. */
function mayBeRun({ file, hasPublicPath }: Module, graph: Graph): boolean {
  const { bin, scripts, files } = graph.scopeOf(file)?.manifest ?? {};
  const isNamed = stringsIn([bin, scripts]).some((text) => text.includes(path.basename(file, ".js")));
  return isNamed || (hasPublicPath && files !== undefined) || textOf(file, graph).startsWith("#!");
}

function textOf(file: string, { fileSystem }: Graph): string {
  return fileSystem.readText(file) ?? "";
}

function isTestCode({ facts, shape }: Module): boolean {
  const testsSomething = ({ specifier }: RequestFacts): boolean =>
    /^(?:node:)?(?:test|assert)\b/.test(specifier) || RUNNER_PACKAGES.includes(specifier);
  return facts.test.isTest || (shape === "none" && facts.requests.some(testsSomething));
}

/** A runner's fixtures look like tests, and a runner's pattern may take in what is no test. */
function isRealTest(module: Module): boolean {
  return isTestCode(module) && (module.testPatterns.length > 0 || TEST_NAME.test(module.file));
}

/** Whether the file reads files, and has no way to run one. */
function onlyReads({ file, facts }: Module, graph: Graph, needs = /^/): boolean {
  const text = textOf(file, graph);
  const reads = READS.test(text) && needs.test(text);
  return reads && facts.computed.length === 0 && !/child_process|worker_threads|cluster|\bimport\(/.test(text);
}

function usesPageApi({ facts }: Module): boolean {
  return facts.requests.some(
    ({ specifier, uses }) =>
      specifier === PRELOAD_SCRIPTS.package && uses.some(({ name }) => PRELOAD_SCRIPTS.names.has(name!)),
  );
}
