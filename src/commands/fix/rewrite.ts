import path from "node:path";
import type { Problem } from "../../core/diagnostics";
import { isDeclaration, runtimeExtensionOf } from "../../core/extensions";
import { createLocator } from "../../core/positions";
import { spellPath } from "../../resolve/spell";
import { findCommentReferences } from "../../text/comment-references";
import type { SourceFile } from "../../text/source-file";
import { editsFor, type Edit } from "../../text/splice";
import type { TextSite } from "../../text/text-site";
import { createBabelPass } from "./babel-pass";
import { createDecider } from "./decide";
import { forEachFile } from "./each-file";
import { findFormatMismatch, JSON_NAMED_IMPORT } from "./format";
import { findPathsToRenamed } from "./leftovers";
import { createFinisher } from "./maps";
import { isEsModule, moduleEdits } from "./module-edits";
import type { Naming } from "./naming";
import type { FixOptions } from "./options";
import type { Output } from "./output";
import { withShortCuts } from "./short-cuts";
import { withDot, type Workspace } from "./workspace";

/** What becomes of each file that changes or moves. `mayWrite` says which source maps are within reach. */
export function rewriteFiles(
  workspace: Workspace,
  naming: Naming,
  options: FixOptions,
  mayWrite: (file: string) => boolean,
): Output[] {
  const decide = withShortCuts(createDecider(workspace, naming, options), workspace, options);
  const finish = createFinisher(workspace, options.sourceMap !== false, mayWrite);
  const babel = options.babel && {
    pass: createBabelPass(options.babel, workspace.cwd),
    sourceMaps: (options.babel as { sourceMaps?: unknown }).sourceMaps,
  };
  const outputs: Output[] = [];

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
    const resolution = workspace.resolver.resolve(site.value, file, "import");
    return resolution.kind === "file" && naming.destinationOf(resolution.file) !== resolution.file;
  }

  function specifierEdits(source: SourceFile, destination: string, isOwn: boolean): Edit[] {
    const { file } = source;
    const sites = workspace.scan(source);
    // A rename changes how Node reads a file, and not what is in it.
    const mismatch =
      destination !== file &&
      path.extname(destination) !== path.extname(file) &&
      findFormatMismatch(workspace.fileSystem, source, sites, destination);
    if (mismatch) workspace.diagnostics.push({ ...mismatch, severity: "warning" });

    const problems = options.ext ? findPathsToRenamed(source, naming) : [];
    const edits: Edit[] = [];
    sites.forEach((site) => {
      if (!isOwn && !followsRename(site, file)) return;
      let decision = decide(site, file);
      // `tsc` refuses attributes in what it compiles to CommonJS.
      if (decision.jsonAttribute && workspace.isSource(file) && !isEsModule(workspace, file, destination))
        decision = { ...decision, jsonAttribute: false };
      if (decision.problem) problems.push([site.offset, decision.problem]);
      if (decision.jsonAttribute && site.importsNames) problems.push([site.offset, JSON_NAMED_IMPORT]);
      edits.push(...editsFor(site, decision));
    });
    if (problems.length > 0) warn(source, problems);
    return edits;
  }

  function warn({ file, text }: SourceFile, problems: readonly [offset: number, Problem][]): void {
    const locate = createLocator(text);
    for (const [offset, problem] of problems)
      workspace.diagnostics.push({ ...problem, severity: "warning", file, ...locate(offset) });
  }

  /** A `/// <reference path>` names a declaration by its real name. */
  function referenceEdits({ file, text }: SourceFile, destination: string): Edit[] {
    if (!isDeclaration(file) || !text.includes("<reference")) return [];
    const references = findCommentReferences(text, file, "dts", new Set()).filter(({ kind }) => kind === "url");
    return references.flatMap(({ value, start, end, confirm }) => {
      const target = naming.destinationOf(path.resolve(path.dirname(file), value));
      const spelt = spellPath(value, path.dirname(destination), target);
      return spelt === value || !confirm?.() ? [] : { start, end, text: spelt };
    });
  }

  forEachFile(naming.files, "Scanning", options, (file) => {
    const source = workspace.read(file);
    const destination = naming.destinationOf(file);
    const isOwn = isChosen(file, destination);
    const loadedAs = options.src === undefined ? destination : compiledName(file, naming);
    const edits = specifierEdits(source, destination, isOwn);
    for (const edit of referenceEdits(source, destination)) edits.push(edit);
    if (isOwn) for (const edit of moduleEdits(workspace, options, source, loadedAs)) edits.push(edit);
    const pass = babel && isOwn && workspace.isJavaScript(file) ? babel : undefined;
    if (edits.length > 0 || pass || destination !== file)
      outputs.push(...finish({ source, destination, edits, babel: pass }));
  });
  return outputs.filter(({ from, to, after }) => after || from !== to);
}

function compiledName(source: string, naming: Naming): string {
  return naming.withNewExtension(
    source.slice(0, source.length - path.extname(source).length) + runtimeExtensionOf(source),
  );
}
