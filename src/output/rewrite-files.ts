import path from "node:path";
import type { Problem } from "../core/diagnostics";
import { isDeclaration, runtimeExtensionOf, withDot, withExtension } from "../core/extensions";
import { createLocator } from "../core/positions";
import { declaredFormat } from "../node/format";
import { findWrongFormat } from "../link/wrong-format";
import type { InteropView } from "../link/mismatch";
import { spellPath } from "../resolve/spell/spell";
import { findCommentReferences } from "../formats/comments";
import { writeReference } from "../formats/references";
import type { SourceFile } from "../core/source-file";
import { editsFor, type Edit } from "../edit/splice";
import { findAssertKeyword, type TextSite } from "../scan/text-site";
import { createBabelPass } from "./babel-pass";
import { createDecider } from "./decide";
import { forEachFile } from "./each-file";
import { createEndingLookupFinder } from "./ending-lookups";
import { createInteropMender } from "./interop";
import { createPathFollower } from "./stale-references";
import { createFinisher } from "./maps";
import { isEsModule, moduleEdits } from "./module-edits";
import type { OutputNames } from "./names";
import type { FixOptions } from "./options";
import type { FileResult } from "./file-result";
import type { OutputTree } from "./tree";

/** What `build` knows of the files. */
interface BuildFacts {
  interopView?: InteropView;
  /** The other format's files will lie beside them. */
  sharesFolder?: boolean;
  /** A later step converts them to the format of their new name. */
  awaitsConversion?: boolean;
}

/** What becomes of each file that changes or moves. `mayWrite` says which source maps are within reach. */
export function rewriteFiles(
  tree: OutputTree,
  names: OutputNames,
  options: FixOptions & BuildFacts,
  mayWrite: (file: string) => boolean,
): FileResult[] {
  const decide = createDecider(tree, names, options);
  const finish = createFinisher(tree, options.sourceMap !== false, mayWrite);
  const babel = options.babel && {
    pass: createBabelPass(options.babel, tree.cwd),
    sourceMaps: (options.babel as { sourceMaps?: unknown }).sourceMaps,
  };
  // Sources may be meant for a bundler alone, and are no place for helper code.
  const mendInterop =
    options.interop !== false && options.src === undefined && createInteropMender(tree, options.interopView);
  const followPaths = options.ext && options.src === undefined ? createPathFollower(tree, names) : undefined;
  const findLookups = followPaths && createEndingLookupFinder(tree, names, options.sharesFolder ?? false);
  const outputs: FileResult[] = [];

  /** With `from`, other files are touched only to follow a rename. */
  function isChosen(file: string, destination: string): boolean {
    return (
      options.from === undefined ||
      file.endsWith(withDot(options.from)) ||
      path.basename(file) !== path.basename(destination)
    );
  }

  function followsRename(site: TextSite, file: string): boolean {
    if (site.rest) return true;
    const resolution = tree.resolver.resolve(site.value, file, "import");
    return resolution.kind === "file" && names.destinationOf(resolution.file) !== resolution.file;
  }

  function specifierEdits(source: SourceFile, destination: string, isOwn: boolean): Edit[] {
    const { file } = source;
    const sites = tree.scan(source);
    const { edits: pathEdits, problems } = followPaths?.(source, sites) ?? { edits: [], problems: [] };
    if (findLookups) problems.push(...findLookups(source));
    // A rename changes how Node reads a file, and not what is in it.
    const hasNewEnding = destination !== file && path.extname(destination) !== path.extname(file);
    if (hasNewEnding && !options.awaitsConversion && tree.isJavaScript(file)) {
      const format = declaredFormat(tree.fileSystem, destination);
      if (format === "module" || format === "commonjs")
        problems.push(...findWrongFormat(tree.codeOf(source), format, ["require", "module", "exports"]));
    }
    const edits: Edit[] = [];
    const specifiers = new Map<TextSite, string>();
    const loadable: TextSite[] = [];
    sites.forEach((site) => {
      if (!isOwn && !followsRename(site, file)) return;
      let decision = decide(site, file);
      // `tsc` refuses attributes in what it compiles to CommonJS.
      if (decision.jsonAttribute && tree.isSource(file) && !isEsModule(tree, file, destination))
        decision = { ...decision, jsonAttribute: false };
      if (decision.problem) problems.push([site.offset, decision.problem]);
      if (decision.value !== undefined) specifiers.set(site, decision.value);
      edits.push(...editsFor(site, decision));
      if (options.importAttributes !== false && !site.ignored && !isDeclaration(file)) {
        const start = findAssertKeyword(source.text, site);
        if (start !== undefined) edits.push({ start, end: start + "assert".length, text: "with" });
      }
      loadable.push(decision.isLeftAlone ? { ...site, ignored: true } : site);
    });
    const mended = mendInterop && isOwn && mendInterop(source, destination, loadable, specifiers);
    if (mended) {
      edits.push(...mended.edits);
      for (const [site, problem] of mended.problems) problems.push([site.offset, problem]);
    }
    if (problems.length > 0) warn(source, problems);
    // A computed specifier may also be a built path.
    return edits.concat(
      pathEdits.filter(({ start, end }) => !edits.some((one) => one.start <= end && start < one.end)),
    );
  }

  function warn({ file, text }: SourceFile, problems: readonly [offset: number, Problem][]): void {
    const locate = createLocator(text);
    for (const [offset, problem] of problems)
      tree.diagnostics.push({ ...problem, severity: "warning", file, ...locate(offset) });
  }

  /** A `/// <reference path>` names a declaration by its real name. */
  function referenceEdits({ file, text }: SourceFile, destination: string): Edit[] {
    if (!isDeclaration(file) || !text.includes("<reference")) return [];
    const references = findCommentReferences(text, file, "dts", new Set()).filter(({ kind }) => kind === "url");
    return references.flatMap((reference) => {
      const target = names.destinationOf(path.resolve(path.dirname(file), reference.value));
      const spelt = spellPath(reference.value, path.dirname(destination), target);
      return (spelt !== reference.value && reference.confirm!() && writeReference(reference, spelt)) || [];
    });
  }

  forEachFile(names.files, "Scanning", options, (file) => {
    const source = tree.read(file);
    const destination = names.destinationOf(file);
    const isOwn = isChosen(file, destination);
    const loadedAs =
      options.src === undefined ? destination : names.withNewExtension(withExtension(file, runtimeExtensionOf(file)));
    const edits = specifierEdits(source, destination, isOwn);
    for (const edit of referenceEdits(source, destination)) edits.push(edit);
    if (isOwn) for (const edit of moduleEdits(tree, options, source, loadedAs)) edits.push(edit);
    const pass = babel && isOwn && tree.isJavaScript(file) ? babel : undefined;
    if (edits.length > 0 || pass || destination !== file)
      outputs.push(...finish({ source, destination, edits, babel: pass }));
  });
  return outputs.filter(({ from, to, after }) => after || from !== to);
}
