// Gives each format the other's way to name the file itself, and warns of what has no counterpart.
import type { types as BabelTypes } from "@babel/core";
import type { Problem } from "../core/diagnostics";
import { COMMONJS_NAMES } from "../core/sites";
import { replaceableUses, unguardedUses } from "../link/commonjs-names";
import { describeCommonJsName, describeModuleSyntax } from "../link/problems";
import { chosenExtension } from "../resolve/options";
import { isModuleSyntax } from "../scan/ast/find-sites";
import type { References } from "../ast/references";
import { dottedName, isTopLevelAwait, walk, type Trail } from "../ast/walk";
import type { Compilation } from "./compilation";

export type Warn = (node: BabelTypes.Node, problem: Problem) => void;

/** The ways to write each in CommonJS, for where the file has taken a name for a variable of its own. */
const IN_COMMONJS: Readonly<Record<string, readonly string[] | undefined>> = {
  "import.meta.url": [
    'require("url").pathToFileURL(__filename).href',
    'module.require("url").pathToFileURL(module.filename).href',
  ],
  "import.meta.filename": ["__filename", "module.filename"],
  "import.meta.dirname": ["__dirname", "module.path"],
};

export function supplyFormat(
  { setup, state, format, others }: Compilation,
  references: () => References,
  warn: Warn,
): void {
  const { template } = setup.api;
  const { code, ast } = state.file;
  const mayHold = (pattern: RegExp): boolean => !code || pattern.test(code);

  if (format === "module") {
    if (!mayHold(/\b(?:require|module|exports|__dirname|__filename)\b/)) return;
    const supplied = ["__dirname", "__filename"].filter((name) => replaceableUses(references(), name).length > 0);
    const [stray] = unguardedUses(
      references(),
      COMMONJS_NAMES.filter((name) => !supplied.includes(name)),
      code,
    );
    if (stray) warn(stray.node, describeCommonJsName(stray.node.name));
    for (const name of supplied)
      for (const use of references().free(name))
        replaceNode(use, template.expression.ast(`import.meta.${name.slice(2)}`));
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
        COMMONJS_NAMES.every(
          (name) => !new RegExp(`(?<!\\.)${name}`).test(way) || !references().declarationOf(name, trail),
        );
      const way = IN_COMMONJS[dottedName(parent!.node) ?? ""]?.find(isFree);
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
