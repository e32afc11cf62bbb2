import { createReferenceFinder } from "../../formats/find-references";
import { isHtml } from "../../formats/html";
import { isMarkdown } from "../../formats/markdown";
import type { Reference } from "../../formats/references";
import type { Followed, Importer, MoveContext, Revision } from "../context";
import { follow } from "../follow/follow";
import { checkLists } from "../warn/lists";
import { createOldPathSearch, type OldPathSearch } from "../search/old-paths";
import { looseReference } from "./plugins";

/** Finds the references in any file but a manifest, and decides on each. */
export interface Reader {
  search: OldPathSearch;
  decideIn(text: string, file: Importer, decide?: (reference: Reference) => Revision): Followed[];
}

export function createReader(context: MoveContext, leavesSpecifiers = false): Reader {
  const findReferences = createReferenceFinder(leavesSpecifiers);
  const search = createOldPathSearch(context);
  return {
    search,
    decideIn(text, file, decide = (reference) => follow(context, reference, file)) {
      // Markup is slow to parse, and most that has a moved file's name does not link to it.
      const wouldChange = (value: string): boolean =>
        (["link", "module"] as const).some((kind) => {
          const revision = follow(context, { ...looseReference(value), kind, tentative: true }, file);
          return revision.value !== undefined || (kind === "link" && revision.problem !== undefined);
        });
      const isMarkup = isMarkdown(file.before) || isHtml(file.before);
      const references = findReferences(text, file.before, {
        packageRoot: () => context.packageRootOf(file.before),
        mayMatter: (known) => search.mayMatter(text, file, known, isMarkup ? wouldChange : undefined),
        isNearMoves: () => context.relocation.entriesBelow(context.packageRootOf(file.before)).length > 0,
        present: context.relocation.presentOf(file.before),
      });
      return checkLists(
        context,
        references.map((reference): Followed => [reference, decide(reference)]),
        file,
      );
    },
  };
}
