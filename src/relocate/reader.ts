import { createReferenceFinder } from "../formats/find-references";
import type { Reference } from "../formats/references";
import type { Decision, Importer, MoveContext, Verdict } from "./context";
import { follow } from "./follow";
import { checkLists } from "./lists";
import { createNet, type Net } from "./net";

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
      const references = findReferences(text, file.before, {
        packageRoot: () => context.packageRootOf(file.before),
        mayMatter: () => net.mayMatter(text, file),
        present: context.relocation.presentOf(file.before),
      });
      return checkLists(
        context,
        references.map((reference): Decision => [reference, decide(reference)]),
      );
    },
  };
}
