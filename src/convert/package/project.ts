// Reads a project, and makes every decision on it.
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { isCode, isDeclaration } from "../../core/extensions";
import { isInside } from "../../core/paths";
import type { Package } from "../../project/packages";
import { isGenerated } from "../../tools/table";
import { commonStyle, type Style } from "../analyse/style";
import { decide } from "../decide/decide";
import { findEntryTypes, type EntryTypes } from "../declarations/entry-types";
import { pairDeclarations } from "../declarations/pairs";
import { keep, type Module } from "../model";
import type { Settings } from "../options";
import type { Mends } from "../surface/losses";
import { noteBrowserFiles, notePublicFiles } from "../surface/public-files";
import { createDestinations, type Destinations } from "./destinations";
import type { FileAccess } from "./file-access";
import { chooseFolderTypes, type FolderTypes } from "./folder-types";
import { leaveAlone, type LeftFolders } from "./left-alone";
import { noteUnreadableSyntax } from "./syntax";
import { findNamedPaths, noteUnseenLoaders, type NamedPath } from "./unseen-loaders";
import { createGraph, type Graph } from "./graph";
import { freeMockNames, noteRunners } from "./runner";
import { chooseCommonJsFolders, dropIdleFolders } from "./module-folders";
import { noteReach } from "./reach";
import { dataFolderOf, isBrowserScript, listNeighbours, noteToolFiles, type Selection } from "./selection";
import type { Sources } from "./sources";
import { keepTestNames, noteTests } from "./tests";

export interface Project extends FolderTypes {
  graph: Graph;
  sources: Sources;
  selection: Selection;
  /** Nothing for a conversion in place. */
  outDir: string | undefined;
  /** All that is converted, copied, or may mention what is. */
  files: string[];
  /** By their folders. */
  packages: Map<string, Package>;
  /** The module that each declaration file describes. */
  described: Map<string, Module>;
  entryTypes: Map<string, EntryTypes[]>;
  leftFolders: LeftFolders;
  paths: NamedPath[];
  destinations: Destinations;
  style: Style;
  diagnostics: Diagnostic[];
}

export function decideProject(
  access: FileAccess,
  sources: Sources,
  selection: Selection,
  settings: Settings,
  mends: Mends,
): Project {
  const { base, candidates, home, isKept } = selection;
  const outDir = settings.outDir === base ? undefined : settings.outDir;
  const graph = createGraph({
    fileSystem: access.fileSystem,
    sources,
    // `--keep` also reaches a file that git ignores.
    isSelected: (file) =>
      candidates.has(file) || (outDir === undefined && isKept(file) && file.endsWith(".js") && isInside(base, file)),
    mayNotParse: (file) => isKept(file) || dataFolderOf(file, base) !== undefined,
  });
  const neighbours = outDir === undefined ? listNeighbours(access, graph, selection) : [];
  const files = new Set([...selection.files, ...neighbours]);
  const code = [...new Set([...candidates, ...selection.files.filter(isCode), ...neighbours])];
  const diagnostics = loadModules(
    graph,
    sources,
    // A package manager's committed bundle is a program of its own, and takes long to read.
    code.filter((file) => !isDeclaration(file) && (candidates.has(file) || !isGenerated(file))),
    candidates,
    settings,
  );

  const modules = [...graph.modules.values()];
  for (const module of modules) {
    module.selected &&= !isBrowserScript(module);
    if (module.selected) files.add(module.file);
    module.missedNames = new Set(mends.missedNames.get(module.file));
    if (mends.kept.has(module.file)) keep(module, mends.kept.get(module.file)!);
  }
  const packages = new Map(
    modules.map(({ file }) => graph.scopeOf(file)).flatMap((found) => (found ? [[found.root, found]] : [])),
  );
  noteTests(graph, packages.values());
  for (const found of packages.values()) {
    notePublicFiles(graph, found, settings.app);
    noteBrowserFiles(graph, found);
    // The output is no part of a package that stays behind.
    if (outDir === undefined || isInside(base, found.root)) continue;
    for (const module of modules) module.hasPublicPath &&= graph.scopeOf(module.file)?.root !== found.root;
  }
  noteToolFiles(graph, home);
  noteRunners(graph, candidates);
  noteUnreadableSyntax(graph, packages.values());
  if (settings.importAttributes !== true) for (const module of modules) module.unreadable.delete("import-attributes");
  const paths = findNamedPaths(graph, home);
  const leftFolders = leaveAlone(graph, packages.values(), paths, selection);
  noteUnseenLoaders(graph, packages.values(), paths, selection);
  const types = chooseFolderTypes(access, graph, selection, leftFolders, outDir);
  keepTestNames(modules);
  noteReach(graph);
  freeMockNames(graph);
  decide(modules, { ...settings, visibleIn: graph.visibleIn, isSingleFile: false });

  const described = pairDeclarations(graph, packages.values());
  if (outDir === undefined) dropIdleFolders(graph, types);
  for (const folder of chooseCommonJsFolders(graph, described, mends.folders)) types.commonJsFolders.add(folder);
  const destinations = createDestinations(graph, described, outDir === undefined ? undefined : { base, outDir, files });
  // Such as the snapshots of a renamed test.
  for (const file of outDir === undefined ? destinations.renames.keys() : []) files.add(file);
  const style = commonStyle(modules.filter(({ selected }) => selected).map(({ facts }) => facts.style));
  return {
    graph,
    sources,
    selection,
    outDir,
    files: [...files],
    packages,
    described,
    ...types,
    entryTypes: findEntryTypes(graph, outDir === undefined ? packages.values() : [], described),
    leftFolders,
    paths,
    destinations,
    style,
    diagnostics,
  };
}

/** A file that was asked for and cannot be read stops the run, since a new `"type"` could break it unseen. */
function loadModules(
  graph: Graph,
  sources: Sources,
  files: readonly string[],
  candidates: ReadonlySet<string>,
  { onProgress }: Settings,
): Diagnostic[] {
  const refusals: Diagnostic[] = [];
  const warnings: Diagnostic[] = [];
  for (const [done, file] of files.entries()) {
    onProgress?.({ phase: "analysing", done, total: files.length });
    if (graph.add(file)) continue;
    const [reason] = (sources.factsOf(file) as RespecifyError).diagnostics;
    if (candidates.has(file)) refusals.push(reason!);
    else
      warnings.push({
        ...reason!,
        severity: "warning",
        suggestion: "What it says of the converted files is not updated.",
      });
  }
  if (refusals.length > 0) throw new RespecifyError(refusals);
  graph.link();
  return warnings;
}
