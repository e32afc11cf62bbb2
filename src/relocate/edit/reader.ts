import { createReferenceFinder } from "../../formats/find-references";
import { isHtml } from "../../formats/html";
import { isMarkdown } from "../../formats/markdown";
import type { Reference } from "../../formats/references";
import type { Decision, Importer, MoveContext, Verdict } from "../context";
import { follow } from "../follow/follow";
import { checkLists } from "../warn/lists";
import { createNet, type Net } from "../search/old-paths";
import { looseReference } from "./plugins";

/** Finds the references in any file but a manifest, and decides on each. */
export interface Reader {
  net: Net;
  decideIn(text: string, file: Importer, decide?: (reference: Reference) => Verdict): Decision[];
}

export function createReader(context: MoveContext, leavesSpecifiers = false): Reader {
  const findReferences = createReferenceFinder(leavesSpecifiers);
  const net = createNet(context);
  return {
    net,
    decideIn(text, file, decide = (reference) => follow(context, reference, file)) {
      // Markup is slow to parse, and most that has a moved file's name does not link to it.
      const wouldChange = (value: string): boolean =>
        (["link", "module"] as const).some((kind) => {
          const verdict = follow(context, { ...looseReference(value), kind, tentative: true }, file);
          return verdict.value !== undefined || (kind === "link" && verdict.problem !== undefined);
        });
      const isMarkup = isMarkdown(file.before) || isHtml(file.before);
      const references = findReferences(text, file.before, {
        packageRoot: () => context.packageRootOf(file.before),
        mayMatter: (known) => net.mayMatter(text, file, known, isMarkup ? wouldChange : undefined),
        isNearMoves: () => context.relocation.entriesBelow(context.packageRootOf(file.before)).length > 0,
        present: context.relocation.presentOf(file.before),
      });
      return checkLists(
        context,
        references.map((reference): Decision => [reference, decide(reference)]),
      );
    },
  };
}
