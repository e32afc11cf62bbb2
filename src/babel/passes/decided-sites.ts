import type { types as t } from "@babel/core";
import { extensionOf, isCode, withExtension } from "../../core/extensions";
import type { AstSite } from "../../scan/ast/find-sites";
import { textOf } from "../../scan/ast/specifier-parts";
import { setText } from "./edit";

/** What may still be done to a site if another plugin changes its text: all steps, the resolver alone, or nothing. */
export type StepsLeft = "all" | "resolver" | "none";

/** What the early pass did, for the late pass: the texts that wait to be written, and the sites that are done. */
export interface DecidedSites {
  /** Call it once the site has its early text. `final` is its text for the output, if that is another. */
  record(site: AstSite, left: StepsLeft, final?: string): void;
  /** Gives the author's own literals their final text. */
  finishOriginals(): void;
  /** The same for a literal that another plugin made. Returns whether nothing more is to be done about it. */
  finishCopy(literal: t.StringLiteral): boolean;
  /** The same for a site of the compiled program. Returns what is left to do. */
  finishSite(site: AstSite): StepsLeft;
  knows(text: string): boolean;
  /** The final text for one to which another plugin gave a new extension, if ours has that or none of its own. */
  withNewExtension(text: string): string | undefined;
}

/** For all instances of the plugin: a path from the output folder must not be resolved from the source again. */
const finished = new WeakSet<object>();

export function createDecidedSites(resolves: boolean): DecidedSites {
  /** Early text to final text. The module transforms copy specifiers into nodes of their own. */
  const texts = new Map<string, string>();
  /** By literal and by position, which a clone shares. */
  const waiting = new Map<unknown, { literal: t.StringLiteral; early: string; final: string }>();
  /** By node and by position, for the sites that were rewritten or ignored. */
  const stepsLeft = new Map<unknown, StepsLeft>();

  function finish(literal: t.StringLiteral, final: string | undefined): void {
    if (final === undefined || final === literal.value || finished.has(literal)) return;
    setText(literal, final);
    finished.add(literal);
  }

  function stepsLeftFor({ source, owner, kind }: AstSite): StepsLeft | undefined {
    const places: unknown[] = [source, source.loc, owner.node, owner.node.loc];
    if (!source.loc && kind === "require") {
      // A generated `require` stands in a statement that has the position of the import it came from.
      let statement = owner;
      while (statement.parent?.parent) statement = statement.parent;
      places.push(statement.node.loc);
    }
    return places.map((place) => stepsLeft.get(place)).find(Boolean);
  }

  return {
    record(site, left, final) {
      const { source, owner, first: literal } = site;
      const early = currentText(site);
      // A URL is not completed as a module is, so its answer holds for no copy.
      const isModel = owner.node.type.endsWith("Declaration") || (!texts.has(early) && site.kind !== "url");
      if (isModel) texts.set(early, final ?? early);
      if (!texts.has(final ?? early)) texts.set(final ?? early, final ?? early);
      if (final !== undefined && literal?.type === "StringLiteral")
        waiting.set(literal.loc ?? literal, { literal, early, final });
      if (left === "all") return;
      for (const node of [source, owner.node]) stepsLeft.set(node, left).set(node.loc ?? node, left);
    },
    finishOriginals: () =>
      waiting.forEach(({ literal, early, final }) => literal.value === early && finish(literal, final)),
    finishCopy(literal) {
      const original = waiting.get(literal.loc);
      finish(
        literal,
        !literal.loc ? texts.get(literal.value) : original?.early === literal.value ? original.final : undefined,
      );
      return texts.get(literal.value) === literal.value;
    },
    finishSite(site) {
      const left = stepsLeftFor(site) ?? "all";
      if (left === "none" || (resolves && site.first && finished.has(site.first))) return "none";
      const final = texts.get(currentText(site));
      if (final === undefined) return left;
      if (!site.rest && site.first?.type === "StringLiteral") finish(site.first, final);
      return "none";
    },
    knows: (text) => texts.has(text),
    withNewExtension(text) {
      const [stem, extension] = [withExtension(text, ""), extensionOf(text)];
      for (const { early, final } of waiting.values()) {
        // `./folder.js`, where we found `./folder/index.js`.
        if (early === stem && extensionOf(final) === extension) return final;
        // `../look.css` for `../look.sass`, which is further away from the output.
        const isAsset = !isCode(final) && extensionOf(final) === extensionOf(early);
        if (isAsset && withExtension(early, "") === stem) return withExtension(final, extension);
      }
      return undefined;
    },
  };
}

/** Read from the nodes, since `value` is from before the edit. */
export function currentText({ first, last, rest }: AstSite): string {
  return rest ? `${textOf(first)}\0${textOf(last)}` : textOf(first);
}
