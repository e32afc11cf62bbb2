// Carries out the decisions on a project: the text of every file that changes.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isDeclaration } from "../../core/extensions";
import { isInside } from "../../core/paths";
import { lineEndOf } from "../../core/positions";
import { applyEdits } from "../../edit/splice";
import { kindOf } from "../../fs/file-system";
import { readCommonJsExports } from "../../node/commonjs-exports";
import { styleWith } from "../analyse/style";
import { groupByCause } from "../decide/causes";
import { completeComments } from "../declarations/comments";
import { createDeclarations } from "../declarations/declarations";
import { commonJsTypesOf } from "../declarations/entry-types";
import { convertText } from "../edit/convert";
import { hoistMocks } from "../edit/hoist-mocks";
import { createPrinter, type Printer } from "../edit/printer";
import { isConverted, type Module } from "../model";
import type { Settings } from "../options";
import { diagnosticsOf, withoutRepeats } from "../report";
import type { PlannedFiles } from "./draft";
import { commonJsManifest, newManifest, updateManifest, withModuleType } from "./manifest";
import { mergeEdits, type MentionEdits } from "./mentions";
import type { Project } from "./project";
import { followLinks } from "./references";
import { createSpeller } from "./speller";
import { hasStandIn, standInFor } from "./stand-ins";

export function printerOf({ facts, file }: Module, { style, sources }: Project): Printer {
  return createPrinter(styleWith(facts.style, style), lineEndOf(sources.read(file).text));
}

export function writeDraft(
  project: Project,
  mentions: MentionEdits,
  settings: Settings,
): { draft: PlannedFiles; diagnostics: Diagnostic[] } {
  const files = [...new Set([...project.files, ...mentions.edits.keys()])];
  const { graph, sources, destinations, packages, moduleFolders, commonJsFolders, style } = project;
  const { renames, relocate, destinationOf } = destinations;
  const speller = createSpeller(graph, destinations, settings);
  const declarations = createDeclarations(project, speller);
  const causes = groupByCause([...graph.modules.values()]);
  const draft: PlannedFiles = new Map();
  const diagnostics = [...mentions.diagnostics];

  function write(file: string, text: string | undefined, from?: string): void {
    if (file !== from || (text !== undefined && text !== sources.read(from).text)) draft.set(file, { text, from });
  }

  function writeModule(module: Module, destination: string): void {
    const { file, facts } = module;
    const { text } = sources.read(file);
    const linkEdits = mergeEdits(
      followLinks(module, text, project, speller),
      mentions.edits.get(file),
      facts.requests.map(({ literal }) => literal),
    );
    if (module.selected)
      diagnostics.push(...diagnosticsOf(module, text, destination, settings.assumeStrict, causes.get(module)));
    let result = isConverted(module)
      ? convertText({
          module,
          analysis: sources.takeAnalysis(file),
          spelling: speller.spellingOf(module),
          destination,
          linkEdits,
          style,
        })
      : applyEdits(text, linkEdits);
    if (facts.test.callsMock && (isConverted(module) || renames.has(file)))
      result = hoistMocks(result, file, isConverted(module));
    if (isConverted(module)) result = completeComments(result, file, project, speller);
    write(destination, result, file);
    if (!renames.has(file) || !hasStandIn(module)) return;
    const shebang = /^#!.*\r?\n/.exec(text)?.[0] ?? "";
    const hasNames = readCommonJsExports(graph.fileSystem, file)?.names.size !== 0;
    const standIn = shebang + standInFor(module, destination, printerOf(module, project), hasNames);
    draft.set(relocate(file), { text: standIn, modeFrom: file });
  }

  function writeDeclaration(file: string, destination: string): void {
    write(destination, declarations.textOf(file), file);
    diagnostics.push(...declarations.warningsOf(file));
    const module = project.described.get(file);
    const standIn = module && renames.has(file) && hasStandIn(module) ? declarations.standInFor(file) : undefined;
    if (standIn !== undefined) write(relocate(file), standIn);
  }

  function writeOther(file: string): void {
    const edits = mentions.edits.get(file);
    write(destinationOf(file), edits && applyEdits(sources.read(file).text, edits), file);
  }

  const folders = new Set([...moduleFolders, ...commonJsFolders, ...packages.keys()]);
  for (const [done, file] of files.entries()) {
    settings.onProgress?.({ phase: "converting", done, total: files.length });
    const module = graph.modules.get(file);
    if (module) writeModule(module, destinationOf(file));
    else if (isDeclaration(file)) writeDeclaration(file, destinationOf(file));
    else if (path.basename(file) !== "package.json" || !folders.has(path.dirname(file))) writeOther(file);
  }
  for (const entry of [...project.entryTypes.values()].flat())
    write(entry.commonJs, commonJsTypesOf(entry, printerOf(project.described.get(entry.types)!, project)));
  for (const root of folders) {
    const [file, found] = [path.join(root, "package.json"), packages.get(root)];
    if (project.outDir !== undefined && !isInside(project.selection.base, root)) continue;
    const placed = relocate(file);
    // The output folder may be a package already, which only gets the new `"type"`.
    const isMerged =
      placed !== file && root === project.selection.base && (!found || isInside(path.dirname(placed), root));
    if (isMerged && kindOf(graph.fileSystem, placed) === "file")
      write(placed, withModuleType(sources.read(placed).text), placed);
    else if (found)
      write(placed, updateManifest(sources.read(file).text, found, project, mentions.edits.get(file)), file);
    else write(placed, commonJsFolders.has(root) ? commonJsManifest(root, graph) : newManifest("module"));
  }
  settings.onProgress?.({ phase: "converting", done: files.length, total: files.length });
  return { draft, diagnostics: withoutRepeats(diagnostics) };
}
