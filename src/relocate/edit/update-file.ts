import type { Diagnostic, Problem } from "../../core/diagnostics";
import { createLocator } from "../../core/positions";
import { escapeRegExp } from "../../core/words";
import { writeReferences, type Reference } from "../../formats/references";
import { applyEdits, type Edit } from "../../edit/splice";
import { freeze, type Followed, type Importer, type MoveContext, type Revision } from "../context";
import { follow } from "../follow/follow";
import type { Hints } from "../moves/hints";
import type { ModContext } from "../options";
import { applyMod, findQuoted, findWithParser, looseReference } from "./plugins";
import { createReader } from "./reader";

export interface UpdatedText {
  text: string;
  diagnostics: Diagnostic[];
}

/** The changes to one text. The offsets are those before the edits. */
export interface PlannedEdits {
  edits: Edit[];
  problems: [offset: number, Problem][];
}

/** Puts revisions in the order of the text, and drops any that lies within an earlier edit. */
export function planEdits(followed: readonly Followed[]): PlannedEdits {
  let changedUpTo = 0;
  const acting = followed
    .filter(([, { value, problem }]) => value !== undefined || problem)
    .sort(([a], [b]) => a.start - b.start)
    .filter(([{ start, end }, { value }]) => {
      if (start < changedUpTo) return false;
      if (value !== undefined) changedUpTo = end;
      return true;
    });
  const changes = acting.flatMap(([reference, { value }]) =>
    value === undefined ? [] : [[reference, value] as const],
  );
  const edits = writeReferences(changes);
  const refused = new Set(changes.flatMap(([reference], index) => (edits[index] ? [] : reference)));
  const problems = acting.flatMap(([reference, revision]): PlannedEdits["problems"] => {
    const reason = "the new path has characters that cannot be written safely there";
    const { problem } = refused.has(reference) ? freeze(reference, revision, reason) : revision;
    return problem ? [[reference.start, problem]] : [];
  });
  return { edits: edits.filter((edit) => edit !== undefined), problems };
}

/** Splices in each new value. Positions are those in the new text, since that is what the user will open. */
export function applyRevisions(text: string, file: string, followed: readonly Followed[]): UpdatedText {
  const { edits, problems } = planEdits(followed);
  const updated = applyEdits(text, edits);
  const locate = createLocator(updated);
  let [passed, growth] = [0, 0];
  const diagnostics = problems.map(([offset, problem]): Diagnostic => {
    for (let edit; (edit = edits[passed]) && edit.start < offset; passed++)
      growth += edit.text.length - (edit.end - edit.start);
    // As for a site, the position is that of the opening quote.
    const quote = Number(/["'`]/.test(text[offset - 1] ?? ""));
    return { ...problem, severity: "warning", file, ...locate(offset + growth - quote) };
  });
  return { text: updated, diagnostics };
}

/** Returns a function that gives the new text of any file. Without `searches`, mentions are passed over. */
export function createUpdater(
  context: MoveContext,
  searches = true,
): (text: string, importer: Importer, hints?: Hints) => UpdatedText {
  const { parsers, mods } = context.options;
  const reader = createReader(context);
  let paths: Pick<ModContext, "originals" | "renamed"> | undefined;

  return (text, importer, hints) => {
    const file = importer.after;
    const parser = parsers?.find((candidate) => candidate.when(file));
    const ownMods = mods?.filter((mod) => mod.when(file)) ?? [];
    const decide = (reference: Reference): Revision => {
      const replacement = hints?.replacements.get(reference.value);
      if (replacement !== undefined && !reference.frozen) return { value: replacement };
      return follow(context, reference, importer, reference.rest ? undefined : hints?.targets.get(reference.value));
    };

    const revisions = parser
      ? (ownMods.length > 0 ? [] : findWithParser(parser, text, file)).map((one): Followed => [one, decide(one)])
      : reader.decideIn(text, importer, decide);
    const requests = new Map(
      revisions.flatMap(([{ value }, revision]) => (revision.value ? [[value, revision.value] as const] : [])),
    );

    const unplaced: string[] = [];
    const seen = new Set(hints && revisions.map(([{ value }]) => value));
    for (const request of new Set([...(hints?.targets.keys() ?? []), ...(hints?.replacements.keys() ?? [])])) {
      const { value } = seen.has(request) ? {} : decide(looseReference(request));
      if (value === undefined) continue;
      requests.set(request, value);
      if (ownMods.length > 0) continue;
      const places = findQuoted(text, request);
      for (const place of places) revisions.push([place, { value }]);
      if (places.length === 0)
        unplaced.push(
          `${JSON.stringify(request)} is to become ${JSON.stringify(value)}, but was not found in this file.`,
        );
    }

    const mentions = searches ? reader.search.findIn(text, importer, revisions) : [];
    const update = applyRevisions(text, file, ownMods.length > 0 ? revisions : revisions.concat(mentions));
    const stats: ModContext["stats"] = { warnings: [], mods: [] };
    for (const mod of ownMods) {
      const entries = context.relocation.entries;
      paths ??= {
        renamed: Object.fromEntries(entries),
        originals: Object.fromEntries([...entries].map(([from, to]) => [to, from])),
      };
      const given = { file, text: update.text, requests: Object.fromEntries(requests), stats, ...paths };
      update.text = applyMod(mod, parser, { ...given, follow: (request) => decide(looseReference(request)).value });
    }
    // What a mod has mended is no longer there.
    const left = (ownMods.length > 0 ? mentions : []).flatMap(([{ value }, revision]): Followed[] => {
      const at = update.text.search(new RegExp(`(?<![\\w./-])${escapeRegExp(value)}(?![\\w/-])`));
      return at === -1 ? [] : [[looseReference(value, at), revision]];
    });
    if (left.length > 0) update.diagnostics.push(...applyRevisions(update.text, file, left).diagnostics);
    const suggestion = "Mend it by hand, or with a mod.";
    for (const message of unplaced)
      update.diagnostics.push({ code: "not-followed", severity: "warning", file, message, suggestion });
    for (const message of stats.warnings)
      update.diagnostics.push({ code: "mod-warning", severity: "warning", file, message });
    for (const message of stats.mods) update.diagnostics.push({ code: "mod-note", severity: "info", file, message });
    return update;
  };
}
