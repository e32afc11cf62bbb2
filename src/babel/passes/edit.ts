import type { types as BabelTypes } from "@babel/core";
import type { AstSite } from "../../scan/ast/find-sites";
import type { Piece } from "../../scan/ast/specifier-parts";
import { escapeLiteral, quoteLiteral } from "../../core/literals";
import type { Rewrite } from "../../core/sites";
import type { Compilation } from "../compilation";

/** Carries a decision out on the site's nodes. */
export function editSite({ setup: { api }, state }: Compilation, site: AstSite, rewrite: Rewrite): void {
  const { value = site.value, end, jsonAttribute } = rewrite;
  if (value !== site.value) setText(site.first!, value);
  if (end !== undefined) setText(site.last!, end);
  if (!jsonAttribute) return;
  addJsonAttribute(api.types, site);
  // Without this, Babel 7 may print a form of attributes that was never standard.
  if (api.version.startsWith("7."))
    (state.file.opts.generatorOpts as Record<string, unknown>).importAttributesKeyword ??= "with";
}

/** Sets the text in place, so that the node keeps its quotes, comments and position. */
export function setText(piece: Piece, text: string): void {
  if (piece.type === "TemplateElement") {
    piece.value = { raw: escapeLiteral(text, "`"), cooked: text };
    return;
  }
  const raw = piece.extra?.raw;
  piece.value = text;
  // The generator prints `raw` for as long as `rawValue` equals `value`.
  if (typeof raw === "string")
    piece.extra = { ...piece.extra, rawValue: text, raw: quoteLiteral(text, raw.startsWith("'") ? "'" : '"') };
}

/** Adds `with { type: "json" }` in the form that the site takes. */
function addJsonAttribute(t: typeof BabelTypes, { owner: { node } }: AstSite): void {
  const type = (): [BabelTypes.Identifier, BabelTypes.StringLiteral] => [t.identifier("type"), t.stringLiteral("json")];
  const options = (): BabelTypes.ObjectExpression =>
    t.objectExpression([t.objectProperty(t.identifier("with"), t.objectExpression([t.objectProperty(...type())]))]);

  if (node.type === "CallExpression") node.arguments.push(options());
  else if (node.type === "ImportExpression") node.options = options();
  else (node as BabelTypes.ImportDeclaration).attributes = [t.importAttribute(...type())];
}
