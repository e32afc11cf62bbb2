import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { encode } from "../../core/encoding";
import { RespecifyError } from "../../core/error";
import { rebase } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { readSourceFile } from "../../core/source-file";
import { createFilter, createMatcher } from "../../files/matcher";
import { isProgramFile } from "../../formats/find-references";
import { isPackageManifest, isTsconfig } from "../../formats/manifests";
import type { Importer, MoveContext } from "../context";
import { follow } from "../follow/follow";
import { createOldPathSearch, isText, type OldPathSearch } from "../search/old-paths";
import type { MoveSettings } from "../options";
import { looseReference } from "./plugins";
import type { Relocation } from "../moves/relocation";
import { applyRevisions, type UpdatedText } from "./update-file";

export type Edits = Map<string, { before: Buffer; after: Buffer }>;

/** Reads the files that the options let through, and gathers what becomes of them. Files go by their old paths. */
export interface ProjectEditor {
  mayEdit(file: string): boolean;
  /** Returns the new text, unless the file is left out or cannot be read. */
  rewrite(
    file: string,
    context: MoveContext,
    update: (text: string, importer: Importer) => UpdatedText,
  ): string | undefined;
  /** Throws with every reason why the move cannot be made. */
  finish(): { edits: Edits; diagnostics: Diagnostic[] };
}

/** The file was read, but could not be understood. */
const UNPARSED = /^(?:syntax-error|invalid-json|too-deep|too-large|circular-tsconfig)$/;

export function createProjectEditor(relocation: Relocation, options: MoveSettings, cwd: string): ProjectEditor {
  const edits: Edits = new Map();
  const diagnostics: Diagnostic[] = [];
  const refusals = new Map<string | undefined, Diagnostic>();
  const filter = createFilter(options, cwd);
  const passes = (file: string): boolean => filter(file) && !options.isExcluded?.(file);
  const isIgnored = createMatcher(options.ignore, cwd);
  const searches = new Map<MoveContext, OldPathSearch>();
  const warn = (file: string, message: string, suggestion?: string): undefined =>
    void diagnostics.push({ code: "not-updated", severity: "warning", file, message, suggestion });

  /** A fixture or a template need not parse. It stops the move only if it may name a moved file. */
  function passOver(text: string, importer: Importer, context: MoveContext, refusal: RespecifyError): UpdatedText {
    if (!UNPARSED.test(refusal.code)) throw refusal;
    if (!searches.has(context)) searches.set(context, createOldPathSearch(context));
    const mentions = searches.get(context)!.findIn(text, importer, []);
    const mayName = isManifest(importer.before)
      ? mentions.length > 0 || governsMove(relocation, importer)
      : [...text.matchAll(/(?<=["'`])[^"'`\s]{1,1000}(?=["'`])/g)].some(([value]) => {
          const revision = unlessRefused(() =>
            follow(context, { ...looseReference(value), tentative: true }, importer),
          );
          return revision ? revision.value !== undefined : mentions.length > 0;
        });
    if (mayName) throw refusal;
    return applyRevisions(text, importer.after, mentions);
  }

  function rewrite(
    file: string,
    context: MoveContext,
    update: Parameters<ProjectEditor["rewrite"]>[2],
  ): string | undefined {
    const importer = { before: file, after: relocation.fileAt(file) };
    const isMoved = importer.after !== file;
    if (isMoved && (isIgnored(file) || isIgnored(importer.after))) return undefined;
    const present = relocation.presentOf(file);
    const isNeeded = (): boolean => isProgramFile(present) || isManifest(file);
    if (!passes(present)) {
      const message = "The file is moved, but --include or --exclude keeps its own references from being updated.";
      return isMoved && isNeeded() ? warn(importer.after, message) : undefined;
    }
    if (options.isExcludedForAll?.(present)) {
      const text = isNeeded() ? unlessRefused(() => readSourceFile(present).text) : undefined;
      if (text === undefined || (unlessRefused(() => update(text, importer).text) ?? text) === text) return undefined;
      const message = "The file names a moved one, but the config file's `exclude` keeps it from being updated.";
      return warn(importer.after, message, "Mend it by hand. To give `move` its own list, set `move.exclude`.");
    }

    let text: string | undefined;
    try {
      const source = readSourceFile(present);
      text = source.text;
      if (!isText(text) && !isNeeded()) return undefined;
      let updated: UpdatedText;
      try {
        updated = update(text, importer);
      } catch (error) {
        if (!(error instanceof RespecifyError)) throw error;
        for (const diagnostic of passOver(text, importer, context, error).diagnostics) diagnostics.push(diagnostic);
        return undefined;
      }
      for (const diagnostic of updated.diagnostics) diagnostics.push(diagnostic);
      if (updated.text !== text)
        edits.set(file, { before: source.bytes, after: encode(updated.text, source.encoding, present) });
      return updated.text;
    } catch (error) {
      if (!(error instanceof RespecifyError)) throw error;
      if (text === undefined && !isNeeded())
        return error.code === "too-large"
          ? undefined
          : warn(importer.after, error.diagnostics[0]!.message, "Check it for old paths.");
      // All are named at once, so that one --exclude can cover them.
      for (const reason of error.diagnostics) refusals.set(reason.file, reason);
      return undefined;
    }
  }

  return {
    mayEdit: (file) => passes(relocation.presentOf(file)) && !options.isExcludedForAll?.(relocation.presentOf(file)),
    rewrite,
    finish() {
      if (refusals.size > 0) throw new RespecifyError([...refusals.values()]);
      return { edits, diagnostics };
    },
  };
}

function isManifest(file: string): boolean {
  return isPackageManifest(file) || isTsconfig(file);
}

/** Whether anything moves within a manifest's folder, where its entries and aliases lead. */
function governsMove(relocation: Relocation, manifest: Importer): boolean {
  const [folder, place] = [path.dirname(manifest.before), path.dirname(manifest.after)];
  return relocation.entriesBelow(folder).some(([from, to]) => to !== rebase(from, folder, place));
}
