import type { Program } from "@babel/types";
import type { Problem } from "../core/diagnostics";
import { lineStarts } from "../core/positions";
import { COMMONJS_NAMES } from "../core/sites";
import { findReferences } from "../ast/references";
import { isIgnored } from "../ast/surroundings";
import type { Outline } from "../scan/text-site";
import { unguardedUses } from "./commonjs-names";
import { findModuleOnlySyntax } from "../node/format";
import { describeCommonJsName, describeModuleSyntax } from "./problems";

/** A file's text. Its outline and its AST are made on demand. */
export interface Code {
  text: string;
  /** The text is TypeScript, and the outline and the AST lack its types. */
  isStripped?: boolean;
  outline(): Outline;
  program(): Program;
}

/** What Node could not run in a file of this format, by offset: the first place of each kind. */
export function findWrongFormat(
  { text, isStripped, outline, program }: Code,
  format: "module" | "commonjs",
  names: readonly string[] = COMMONJS_NAMES,
): [number, Problem][] {
  if (format === "module") {
    if (!names.some((name) => text.includes(name)) || !outline().mayUseCommonJs) return [];
    const uses = unguardedUses(findReferences(program()), names, text).filter((use) => !isIgnored(use));
    // Once a file is known to be CommonJS, its other names say nothing new.
    const kinds = new Map(uses.toReversed().map(({ node }) => [node.name.startsWith("__") ? node.name : "", node]));
    return [...kinds.values()].map((node) => [node.start!, describeCommonJsName(node.name)]);
  }
  if (/\b(?:import|export)\b/.test(text)) {
    const { moduleSyntax, importMeta } = outline();
    if (moduleSyntax !== undefined) return [[moduleSyntax, describeModuleSyntax("`import` and `export` statements")]];
    if (importMeta !== undefined) return [[importMeta, describeModuleSyntax("`import.meta`")]];
  }
  const refusal = !isStripped && findModuleOnlySyntax(text);
  if (!refusal) return [];
  const what = /'(\w+)' has already/.exec(refusal.cause)?.[1];
  const syntax = what ? `a \`${what}\` of its own at the top` : "`await` outside a function";
  return [[lineStarts(text)[(refusal.line ?? 1) - 1] ?? 0, describeModuleSyntax(syntax)]];
}
