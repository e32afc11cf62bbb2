// What `import` gets from CommonJS or JSON, as far as reading tells.
import type * as Lexer from "cjs-module-lexer";
import { extensionOf } from "../core/extensions";
import { lazyRequire } from "../core/lazy";
import { isRecord } from "../core/validate";
import { escapeRegExp } from "../core/words";
import { remembered, type FileSystem } from "../fs/file-system";
import { nodeLoad } from "./load";
import { findDefaultMark, type DefaultMark } from "./default-mark";

const lexer = lazyRequire<typeof Lexer>("cjs-module-lexer");

export interface CommonJsExports {
  isJson: boolean;
  /** The file, and those that the lexer followed from it. */
  files: readonly string[];
  /** The names that Node's lexer finds. `default` is always there besides, and is the whole `module.exports`. */
  names: ReadonlySet<string>;
  /** Whether the file has `__esModule` and a `default` of its own. */
  defaultMark: DefaultMark;
  /** Whether it passes on a module whose names the lexer does not read, such as JSON or an ES module. */
  leadsOutOfSight: boolean;
  /** Whether `module.exports` could have a property that is not among the names. */
  mayHide(name: string): boolean;
  /** Whether the code seems to define a property of that name on some object. */
  seemsToDefine(name: string): boolean;
  /** The same for an object other than `exports`, as in `Menu.Item = Item`. */
  seemsToAttach(name: string): boolean;
}

/** The exports object is replaced, handed on, or given a computed key. */
const OPEN_ENDED =
  /\bexports\s*(?:\[(?!\s*["'])|=(?!=|\s*require\([^()]*\)\s*(?:[;}]|$))|[);]|,(?!\s*["']))|[(,=]\s*module\s*[,);[]|\bmodule\s*\[|^\(?this\b|\bthis\)\s*;?\s*$/m;

/** Kept across snapshots, and checked against the text, since a host takes a snapshot for each file. */
const lexed = new Map<string, { text: string; result: Lexer.Exports | undefined }>();

/** Nothing for text with `import` or `export` statements. */
function lex(file: string, text: string): Lexer.Exports | undefined {
  if (lexed.get(file)?.text === text) return lexed.get(file)!.result;
  let result: Lexer.Exports | undefined;
  try {
    result = lexer().parse(text);
  } catch (error) {
    // Node goes on with no names.
    if ((error as { code?: string }).code !== "ERR_LEXER_ESM_SYNTAX") result = { exports: [], reexports: [] };
  }
  lexed.set(file, { text, result });
  return result;
}

/** Nothing if the file is neither CommonJS nor JSON. */
export const readCommonJsExports = remembered((fileSystem, file): CommonJsExports | undefined => {
  const text = fileSystem.readText(file);
  if (text === undefined) return undefined;
  if (extensionOf(file) === ".json") return readJsonExports(text);
  return lex(file, text) && followReexports(fileSystem, fileSystem.realPath(file));
});

function followReexports(fileSystem: FileSystem, entry: string): CommonJsExports {
  const names = new Set<string>();
  const texts: string[] = [];
  let isOpen: boolean | undefined;
  let defaultMark: DefaultMark | undefined;
  const files = new Set([entry]);
  for (const file of files) {
    const text = fileSystem.readText(file) ?? "";
    const found = lex(file, text);
    if (!found) isOpen = true;
    else texts.push(text);
    for (const name of found?.exports ?? []) names.add(name);
    for (const specifier of found?.reexports ?? []) {
      const load = nodeLoad(fileSystem, specifier, file, "require");
      if (load.kind === "file" && !/\.(?:json|node|mjs)$/.test(load.file)) files.add(fileSystem.realPath(load.file));
      else isOpen = true;
    }
    // `export *` passes no default on, so only a file that is replaced by another has that one's.
    if (found?.reexports.length !== 1 || !/\bmodule\.exports\s*=\s*require\(/.test(text))
      defaultMark ??= found ? findDefaultMark(text, found.exports) : "none";
  }
  return {
    isJson: false,
    files: [...files],
    names,
    defaultMark: defaultMark ?? "none",
    leadsOutOfSight: isOpen === true,
    mayHide: () => (isOpen ??= texts.some((text) => OPEN_ENDED.test(text) || definesUnseen(text, names))),
    seemsToDefine(name) {
      const key = escapeRegExp(name);
      const getter = String.raw`${key}["']?\s*[:,]\s*(?:\{[^{}]{0,80}|\(?\s*)(?:\(\)\s*=>|function\s*\(\)\s*\{\s*return)`;
      const pattern = new RegExp(
        String.raw`\b${getter}|\bget ${key}\s*\(|(?<![\w$.])(?!this\b)[\w$]+\.${key}\s*=(?!=)`,
      );
      return texts.some((text) => text.includes(name) && pattern.test(text));
    },
    seemsToAttach(name) {
      const pattern = new RegExp(String.raw`(?:(?<!\b(?:this|exports))\.|\bstatic )${escapeRegExp(name)}\s*=(?!=)`);
      return texts.some((text) => pattern.test(text));
    },
  };
}

/** The lexer passes over a getter that does more than return a variable or a property. */
function definesUnseen(text: string, names: ReadonlySet<string>): boolean {
  return [...text.matchAll(/\bexports\s*,\s*["']([^"']*)/g)].some(([, name]) => !names.has(name!));
}

function readJsonExports(text: string): CommonJsExports {
  function has(name: string): boolean {
    try {
      const data: unknown = JSON.parse(text);
      return (isRecord(data) || Array.isArray(data)) && name in data;
    } catch {
      return false;
    }
  }
  const tests = { mayHide: has, seemsToDefine: has, seemsToAttach: has };
  return { isJson: true, files: [], names: new Set(), defaultMark: "none", leadsOutOfSight: false, ...tests };
}
