// Where an ES module has an export named "module.exports", `require` gives that value and no other export.
import { isDeepStrictEqual } from "node:util";
import type { Program } from "@babel/types";
import type { Diagnostic } from "../../core/diagnostics";
import { escapeRegExp } from "../../core/words";
import type { Linker } from "../../link/linker";
import { importedNames, isRequest } from "../../scan/ast/exports";

/** A warning for each import of `file` whose CommonJS form cannot reach what it takes. It is placed at `source`. */
export function findReplacedExports(linker: Linker, file: string, program: Program, source: string): Diagnostic[] {
  return program.body.filter(isRequest).flatMap((request): Diagnostic[] => {
    const { value } = request.source;
    const load = linker.load(value, file, "require");
    if (load.kind !== "file" || linker.formatOf(load.file) !== "module") return [];
    const module = linker.fileSystem.realPath(load.file);
    const given = linker.resolveExport(module, "module.exports");
    if (typeof given !== "object") return [];
    const text = linker.fileSystem.readText(given.file) ?? "";
    // The value often carries the other exports as its properties, for this very purpose.
    const isReached = (name: string): boolean =>
      name === "default"
        ? isDeepStrictEqual(linker.resolveExport(module, name), given)
        : new RegExp(String.raw`\b${escapeRegExp(given.local)}(?:\.|(?:,| =)\s*\{[^}]*\b)${escapeRegExp(name)}\b`).test(
            text,
          );
    const lost = (importedNames(request) ?? [{ name: "*" }]).find(({ name }) => !isReached(name));
    if (!lost) return [];
    const what = lost.name === "*" ? "its other exports" : JSON.stringify(lost.name);
    const message = `\`require\` gives only the "module.exports" export of ${JSON.stringify(value)}, so CommonJS cannot reach ${what}.`;
    const suggestion = "Pass it on from an .mts or .mjs source of your own, or load it with `import()`.";
    return [{ code: "inexpressible", severity: "warning", file: source, message, suggestion }];
  });
}
