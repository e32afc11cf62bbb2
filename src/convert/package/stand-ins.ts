// A file that becomes `.cjs` may still be asked for by its old name. A short ES module takes that name.
import path from "node:path";
import { encodeUrlPath } from "../../core/specifiers";
import type { Printer } from "../edit/printer";
import { isConverted, type Module } from "../model";

/** Given that the module is renamed. */
export function hasStandIn(module: Module): boolean {
  const { file, needsName, hasPublicPath, facts, kept } = module;
  if (isConverted(module) || !file.endsWith(".js") || kept?.code === "config-file") return false;
  // Runners would find a test twice, and a program that was started through another file is not the entry.
  const isStarted =
    facts.exports.shape === "none" &&
    (module.isTest || facts.checksMain || /^(?:tests?|bin|examples?)$/.test(path.basename(path.dirname(file))));
  return needsName || (hasPublicPath && !isStarted);
}

export function specifierOfSibling(file: string, { literal }: Printer): string {
  return literal(`./${encodeUrlPath(path.basename(file))}`);
}

/** `hasNames` says whether Node sees any names in the file. */
export function standInFor(module: Module, destination: string, printer: Printer, hasNames: boolean): string {
  const source = specifierOfSibling(destination, printer);
  // Other runners, such as vows, read what a test exports, however it came to do so.
  if (module.shape === "none" && module.isTest && module.runner) return printer.statements([`import ${source}`]);
  const defaults = printer.list(["default", `default as ${printer.literal("module.exports")}`]);
  return printer.statements([...(hasNames ? [`export * from ${source}`] : []), `export ${defaults} from ${source}`]);
}

/** Whether the module is renamed, and would behave differently if Node were to start its stand-in. */
export function isStartedInVain(module: Module, renames: ReadonlyMap<string, string>): boolean {
  const { mustStart, facts, needsName, importers, file } = module;
  return (
    (mustStart || facts.checksMain) && needsName && importers.size === 0 && renames.has(file) && hasStandIn(module)
  );
}
