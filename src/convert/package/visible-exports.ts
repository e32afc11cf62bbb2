// The names that an ES module can safely import from a CommonJS file or a built-in module.
import { isBuiltin } from "node:module";
import { RespecifyError } from "../../core/error";
import { cached } from "../../core/lazy";
import { builtinNames } from "../../node/builtins";
import { readCommonJsExports } from "../../node/commonjs-exports";
import type { FileSystem } from "../../fs/file-system";
import { findMarks } from "../analyse/interop";
import type { VisibleExports } from "../model";
import type { Sources } from "./sources";

/** In a larger file, the names that Node sees are trusted to keep their values. */
const ANALYSED_CHARACTERS = 200_000;

export const NOTHING_VISIBLE: VisibleExports = { names: new Set(), marked: undefined };

export function createVisibility(fileSystem: FileSystem, sources: Sources): (fileOrBuiltin: string) => VisibleExports {
  const known = new Map<string, VisibleExports>();

  function inFile(entry: string): VisibleExports {
    const seen = readCommonJsExports(fileSystem, entry);
    if (!seen) return NOTHING_VISIBLE;
    const [names, changing] = [new Set(seen.names), new Set<string>()];
    let mayBeMarked = false;
    for (const file of seen.files) {
      const text = fileSystem.readText(file) ?? "";
      const facts = seen.names.size > 0 && text.length <= ANALYSED_CHARACTERS ? sources.factsOf(file) : undefined;
      const own = facts && !(facts instanceof RespecifyError) ? facts.exports : undefined;
      // Node copies each export once, from the final object. esbuild lists that object's names in a branch that never runs.
      const mayBeLost = own?.shape === "variable" && !text.includes("0 && (module.exports");
      for (const [name, { live, isGetter }] of own?.members ?? []) {
        if (name === "__esModule" || !seen.names.has(name)) continue;
        if (live && !isGetter) changing.add(name);
        if (changing.has(name) || mayBeLost) names.delete(name);
      }
      mayBeMarked ||=
        findMarks(text).length > 0 || (file === seen.files.at(-1) && /exports\s*=[^;\n]*\brequire\b/.test(text));
    }
    return { names, changing, marked: names.has("__esModule") ? true : mayBeMarked ? undefined : false };
  }

  const inBuiltin = (name: string): VisibleExports => ({ names: new Set(builtinNames(name)), marked: false });
  return (key) => cached(known, key, isBuiltin(`node:${key}`) ? inBuiltin : inFile);
}
