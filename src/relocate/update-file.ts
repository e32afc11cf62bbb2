import type { Diagnostic } from "../core/diagnostics";
import { createLocator } from "../core/positions";
import { createReferenceFinder, holdsReferences } from "../formats/find-references";
import type { Reference } from "../formats/references";
import { applyEdits, type Edit } from "../edit/splice";
import type { Importer, MoveContext, Verdict } from "./context";
import { follow } from "./follow";
import type { Hints } from "./hints";
import type { ModContext } from "./options";
import { applyMod, findQuoted, findWithParser, looseReference } from "./plugins";

export interface Update {
  text: string;
  diagnostics: Diagnostic[];
}

/** Splices in each new value. Positions are those in the new text, since that is what the user will open. */
export function applyVerdicts(
  text: string,
  file: string,
  verdicts: readonly (readonly [Reference, Verdict])[],
): Update {
  const edits: Edit[] = [];
  const diagnostics: { offset: number; problem: NonNullable<Verdict["problem"]> }[] = [];
  let growth = 0;
  const acting = verdicts.filter(([, { value, problem }]) => value !== undefined || problem);
  for (const [{ start, end, escape }, { value, problem }] of acting.sort(([a], [b]) => a.start - b.start)) {
    if (start < (edits.at(-1)?.end ?? 0)) continue;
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

/** Returns a function that gives the new text of any file but a manifest. */
export function createUpdater(context: MoveContext): (text: string, importer: Importer, hints?: Hints) => Update {
  const { parsers, mods } = context.options;
  const findReferences = createReferenceFinder();
  let paths: Pick<ModContext, "originals" | "renamed"> | undefined;

  return (text, importer, hints) => {
    const file = importer.after;
    const parser = parsers?.find((candidate) => candidate.when(file));
    const ownMods = mods?.filter((mod) => mod.when(file)) ?? [];
    const decide = (reference: Reference): Verdict => {
      const replacement = hints?.replacements.get(reference.value);
      if (replacement !== undefined && !reference.frozen) return { value: replacement };
      return follow(context, reference, importer, reference.rest ? undefined : hints?.targets.get(reference.value));
    };

    let references: Reference[] = [];
    if (parser && ownMods.length === 0) references = findWithParser(parser, text, file);
    else if (!parser && holdsReferences(context.relocation.presentOf(importer.before)))
      references = findReferences(text, importer.before);
    const verdicts = references.map((reference) => [reference, decide(reference)] as const);
    const requests = new Map(
      verdicts.flatMap(([{ value }, verdict]) => (verdict.value ? [[value, verdict.value] as const] : [])),
    );

    const unplaced: string[] = [];
    const seen = new Set(hints && references.map(({ value }) => value));
    for (const request of new Set([...(hints?.targets.keys() ?? []), ...(hints?.replacements.keys() ?? [])])) {
      const { value } = seen.has(request) ? {} : decide(looseReference(request));
      if (value === undefined) continue;
      requests.set(request, value);
      if (ownMods.length > 0) continue;
      const places = findQuoted(text, request);
      for (const place of places) verdicts.push([place, { value }]);
      if (places.length === 0)
        unplaced.push(
          `${JSON.stringify(request)} is to become ${JSON.stringify(value)}, but was not found in this file.`,
        );
    }

    const update = applyVerdicts(text, file, verdicts);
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
    const suggestion = "Mend it by hand, or with a mod.";
    for (const message of unplaced)
      update.diagnostics.push({ code: "not-followed", severity: "warning", file, message, suggestion });
    for (const message of stats.warnings)
      update.diagnostics.push({ code: "mod-warning", severity: "warning", file, message });
    for (const message of stats.mods) update.diagnostics.push({ code: "mod-note", severity: "info", file, message });
    return update;
  };
}
