import type { Diagnostic } from "../../core/diagnostics";
import { createLocator } from "../../core/positions";
import { escapeRegExp } from "../../core/words";
import type { Reference } from "../../formats/references";
import { applyEdits, type Edit } from "../../edit/splice";
import type { Followed, Importer, MoveContext, Revision } from "../context";
import { follow } from "../follow/follow";
import type { Hints } from "../moves/hints";
import type { ModContext } from "../options";
import { applyMod, findQuoted, findWithParser, looseReference } from "./plugins";
import { createReader } from "./reader";

export interface UpdatedText {
  text: string;
  diagnostics: Diagnostic[];
}

/** Those that change or report something, in the order of the text, less any that lies within an earlier change. */
export function actingDecisions(decisions: readonly Followed[]): Followed[] {
  let changedUpTo = 0;
  return decisions
    .filter(([, { value, problem }]) => value !== undefined || problem)
    .sort(([a], [b]) => a.start - b.start)
    .filter(([{ start, end }, { value }]) => {
      if (start < changedUpTo) return false;
      if (value !== undefined) changedUpTo = end;
      return true;
    });
}

/** Splices in each new value. Positions are those in the new text, since that is what the user will open. */
export function applyRevisions(text: string, file: string, revisions: readonly Followed[]): UpdatedText {
  const edits: Edit[] = [];
  const diagnostics: { offset: number; problem: NonNullable<Revision["problem"]> }[] = [];
  let growth = 0;
  for (const [{ start, end, escape }, { value, problem }] of actingDecisions(revisions)) {
    // As for a site, the position is that of the opening quote.
    if (problem) diagnostics.push({ offset: start + growth - Number(/["'`]/.test(text[start - 1] ?? "")), problem });
    if (value === undefined) continue;
    edits.push({ start, end, text: escape(value) });
    growth += edits.at(-1)!.text.length - (end - start);
  }
  const updated = applyEdits(text, edits);
  const locate = createLocator(updated);
  return {
    text: updated,
    diagnostics: diagnostics.map(({ offset, problem }) => ({
      ...problem,
      severity: "warning",
      file,
      ...locate(offset),
    })),
  };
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
