import path from "node:path";
import type { Problem } from "../../core/diagnostics";
import { isDeclaration, runtimeExtensionOf } from "../../core/extensions";
import { createLocator } from "../../core/positions";
import { spellPath } from "../../resolve/spell";
import type { SourceFile } from "../../text/source-file";
import { editsFor, type Edit } from "../../text/splice";
import type { TextSite } from "../../text/text-site";
import { createBabelPass } from "./babel-pass";
import { createDecider } from "./decide";
import { findFormatMismatch, JSON_NAMED_IMPORT } from "./format";
import { forEachFile } from "./inputs";
import { findPathsToRenamed } from "./leftovers";
import { createFinisher } from "./maps";
import { isEsModule, moduleEdits } from "./module-edits";
import type { Naming } from "./naming";
import type { FixOptions } from "./options";
import type { Output } from "./output";
import { shareDecisions } from "./share-decisions";
import { withDot, type Workspace } from "./workspace";

/** What becomes of each file that changes or moves. `mayWrite` says which source maps are within reach. */
export function rewriteFiles(
  workspace: Workspace,
  naming: Naming,
  options: FixOptions,
  mayWrite: (file: string) => boolean,
): Output[] {
  const decideEach = createDecider(workspace, naming, options);
  const dependsOnImporter = options.rules ?? options.aliases ?? options.out ?? options.src;
  const decide = dependsOnImporter ? decideEach : shareDecisions(decideEach, workspace);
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

  function specifierEdits(source: SourceFile, destination: string): Edit[] {
    const { file } = source;
    const locate = createLocator(source.text);
    const warn = (site: Pick<TextSite, "offset">, problem: Problem): void =>
      void workspace.diagnostics.push({ ...problem, severity: "warning", file, ...locate(site.offset) });
    const sites = workspace.scan(source);
    // A rename changes how Node reads a file, and not what is in it.
    const mismatch =
      path.extname(destination) !== path.extname(file) &&
      findFormatMismatch(workspace.fileSystem, source, sites, destination);
    if (mismatch) workspace.diagnostics.push({ ...mismatch, severity: "warning" });
    if (options.ext) for (const [offset, problem] of findPathsToRenamed(source, naming)) warn({ offset }, problem);

    return (isChosen(file, destination) ? sites : sites.filter((site) => followsRename(site, file))).flatMap((site) => {
      let decision = decide(site, file);
      // `tsc` refuses attributes in what it compiles to CommonJS.
      if (decision.jsonAttribute && workspace.isSource(file) && !isEsModule(workspace, file, destination))
        decision = { ...decision, jsonAttribute: false };
      if (decision.problem) warn(site, decision.problem);
      if (decision.jsonAttribute && site.importsNames) warn(site, JSON_NAMED_IMPORT);
      return editsFor(site, decision);
    });
  }

  /** A `/// <reference path>` names a declaration by its real name. */
  function referenceEdits({ file, text }: SourceFile, destination: string): Edit[] {
    if (!isDeclaration(file) || !text.includes("<reference")) return [];
    return [...text.matchAll(/^([ \t]*\/\/\/[ \t]*<reference[ \t]+path[ \t]*=[ \t]*["'])([^"'\r\n]+)/gm)].flatMap(
      (match) => {
        const [whole, lead, written] = match as unknown as [string, string, string];
        const target = naming.destinationOf(path.resolve(path.dirname(file), written));
        const spelt = spellPath(written, path.dirname(destination), target);
        return spelt === written
          ? []
          : { start: match.index + lead.length, end: match.index + whole.length, text: spelt };
      },
    );
  }

  forEachFile(naming.files, "Scanning", options, (file) => {
    const source = workspace.read(file);
    const destination = naming.destinationOf(file);
    const edits = [...specifierEdits(source, destination), ...referenceEdits(source, destination)];
    const isOwn = isChosen(file, destination);
    if (isOwn)
      edits.push(
        ...moduleEdits(
          workspace,
          options,
          source,
          options.src === undefined ? destination : compiledName(file, naming),
        ),
      );
    const pass = isOwn && workspace.isJavaScript(file) ? babel : undefined;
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
