import { isDeclaration, isTypeScript } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { parentOf, resolveFrom } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { SITE_KINDS } from "../../core/sites";
import { createCallTable } from "../../scan/calls";
import type { Encoding } from "../../core/encoding";
import { isPath } from "../../core/specifiers";
import { findCommentReferences } from "../../formats/comments";
import type { Reference } from "../../formats/references";
import { createLinker, type Linker } from "../../link/linker";
import type { LoadOptions } from "../../link/load";
import { createModuleGraph, type ModuleGraph } from "../../link/module-graph";
import { stripTypes, type StrippedSource } from "../../link/stripped";
import { findTypes } from "../../link/types/lookup";
import type { Code } from "../../link/wrong-format";
import { outlineOf } from "../../scan/scanner";
import type { Outline, TextSite } from "../../scan/text-site";
import type { OutputTree } from "../tree";

/** A tree with its linker. Each file is scanned once for all the checks. */
export interface LinkedTree {
  tree: OutputTree;
  linker: Linker;
  graph: ModuleGraph;
  /** More conditions for `exports` and `imports`. */
  conditions: readonly string[];
  /** JavaScript, or TypeScript as Node runs it. */
  codeOf(file: string): Code & { encoding: Encoding };
  strippedOf(file: string): StrippedSource;
  /** The sites of TypeScript as its compiler sees them, those in types included. */
  typedSitesOf(file: string): TextSite[];
  /** What TypeScript names by `/// <reference path>`. Each is still to be confirmed. */
  referencePathsOf(file: string): Reference[];
  /** Those that Node loads, or all of a declaration. A file that cannot be scanned has none. */
  sitesOf(file: string): TextSite[];
  /** The file that Node loads for a site, or that TypeScript opens for a site in a declaration. */
  targetOf(site: TextSite, importer: string): string | undefined;
}

export function linkTree(
  tree: OutputTree,
  { conditions = [], calls, findSelf }: LoadOptions & { calls?: readonly string[] },
): LinkedTree {
  const outlines = new Map<string, Outline>();
  const sources = new Map<string, StrippedSource>();
  const typed = new Map<string, { sites: TextSite[]; referencePaths: Reference[] }>();
  const strippedOf = (file: string): StrippedSource =>
    cached(sources, file, () => stripTypes(tree.read(file).text, file));
  const typedSitesOf = (file: string): TextSite[] => cached(typed, file, readTyped).sites;

  function readTyped(file: string): { sites: TextSite[]; referencePaths: Reference[] } {
    const source = tree.read(file);
    const inComments = source.text.includes("<reference")
      ? findCommentReferences(source.text, file, tree.dialectOf(file), new Set())
      : [];
    return { sites: tree.scan(source), referencePaths: inComments.filter(({ kind }) => kind === "url") };
  }

  function codeOf(file: string): Code & { encoding: Encoding } {
    const source = tree.read(file);
    const { text, encoding } = source;
    const code = tree.codeOf(source);
    const isStripped = isTypeScript(file);
    const program = isStripped ? () => strippedOf(file).program : code.program;
    const outline = isStripped ? () => outlineOf(program(), text, createCallTable(calls)) : code.outline;
    return { text, encoding, program, isStripped, outline: () => cached(outlines, file, outline) };
  }

  const linker = createLinker(tree.fileSystem, {
    conditions,
    findSelf,
    outline: (file) => outlines.get(file) ?? codeOf(file).outline(),
    strip: (file) => strippedOf(file).program,
  });

  function targetOf({ kind, value, rest }: TextSite, importer: string): string | undefined {
    if (rest) return undefined;
    if (!isDeclaration(importer)) {
      const specifier = kind === "url" && !isPath(value) ? `./${value}` : value;
      const load = linker.load(specifier, importer, SITE_KINDS[kind]);
      return load.kind === "file" ? load.file : undefined;
    }
    if (isPath(value)) return findTypes(tree.fileSystem, resolveFrom(parentOf(importer), value), "require");
    const load = value.startsWith("#") ? linker.load(value, importer, "import") : undefined;
    return load?.kind === "file" ? findTypes(tree.fileSystem, load.file, "import") : undefined;
  }

  return {
    tree,
    linker,
    graph: createModuleGraph(linker),
    conditions,
    codeOf,
    strippedOf,
    typedSitesOf,
    referencePathsOf: (file) => cached(typed, file, readTyped).referencePaths,
    sitesOf: (file) =>
      (isDeclaration(file) ? unlessRefused(() => typedSitesOf(file)) : linker.outlineOf(file)?.sites) ?? [],
    targetOf,
  };
}
