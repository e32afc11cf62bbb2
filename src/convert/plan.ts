import type { Diagnostic } from "../core/diagnostics";
import { isInside } from "../core/paths";
import { createMatcher } from "../files/matcher";
import type { Plan } from "../files/plan";
import { createLinker } from "../link/linker";
import { isConverted, type Module } from "./model";
import type { Settings } from "./options";
import { operationsOf, viewOf, type PlannedFiles } from "./package/draft";
import type { FileAccess } from "./package/file-access";
import { keepSplitFolders } from "./package/split-folders";
import { followMentions } from "./package/mentions";
import { decideProject, type Project } from "./package/project";
import { checkOutDir, select } from "./package/selection";
import { createSources } from "./package/sources";
import { printerOf, writeDraft } from "./package/write-draft";
import { describeFolders } from "./package/folder-notes";
import { outcomeOf, type ToEsmCounts } from "./report";
import { findLostNames, recordSurface, type Surface } from "./surface/compare";
import { listNamesForNode, mendConverted, warnOfChanges, warnOfLostNames, type Mends } from "./surface/losses";
import { findTodo, todoOfLists } from "./todo/find-todo";

export interface ConversionPlan extends Plan {
  /** Each file of code or package.json that the plan writes, with its text. */
  files: { fileName: string; text: string }[];
  /** How each selected file ended. */
  outcomes: Map<string, keyof ToEsmCounts>;
  /** What the user has to do next. */
  todo: Diagnostic[];
}

export function planConversion(access: FileAccess, settings: Settings): ConversionPlan {
  const selection = select(access, settings);
  checkOutDir(access, settings, selection);
  const sources = createSources(access);
  const mends: Mends = { missedNames: new Map(), kept: new Map(), folders: new Set() };
  let surface: Surface | undefined;

  // Most projects lose nothing, and take one round. A file that loses names gets them back, or else is kept.
  for (;;) {
    const project = decideProject(access, sources, selection, settings, mends);
    if (keepSplitFolders(project, mends)) continue;
    const modules = [...project.graph.modules.values()];
    const { draft, diagnostics } = writeDraft(project, followMentions(project, access, settings), settings);
    surface ??= recordSurface(
      project.graph.linker,
      modules.filter((module) => !isLeft(module, project)),
    );
    const losses = findLosses(project, draft, surface);
    const mendable = losses.filter(([module]) => isConverted(module));
    for (const [module, names] of mendable) mendConverted(module, names, mends);
    if (mendable.length > 0) continue;

    const { warnings, todo } = findTodo(project, draft, settings.assumeStrict);
    return {
      diagnostics: [
        ...project.diagnostics,
        ...warnOfIdleKeeps(modules, settings),
        ...diagnostics,
        ...losses.flatMap(([module, names]) => mendCommonJs(module, names, project, draft)),
        ...modules.flatMap((module) => warnOfChanges(module, project.graph, project.destinations)),
        ...warnings,
        ...(draft.size > 0 ? describeFolders(project, settings.cwd) : []),
      ],
      operations: operationsOf(draft, access, project, settings.overwrite),
      files: [...draft].flatMap(([fileName, { text }]) => (text === undefined ? [] : { fileName, text })),
      outcomes: new Map(modules.filter(({ selected }) => selected).map((module) => [module.file, outcomeOf(module)])),
      todo: [...todoOfLists(diagnostics), ...todo],
    };
  }
}

/** A mistyped `--keep` would convert the very file that it was to protect. After a run, that file is `.cjs`. */
function warnOfIdleKeeps(modules: readonly Module[], { keep, cwd }: Settings): Diagnostic[] {
  return keep.flatMap((pattern): Diagnostic | [] => {
    const matches = createMatcher(pattern, cwd);
    const isUsed = modules.some(({ file }) => matches(file) || matches(file.replace(/\.cjs$/, ".js")));
    const suggestion = "Its paths start at the working directory.";
    return isUsed
      ? []
      : { code: "kept-file", severity: "warning", message: `--keep "${pattern}" matches no file.`, suggestion };
  });
}

/** Such a file keeps its text, unless something imports it by names that it would lose. */
function isLeft({ file, importers, ignoresType }: Module, { leftFolders }: Project): boolean {
  return importers.size === 0 && (ignoresType || [...leftFolders.keys()].some((folder) => isInside(folder, file)));
}

function findLosses({ graph, destinations }: Project, draft: PlannedFiles, surface: Surface): [Module, string[]][] {
  const linker = createLinker(viewOf(draft, graph.fileSystem));
  return [...graph.modules.values()]
    .map((module): [Module, string[]] => [
      module,
      findLostNames(linker, surface, module, destinations.destinationOf(module.file)),
    ])
    .filter(([, names]) => names.length > 0);
}

/** Returns a warning if the file is not ours to edit. */
function mendCommonJs(module: Module, names: string[], project: Project, draft: PlannedFiles): Diagnostic[] {
  const { file } = module;
  if (!project.files.includes(file)) return [warnOfLostNames(module, names)];
  const destination = project.destinations.destinationOf(file);
  const text = draft.get(destination)?.text ?? project.sources.read(file).text;
  draft.set(destination, { from: file, text: listNamesForNode(text, names, printerOf(module, project)) });
  return [];
}
