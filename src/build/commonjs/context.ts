import type { Node, Program } from "@babel/types";
import { cached } from "../../core/lazy";
import { isIdentifierName } from "../../core/literals";
import { lineEndOf } from "../../core/positions";
import { lacksSemicolon, type Edit } from "../../edit/splice";
import { findReferences, type References } from "../../ast/references";
import type { Trail } from "../../ast/walk";
import { namesAbsentFrom } from "../../ast/names";
import { declarationOf } from "../../ast/scope";
import type { Origin } from "./cycles";
import { HELPERS, type Helper } from "./helpers";

/** What an import leads to, which settles how its default and its namespace are read from `require`. */
export type ImportKind =
  /** A module that was converted here too. */
  | "converted"
  /** One whose lone default became `module.exports`. In a cycle, `require` still gives its `exports`. */
  | "unwrapped"
  /** CommonJS or JSON whose `module.exports` is meant as the default, as it is to Node. */
  | "whole"
  /** CommonJS that is meant as a compiler reads it: with `__esModule`, the default is `exports.default`. */
  | "marked"
  /** An ES module, or what cannot be told. `import()` must stay; `require` is read as for `marked`. */
  | "module";

export interface CommonJsOptions {
  kindOfImport(specifier: string): ImportKind;
  /** The default export, which has nothing beside it, becomes `module.exports`. */
  unwrapsDefault: boolean;
  /** Present if the module lies on a cycle: where the names that it passes on are declared. */
  cycle?: ReadonlyMap<string, Origin>;
  /** Whether a computed `import()` that may lead anywhere is read as a compiler reads it. */
  isLenient: boolean;
  /** The source is a module, even if none of its imports and exports is left. */
  isStrict?: boolean;
}

/** One file on its way from an ES module to CommonJS. */
export interface CommonJsContext extends CommonJsOptions {
  text: string;
  program: Program;
  references: References;
  lineEnd: string;
  edits: Edit[];
  /** Statements that run before all else. */
  header: string[];
  /** The code that stands for each top-level name that does not stay. */
  replacements: Map<string, string>;
  /** On a cycle, the code for each import and each name passed on that works before the `require` calls have returned. */
  early: { imports: Map<string, () => string>; exports: Map<string, () => string> };
  /** A call that evaluates `code` when it is first made, and then remembers the value. */
  lazily(code: string, name: string): string;
  /** A name that the file does not have yet. */
  claim(wish: string): string;
  /** The name of a helper function, which is then put in the header. */
  helper(name: Helper): string;
  /** A global, even if the file has a variable of that name. */
  global(name: string, from?: Trail): string;
  sourceOf(node: Node): string;
}

export function createContext(text: string, program: Program, conversion: CommonJsOptions): CommonJsContext {
  const references = findReferences(program);
  const lineEnd = lineEndOf(text);
  const header: string[] = [];
  const claim = namesAbsentFrom(text);
  const loaders = new Map<string, string>();
  const helpers = new Map<Helper, string>();

  const global = (name: string, from = references.top): string =>
    declarationOf(name, from) ? `globalThis.${name}` : name;

  function declareHelper(helper: Helper): string {
    const name = claim(helper);
    header.push(
      `function ${name}${HELPERS[helper].replace(/\bObject\b/g, global("Object")).replaceAll("\n", lineEnd)}`,
    );
    return name;
  }

  function declareLoader(code: string, wish: string): string {
    const [name, value] = [claim(`_load_${wish}`), claim(`_loaded_${wish}`)];
    header.push(`var ${value}; function ${name}() { return ${value} || (${value} = ${code}); }`);
    return name;
  }

  return {
    ...conversion,
    text,
    program,
    references,
    lineEnd,
    edits: [],
    header,
    replacements: new Map(),
    early: { imports: new Map(), exports: new Map() },
    lazily: (code, name) => `${cached(loaders, code, () => declareLoader(code, name))}()`,
    claim,
    helper: (name) => cached(helpers, name, declareHelper),
    global,
    sourceOf: (node) => text.slice(node.start!, node.end!),
  };
}

export function replace({ start, end }: Node, text: string): Edit {
  return { start: start!, end: end!, text };
}

/** Takes a statement away, with its line if it has one to itself. */
export function remove({ text, program }: CommonJsContext, statement: Node): Edit {
  if (lacksSemicolon(text, program.body[program.body.indexOf(statement as never) - 1])) return replace(statement, ";");
  const startsLine = statement.start === 0 || text[statement.start! - 1] === "\n";
  const lineEnd = startsLine ? /^\r?\n/.exec(text.slice(statement.end!, statement.end! + 2)) : null;
  return { start: statement.start!, end: statement.end! + (lineEnd?.[0].length ?? 0), text: "" };
}

/** `object.name`, for any name that a module may export. */
export function member(object: string, name: string): string {
  return isIdentifierName(name) ? `${object}.${name}` : `${object}[${JSON.stringify(name)}]`;
}
