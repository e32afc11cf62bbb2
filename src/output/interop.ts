import { componentsOf } from "../core/graph";
import type { Problem } from "../core/diagnostics";
import { cached } from "../core/lazy";
import { isInNodeModules } from "../core/paths";
import type { SourceFile } from "../core/source-file";
import type { Edit } from "../edit/splice";
import { declaredFormat, findModuleOnlySyntax } from "../node/format";
import { usesInText } from "../link/import-uses";
import { viewOfModuleOption, type InteropView } from "../link/mismatch";
import { createExportFinder } from "../link/own-functions";
import { nodeLoad } from "../node/load";
import { planInterop } from "../rewrite/interop";
import type { TextSite } from "../scan/text-site";
import { interopEdits } from "./interop-edits";
import type { OutputTree } from "./tree";

/** `specifiers` has the text of each site that changes. */
export type InteropMender = (
  source: SourceFile,
  destination: string,
  sites: readonly TextSite[],
  specifiers: ReadonlyMap<TextSite, string>,
) => { edits: Edit[]; problems: [TextSite, Problem][] } | undefined;

/** The view that a file's types had. */
export function viewOf({ tscOutput }: OutputTree, file: string): InteropView {
  const view = viewOfModuleOption(tscOutput.tsconfigOf(file)?.compilerOptions.module);
  return view === "node" && tscOutput.isEmitted(file) ? view : "lenient";
}

/** Returns a function that mends a file's imports of CommonJS and JSON, if Node will load it as an ES module. */
export function createInteropMender(tree: OutputTree, view?: InteropView): InteropMender {
  const isOnCycle = createCycleTest(tree);

  return (source, destination, sites, specifiers) => {
    const { file, text } = source;
    const isModuleBySyntax = (): boolean =>
      sites.some(({ start }) => start !== undefined) ||
      (sites.some(({ kind }) => kind === "dynamic-import") && findModuleOnlySyntax(text) !== undefined);
    const format = declaredFormat(tree.fileSystem, destination);
    if (sites.length === 0 || !(format ? format === "module" : isModuleBySyntax())) return undefined;
    const specifierOf = (site: TextSite): string => specifiers.get(site) ?? site.value;
    const plan = planInterop(tree.resolver, {
      file,
      destination,
      sites,
      specifierOf,
      uses: usesInText(text, tree.codeOf(source).program, createExportFinder(tree.resolver, file)),
      view: () => view ?? viewOf(tree, file),
      isTaken: (name) => text.includes(name),
      mayRunEarly: () =>
        /\bexport\s*(?:\{|(?:default\s+)?(?:async\s+)?function\b)/.test(text) && isOnCycle(file, sites),
    });
    return plan && { edits: interopEdits(text, sites, plan, specifierOf), problems: plan.problems };
  };
}

function createCycleTest(tree: OutputTree): (file: string, sites: readonly TextSite[]) => boolean {
  const answers = new Map<string, boolean>();
  const imports = new Map<string, string[]>();

  function findImports(file: string, sites?: readonly TextSite[]): string[] {
    if (!tree.isJavaScript(file) || isInNodeModules(file.slice(tree.cwd.length))) return [];
    return (sites ?? tree.sitesOf(file)).flatMap(({ start, value }) => {
      if (start === undefined) return [];
      const found = tree.resolver.resolve(value, file, "import");
      const load = found.kind === "external" ? nodeLoad(tree.fileSystem, value, file, "import") : found;
      return load.kind === "file" ? load.file : [];
    });
  }

  const unsettledImports = (file: string): string[] =>
    cached(imports, file, findImports).filter((one) => !answers.has(one));
  return (file, sites) => {
    cached(imports, file, () => findImports(file, sites));
    if (!answers.has(file))
      for (const group of componentsOf([file], unsettledImports))
        for (const one of group) answers.set(one, group.length > 1);
    return answers.get(file)!;
  };
}
