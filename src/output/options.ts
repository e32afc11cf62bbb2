import { aPattern, aRuleList, type Pattern, type Rule } from "../rewrite/rules";
import {
  aBoolean,
  aFunction,
  anObject,
  aString,
  either,
  listOf,
  objectOf,
  required,
  type Shape,
} from "../core/validate";
import { WRITE_OPTIONS } from "../files/options";
import type { WriteOptions } from "../files/plan";
import type { RuleContext } from "../rewrite/rule-probe";

type OneOrMany = string | readonly string[];

/** A string `find` matches a whole specifier, or its start up to a `/`. */
export interface SpecifierAlias {
  find: Pattern;
  /** `null` leaves a matching specifier alone. */
  replacement: string | null;
}

/** The options that say which files there are to work on, and how to read them. */
export interface InputOptions {
  /** Folders, files or globs of output. Default: `outDir` and `declarationDir` of the tsconfig. */
  target?: OneOrMany;
  /** The configs that the output was built with. Default: the nearest ones. */
  tsconfig?: OneOrMany;
  /** The config file, or `false` for none. Default: `respecify.config.{js,mjs,cjs,json}` in `cwd`. */
  config?: string | false;
  /** The extensions of TypeScript files. */
  tsExt?: OneOrMany;
  /** The extensions of JavaScript files. */
  jsExt?: OneOrMany;
  /** The dotted names of more functions whose first argument is a specifier. */
  calls?: readonly string[];
}

/** The options that say what becomes of a specifier. */
export interface RewriteOptions {
  /** The first that matches is applied, before the rules. */
  aliases?: readonly SpecifierAlias[];
  /** As in the Babel plugin. The resolver finishes their result. */
  rules?: readonly Rule<RuleContext>[];
  /** Complete deep imports into packages that have no `exports`. Default: `true`. */
  packages?: boolean;
  /** Add `with { type: "json" }` to JSON imports. Default: `true`. */
  importAttributes?: boolean;
  /** Mend the imports of CommonJS and JSON that would fail in an ES module under Node. Default: `true`. */
  interop?: boolean;
  /** Replace a free `__dirname` in ES modules. Default: `true`. */
  dirnameVar?: boolean;
  /** Replace a free `__filename` in ES modules. Default: `true`. */
  filenameVar?: boolean;
  /** Put `export {}` in files that have no code. */
  fillBlank?: boolean;
  /** Add `export default undefined` to modules that have no default export. */
  forceDefaultExport?: boolean;
}

/** The options of `check`. */
export interface LinkOptions {
  /** Check only the files that the package's entry points reach. */
  entries?: boolean;
  /** More conditions for `exports` and `imports`, as Node's `--conditions`. */
  conditions?: OneOrMany;
}

export interface FixOptions extends WriteOptions, InputOptions, RewriteOptions {
  /** Folders, files or globs of sources, to patch in place with no renames. It takes the place of `target`. */
  src?: OneOrMany;
  /** Write the result here, laid out as under `cwd`, and leave the input as it is. */
  out?: string;
  /** The new extension of the files, or a function of each file's path. `false` adds no extensions to specifiers. */
  ext?: boolean | string | ((file: string) => string | null | undefined);
  /** Work only on files with this extension. Default: all, and those with `.js` are renamed. */
  from?: string;
  /** The part of a file's name that `ext` replaces. Default: its last extension. */
  pattern?: Pattern;
  /** Also change the extension of non-relative specifiers: all, or those that match. */
  absolute?: boolean | Pattern;
  /** `false` leaves partial specifiers partial: all, or those of one kind. */
  mandatory?: boolean | { call?: boolean; exportAll?: boolean; exportNamed?: boolean; import?: boolean };
  /** Remove a renamed file's original. Default: `true`. */
  unlink?: boolean;
  /** Let a renamed or copied file take the place of one that exists, such as the output of an earlier run. */
  overwrite?: boolean;
  /** Update the fields of package.json that name a renamed file, in place of a warning. */
  writeExports?: boolean;
  /** Keep source maps right. Default: `true`. */
  sourceMap?: boolean;
  /** Options for a further Babel pass over the JavaScript, such as `{ minified: true }`. */
  babel?: object;
  /** Treat warnings as errors, and write nothing if there is any. */
  strict?: boolean;
  /** A function is given notes on what is being done. */
  debug?: boolean | ((note: string) => void);
}

const oneOrMany = either(aString, listOf(aString));

export const INPUT_OPTIONS: Record<keyof InputOptions, Shape> = {
  target: oneOrMany,
  tsconfig: oneOrMany,
  config: either(aString, aBoolean),
  tsExt: oneOrMany,
  jsExt: oneOrMany,
  calls: listOf(aString),
};

export const LINK_OPTIONS: Record<keyof LinkOptions, Shape> = { entries: aBoolean, conditions: oneOrMany };

const aliasFind: Shape = {
  ...aPattern,
  inspect: (find, path) => (typeof find === "string" ? undefined : aPattern.inspect?.(find, path)),
};

export const REWRITE_OPTIONS: Record<keyof RewriteOptions, Shape> = {
  aliases: listOf(objectOf({ find: required(aliasFind), replacement: aString })),
  rules: aRuleList,
  packages: aBoolean,
  importAttributes: aBoolean,
  interop: aBoolean,
  dirnameVar: aBoolean,
  filenameVar: aBoolean,
  fillBlank: aBoolean,
  forceDefaultExport: aBoolean,
};

export const FIX_OPTIONS: Record<string, Shape> = {
  ...WRITE_OPTIONS,
  ...INPUT_OPTIONS,
  ...REWRITE_OPTIONS,
  src: oneOrMany,
  out: aString,
  ext: either(aBoolean, aString, aFunction),
  from: aString,
  pattern: aPattern,
  absolute: either(aBoolean, aPattern),
  mandatory: either(
    aBoolean,
    objectOf({ call: aBoolean, exportAll: aBoolean, exportNamed: aBoolean, import: aBoolean }),
  ),
  unlink: aBoolean,
  overwrite: aBoolean,
  writeExports: aBoolean,
  sourceMap: aBoolean,
  babel: anObject,
  strict: aBoolean,
  debug: either(aBoolean, aFunction),
};

/** Whether `ext` gives files a new extension. */
export function renames(ext: FixOptions["ext"]): ext is Exclude<FixOptions["ext"], boolean | undefined> {
  return ext !== undefined && typeof ext !== "boolean";
}

export function toList(value: OneOrMany | null | undefined): string[] {
  return [value ?? []].flat();
}
