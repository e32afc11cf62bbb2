// The names that Node lets an ES module import from a CommonJS file or a built-in module.
import { isBuiltin } from "node:module";
import type * as Lexer from "cjs-module-lexer";
import { RespecifyError } from "../../core/error";
import { cached, lazyRequire } from "../../core/lazy";
import type { FileSystem } from "../../resolve/file-system";
import { nodeLoad } from "../../resolve/node-load";
import { findMarks } from "../analyse/interop";
import type { VisibleExports } from "../model";
import type { Sources } from "./sources";

const lexer = lazyRequire<typeof Lexer>("cjs-module-lexer");

/** To load these prints a warning or changes the process. */
const NOISY_BUILTINS = /^(?:_|sys$|punycode$|domain$|wasi$|sqlite$|repl$|trace_events$|inspector)/;

/** In a larger file, the names that Node sees are trusted to keep their values. */
const ANALYSED_CHARACTERS = 200_000;

export const NOTHING_VISIBLE: VisibleExports = { names: new Set(), marked: undefined };

export function createVisibility(fileSystem: FileSystem, sources: Sources): (fileOrBuiltin: string) => VisibleExports {
  const known = new Map<string, VisibleExports>();

  function lexFrom(entry: string): VisibleExports {
    const [names, changing] = [new Set<string>(), new Set<string>()];
    const files = new Set([entry]);
    let mayBeMarked = false;
    for (const file of files) {
      const text = fileSystem.readText(file) ?? "";
      let found: Lexer.Exports;
      try {
        found = lexer().parse(text);
      } catch {
        return NOTHING_VISIBLE;
      }
      const facts = found.exports.length > 0 && text.length <= ANALYSED_CHARACTERS ? sources.factsOf(file) : undefined;
      const own = facts && !(facts instanceof RespecifyError) ? facts.exports : undefined;
      // Node copies each export once, from the final object. esbuild lists that object's names in a branch that never runs.
      const mayBeLost = own?.shape === "variable" && !text.includes("0 && (module.exports");
      for (const name of found.exports) {
        const member = name === "__esModule" ? undefined : own?.members.get(name);
        if (member?.live && !member.isGetter) changing.add(name);
        else if (!member || !mayBeLost) names.add(name);
      }
      mayBeMarked ||=
        findMarks(text).length > 0 || /exports\s*=[^;\n]*\brequire\b/.test(found.reexports.length > 0 ? "" : text);
      for (const specifier of found.reexports) {
        const load = nodeLoad(fileSystem, specifier, file, "require");
        if (load.kind === "file" && /\.c?js$/.test(load.file)) files.add(fileSystem.realPath(load.file));
      }
    }
    return { names, changing, marked: names.has("__esModule") ? true : mayBeMarked ? undefined : false };
  }

  function listBuiltin(name: string): VisibleExports {
    const value = NOISY_BUILTINS.test(name) ? undefined : process.getBuiltinModule(`node:${name}`);
    return { names: new Set(Object.keys(value ?? {})), marked: false };
  }

  return (key) => cached(known, key, isBuiltin(`node:${key}`) ? listBuiltin : lexFrom);
}
