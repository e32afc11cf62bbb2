import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { encode } from "../core/encoding";
import { RespecifyError } from "../core/error";
import { isCode, isDeclaration } from "../core/extensions";
import { quoteLiteral } from "../core/literals";
import { isInside } from "../core/paths";
import { encodeUrlPath } from "../core/specifiers";
import type { Operation, Plan } from "../files/plan";
import { kindOf } from "../resolve/file-system";
import { isInModulePackage } from "../resolve/packages";
import { applyEdits } from "../edit/splice";
import { decide } from "./decide/decide";
import { convertText } from "./edit/convert";
import { isConverted, type Module } from "./model";
import type { Settings } from "./options";
import { isDeepEntry, noteEntries } from "./package/entries";
import { createGraph, type Graph } from "./package/graph";
import { createDestinations } from "./package/destinations";
import { NEW_MANIFEST, updateManifest } from "./package/manifest";
import { chooseModuleFolders } from "./package/module-folders";
import { noteReach } from "./package/reach";
import { createReferences } from "./package/references";
import { isBrowserScript, keepConfigFiles, listNeighbours, select } from "./package/selection";
import { createSources, type Sources } from "./package/sources";
import { createSpeller } from "./package/speller";
import type { FileAccess } from "./package/file-access";
import { diagnosticsOf, outcomeOf, type ToEsmCounts } from "./report";

export interface ConversionPlan extends Plan {
  /** Each file of code or package.json that the plan writes, with its text. */
  files: { fileName: string; text: string }[];
  /** How each selected file ended. */
  outcomes: Map<string, keyof ToEsmCounts>;
}

export function planConversion(access: FileAccess, settings: Settings): ConversionPlan {
  const { fileSystem } = access;
  const selection = select(access, settings);
  const outDir = settings.outDir === selection.base ? undefined : settings.outDir;
  const sources = createSources(access);
  const graph = createGraph({ fileSystem, sources, isSelected: (file) => selection.candidates.has(file) });
  const neighbours = outDir === undefined ? listNeighbours(access, graph, selection) : [];
  const files = [...new Set([...selection.files, ...neighbours])];
  const code = [...new Set([...selection.candidates, ...selection.files.filter(isCode), ...neighbours])].filter(
    (file) => !isDeclaration(file),
  );
  const diagnostics = loadModules(graph, sources, code, selection.candidates, settings);

  const modules = [...graph.modules.values()];
  for (const module of modules) module.selected &&= !isBrowserScript(module);
  const packages = new Map(
    modules.map(({ file }) => graph.scopeOf(file)).flatMap((found) => (found ? [[found.root, found]] : [])),
  );
  for (const found of packages.values()) noteEntries(graph, found);
  const moduleFolders = chooseModuleFolders(access, graph, selection, outDir);
  keepConfigFiles(graph, selection.home);
  noteReach(graph);
  decide(modules, { visibleIn: graph.visibleIn, isSingleFile: false });

  const written = new Set(files);
  const destinations = createDestinations(
    graph,
    outDir === undefined ? undefined : { base: selection.base, outDir, files: written },
  );
  const speller = createSpeller(graph, destinations, settings);
  const references = createReferences(graph, destinations, speller);
  const plan: ConversionPlan = { operations: [], diagnostics, files: [], outcomes: new Map() };

  /** Adds the step that gives `file` this content, from the file `from` if there is one. */
  function write(file: string, text: string | undefined, from?: string): void {
    const source = from !== undefined && text !== undefined ? sources.read(from) : undefined;
    if (file === from && (text === undefined || text === source!.text)) return;
    const after = text === undefined ? undefined : source ? encode(text, source.encoding, from) : Buffer.from(text);
    if (text !== undefined) plan.files.push({ fileName: file, text });
    const isThere = outDir !== undefined && kindOf(fileSystem, file) === "file";
    if (isThere && access.read(file).bytes.equals(after ?? access.read(from!).bytes)) return;
    const overwrite = settings.overwrite && isThere && !written.has(file);
    if (isThere && !overwrite) {
      const suggestion = written.has(file) ? "Choose another output folder." : "Remove it, or pass --overwrite.";
      throw new RespecifyError({
        code: "collision",
        file,
        message: "The output folder has another file of that name.",
        suggestion,
      });
    }
    let operation: Operation;
    if (from === undefined) operation = { type: "create", file, after: after!, overwrite };
    else if (from === file) operation = { type: "edit", file, before: source!.bytes, after: after! };
    else
      operation = { type: outDir === undefined ? "move" : "copy", from, file, before: source?.bytes, after, overwrite };
    plan.operations.push(operation);
  }

  function textOfModule(module: Module, destination: string): string {
    const { text } = sources.read(module.file);
    const linkEdits = references.inModule(module, text);
    if (module.selected) {
      plan.outcomes.set(module.file, outcomeOf(module));
      diagnostics.push(...diagnosticsOf(module, text, destination));
    }
    if (!isConverted(module)) return applyEdits(text, linkEdits);
    const analysis = sources.takeAnalysis(module.file);
    return convertText({ module, analysis, spelling: speller.spellingOf(module), destination, linkEdits });
  }

  const manifests = new Set([...moduleFolders, ...packages.keys()].map((folder) => path.join(folder, "package.json")));
  for (const [done, file] of files.entries()) {
    settings.onProgress?.({ phase: "converting", done, total: files.length });
    const module = graph.modules.get(file);
    const destination = destinations.destinationOf(file);
    if (module) {
      write(destination, textOfModule(module, destination), file);
      if (module.kept && destinations.renames.has(file) && (module.pinned || isDeepEntry(graph, module)))
        write(destinations.relocate(file), standInFor(destination));
    } else if (isDeclaration(file)) {
      const { text } = sources.read(file);
      const isInChangedFolder = [...moduleFolders].some((folder) => isInside(folder, file));
      write(
        destination,
        applyEdits(text, references.inDeclaration(file, text, references.describesModule(file, isInChangedFolder))),
        file,
      );
    } else if (!manifests.has(file)) {
      write(destination, undefined, file);
    }
  }
  for (const file of manifests) {
    const root = path.dirname(file);
    if (outDir !== undefined && !isInside(selection.base, root)) continue;
    if (!packages.has(root)) write(destinations.relocate(file), NEW_MANIFEST);
    else
      write(
        destinations.relocate(file),
        updateManifest(sources.read(file).text, root, moduleFolders.has(root), graph, destinations),
        file,
      );
  }
  if (outDir === undefined) diagnostics.push(...warnOfTypeScript(modules, graph));
  settings.onProgress?.({ phase: "converting", done: files.length, total: files.length });
  return plan;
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

/** TypeScript is not converted, but what it is compiled to comes under the new `"type"`. */
function warnOfTypeScript(modules: readonly Module[], graph: Graph): Diagnostic[] {
  const source = modules.find(
    ({ file, inModuleScope }) => /\.tsx?$/.test(file) && inModuleScope && !isInModulePackage(graph.fileSystem, file),
  );
  if (!source) return [];
  const message =
    "TypeScript files are not converted, and a `.js` file that is compiled from one now has to be an ES module.";
  return [
    {
      code: "typescript-sources",
      severity: "warning",
      file: source.file,
      message,
      suggestion: 'Set `"module": "nodenext"` in the tsconfig.',
    },
  ];
}

/** Takes the name of a file that had to become `.cjs`, for those who ask for it by that name. */
function standInFor(file: string): string {
  const specifier = quoteLiteral(`./${encodeUrlPath(path.basename(file))}`, '"');
  return `export * from ${specifier};\nexport { default, default as "module.exports" } from ${specifier};\n`;
}
