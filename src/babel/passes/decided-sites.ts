import type { AstSite } from "../../scan/ast/find-sites";
import { textOf } from "../../scan/ast/specifier-parts";

/** Remembers what the early pass did, so that the late pass decides only what other plugins brought in. */
export interface DecidedSites {
  /** Call it once the site has its final text. */
  record(site: AstSite, isFinal: boolean): void;
  isSettled(site: AstSite): boolean;
  /** Whether a literal specifier was left with this text. */
  hasText(text: string): boolean;
  /** Among others, the declarations and calls whose sites were rewritten or ignored. */
  finals: ReadonlySet<unknown>;
}

export function createDecidedSites(): DecidedSites {
  /** Every specifier as it was left. The module transforms copy these into nodes of their own. */
  const texts = new Set<string>();
  /** The sites that were rewritten or ignored: they stay settled whatever another plugin makes of their text. */
  const finals = new Set<unknown>();

  return {
    finals,
    hasText: (text) => texts.has(text),
    record(site, isFinal) {
      texts.add(currentText(site));
      if (!isFinal) return;
      const { source, owner } = site;
      finals
        .add(source)
        .add(source.loc ?? source)
        .add(owner.node)
        .add(owner.node.loc ?? owner.node);
    },
    isSettled(site) {
      if (texts.has(currentText(site)) || finals.has(site.source) || finals.has(site.source.loc)) return true;
      if (finals.has(site.owner.node) || finals.has(site.owner.node.loc)) return true;
      if (site.source.loc) return false;
      // A generated `require` stands in a statement that has the position of the import it came from.
      let statement = site.owner;
      while (statement.parent?.parent) statement = statement.parent;
      return site.kind === "require" && finals.has(statement.node.loc);
    },
  };
}

/** Read from the nodes, since `value` is from before the edit. */
export function currentText({ first, last, rest }: AstSite): string {
  return rest ? `${textOf(first)}\0${textOf(last)}` : textOf(first);
}
