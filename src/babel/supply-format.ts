// Gives each format the other's way to name the file itself, and warns of what has no counterpart.
import type { types as BabelTypes } from "@babel/core";
import { COMMONJS_NAMES } from "../core/sites";
import { replaceableUses, unguardedUses } from "../link/commonjs-names";
import { describeCommonJsName, describeModuleSyntax } from "../link/problems";
import { chosenExtension } from "../resolve/options";
import { isModuleSyntax } from "../scan/ast/find-sites";
import { importMetaInCommonJs, locationInModule, LOCATIONS } from "../rewrite/shims";
import { declarationOf } from "../ast/scope";
import type { References } from "../ast/references";
import { dottedName, isTopLevelAwait, walk, type Trail } from "../ast/walk";
import type { Compilation } from "./compilation";

export function supplyFormat({ setup, state, format, others, warn }: Compilation, references: () => References): void {
  const { template } = setup.api;
  const { code, ast } = state.file;
  const mayHold = (pattern: RegExp): boolean => !code || pattern.test(code);

  if (format === "module") {
    if (!mayHold(/\b(?:require|module|exports|__dirname|__filename)\b/)) return;
    const supplied = LOCATIONS.filter((name) => replaceableUses(references(), name).length > 0);
    const [stray] = unguardedUses(
      references(),
      COMMONJS_NAMES.filter((name) => !supplied.includes(name)),
      code,
    );
    if (stray) warn(stray.node, describeCommonJsName(stray.node.name));
    for (const name of supplied)
      for (const use of references().free(name)) replaceNode(use, template.expression.ast(locationInModule(name)));
    return;
  }

  // In a .js file that no plugin makes CommonJS, this syntax is what tells Node and bundlers that it is an ES module.
  const { filename = "" } = state;
  const extension = chosenExtension(setup.options.extension, filename, true) ?? setup.cli?.extensionFor(filename);
  if (!others.makeRequires && !setup.options.format && extension !== ".cjs") return;
  const statement = ast.program.body.find((node) => isModuleSyntax(node) && !node.type.startsWith("TS"));
  if (statement) return warn(statement, describeModuleSyntax("`import` and `export` statements"));
  if (!mayHold(/\bimport\s*\.|\bawait\b/)) return;
  walk(
    ast.program,
    (trail) => {
      const { node, parent } = trail;
      if (isTopLevelAwait(trail)) warn(node, describeModuleSyntax("`await` outside a function"));
      if (node.type !== "MetaProperty" || node.meta.name !== "import") return;
      const isFree = (way: string): boolean =>
        COMMONJS_NAMES.every((name) => !new RegExp(`(?<!\\.)${name}`).test(way) || !declarationOf(name, trail));
      const property = /^import\.meta\.(url|dirname|filename)$/.exec(dottedName(parent!.node) ?? "")?.[1];
      const way = property && importMetaInCommonJs("url").get(property)!.find(isFree);
      if (way) replaceNode(parent!, template.expression.ast(way));
      else warn(node, describeModuleSyntax(`\`${dottedName(parent!.node) ?? "import.meta"}\``));
    },
    setup.findOptions.childKeys,
  );
}

/** The new node takes the old one's place in the source map. */
export function replaceNode({ node, parent, key, index }: Trail, replacement: BabelTypes.Node): void {
  const holder = parent!.node as unknown as Record<string, unknown>;
  replacement.loc = node.loc;
  if (holder.shorthand) Object.assign(holder, { shorthand: false, extra: undefined });
  if (index === undefined) holder[key] = replacement;
  else (holder[key] as unknown[])[index] = replacement;
}
