// Restores the exports that a plan would lose, or warns of them.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isIdentifierName } from "../../core/literals";
import { posixRelative } from "../../core/paths";
import type { Printer } from "../edit/printer";
import type { Obstacle } from "../facts";
import { isConverted, isForUsers, type Module } from "../model";
import type { Destinations } from "../package/destinations";
import type { Graph } from "../package/graph";
import { canCopyAtLoad } from "./compare";

/** What earlier tries at the plan have shown, by file. */
export interface Mends {
  /** Names that a converted file has to export by themselves. */
  missedNames: Map<string, string[]>;
  kept: Map<string, Obstacle>;
  /** Folders that have to stay CommonJS as a whole. */
  folders: Set<string>;
}

/** Notes the next thing to try for a converted file that lost these names. */
export function mendConverted(module: Module, lost: string[], { missedNames, kept }: Mends): void {
  const known = missedNames.get(module.file) ?? [];
  if (canCopyAtLoad(module, lost) && !lost.some((name) => known.includes(name)))
    return void missedNames.set(module.file, [...known, ...lost]);
  const message = `As an ES module, this file could not export ${quoteAll(lost)}, which importers have now.`;
  kept.set(module.file, { code: "lost-export", at: 0, message });
}

/** Node reads a CommonJS file's names from its text, and does not follow a `require` into an ES module. */
export function listNamesForNode(text: string, names: readonly string[], { eol, semi, literal }: Printer): string {
  const targets = names.map((name) => (isIdentifierName(name) ? `exports.${name}` : `exports[${literal(name)}]`));
  const list = targets.map((target) => `${target} =`).join(targets.length > 3 ? `${eol}  ` : " ");
  const comment = "// Never runs. It tells Node which names can be imported from this file.";
  return `${text}${/[\r\n]$/.test(text) ? "" : eol}${eol}${comment}${eol}0 && (${list} undefined)${semi}${eol}`;
}

export function warnOfLostNames({ file }: Module, lost: readonly string[]): Diagnostic {
  const message = `${quoteAll(lost)} can no longer be imported by name from this file.`;
  return {
    code: "lost-export",
    severity: "warning",
    file,
    message,
    suggestion: "Convert it too, or leave out what it re-exports.",
  };
}

/** Changes that other packages will see, and that nothing can prevent short of not converting. */
export function warnOfChanges(module: Module, graph: Graph, { renames }: Destinations): Diagnostic[] {
  const { file, native, facts, hasPublicPath, isEntry } = module;
  if (!isForUsers(module) || !isConverted(module)) return [];
  const warnings: Diagnostic[] = [];
  if (native && facts.exports.members.has("default"))
    warnings.push({
      code: "default-changed",
      severity: "warning",
      file,
      message: "The default import of this compiled module is now its own `default`, and not its whole exports object.",
      suggestion: "Importers in Node that wrote `x.default` or `x.name` have to write `x`, or import the name.",
    });
  if (
    hasPublicPath &&
    renames.has(file) &&
    !(isEntry && path.basename(file) === "index.js") &&
    facts.exports.shape !== "none"
  ) {
    const { root, manifest } = graph.scopeOf(file)!;
    warnings.push({
      code: "lost-path",
      severity: "warning",
      file,
      message: `"${String(manifest.name)}/${posixRelative(root, file)}" becomes ${path.basename(renames.get(file)!)}.`,
      suggestion:
        "Other packages that load it by its path have to follow. Converting the whole package keeps the names.",
    });
  }
  return warnings;
}

function quoteAll(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(", ");
}
