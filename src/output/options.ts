import { option, SWITCH, type OptionsOf } from "../core/options";
import { SEVERITY_OPTION, STRICT_OPTION } from "../core/severity";
import {
  aBoolean,
  aFunction,
  anObject,
  aString,
  either,
  listOf,
  objectOf,
  oneOrMany,
  required,
  typed,
  type Shape,
} from "../core/validate";
import { COMMON_OPTIONS, CONFIG_OPTION, WRITE_OPTIONS } from "../files/options";
import { aPattern, aRuleList, type Pattern, type Rule, type RuleContext } from "../rewrite/rules";

/** A string `find` matches a whole specifier, or its start up to a `/`. */
export interface SpecifierAlias {
  find: Pattern;
  /** `null` leaves a matching specifier alone. */
  replacement: string | null;
}

const FOLDERS = { value: "folder", multiple: true };
const pattern = typed<Pattern>(aPattern);
const aliasFind: Shape = {
  ...aPattern,
  inspect: (find, path) => (typeof find === "string" ? undefined : aPattern.inspect?.(find, path)),
};

/** How to read code, in `fix`, `check` and `build`. */
export const READ_OPTIONS = {
  ...CONFIG_OPTION,
  calls: option(listOf(aString), "The dotted names of more functions whose first argument is a specifier"),
  platforms: option(
    listOf(aString),
    "A file with a variant for one of these gets no extension (default: all, in a React Native package)",
  ),
};

/** Which files there are to work on. */
const INPUT_OPTIONS = {
  target: option(oneOrMany, "Folders, files or globs of output (default: the tsconfig's output)", FOLDERS),
  tsconfig: option(oneOrMany, "The tsconfig that the output was built with", {
    value: "file",
    short: "p",
    multiple: true,
  }),
  tsExt: option(oneOrMany, "The extensions of TypeScript files", { value: "list" }),
  jsExt: option(oneOrMany, "The extensions of JavaScript files", { value: "list" }),
  ...READ_OPTIONS,
};

/** What becomes of a specifier. */
export const REWRITE_OPTIONS = {
  aliases: option(
    typed<readonly SpecifierAlias[]>(listOf(objectOf({ find: required(aliasFind), replacement: aString }))),
    "The first that matches is applied, before the rules",
  ),
  rules: option(
    typed<readonly Rule<RuleContext>[]>(aRuleList),
    "As in the Babel plugin. The resolver finishes their result",
  ),
  packages: option(aBoolean, "Complete deep imports into packages that have no `exports` (on)", SWITCH),
  importAttributes: option(aBoolean, "Add the attribute that JSON imports need (on)", SWITCH),
  interop: option(aBoolean, "Mend imports of CommonJS and JSON that fail in Node (on)", SWITCH),
  dirnameVar: option(aBoolean, "Replace __dirname in ES modules (on)", SWITCH),
  filenameVar: option(aBoolean, "Replace __filename in ES modules (on)", SWITCH),
  fillBlank: option(aBoolean, "Put `export {}` in empty files", SWITCH),
  forceDefaultExport: option(aBoolean, "Add `export default undefined` where there is none", SWITCH),
};

export const LINK_OPTIONS = {
  entries: option(aBoolean, "Check only what the package's entry points reach", SWITCH),
  conditions: option(oneOrMany, "One more condition for exports and imports, as in Node", {
    value: "name",
    short: "C",
    multiple: true,
  }),
};

export const CHECK_OPTIONS = {
  ...INPUT_OPTIONS,
  ...LINK_OPTIONS,
  ...STRICT_OPTION,
  ...SEVERITY_OPTION,
  ...COMMON_OPTIONS,
};

export const FIX_OPTIONS = {
  ...INPUT_OPTIONS,
  src: option(oneOrMany, "Patch these sources in place, with no renames, in place of the output", FOLDERS),
  out: option(aString, "Write the result here, and leave the input", { value: "folder" }),
  ext: option(
    either(aBoolean, aString, typed<(file: string) => string | null | undefined>(aFunction)),
    "Rename .js files, with their declarations and maps. `false` adds no extensions to specifiers",
    { value: ".ext", takes: (next) => /^(?:\.[\w.]*\w|[cm]?[jt]sx?)$/.test(next) },
  ),
  from: option(aString, "Work only on files with this extension", { value: ".ext" }),
  pattern: option(pattern, "The part of a file's name that `ext` replaces (default: its last extension)", {
    value: "regexp",
  }),
  absolute: option(
    either(aBoolean, pattern),
    "Change the extension of non-relative specifiers too: all, or those that match",
    { value: "regexp", takes: () => false },
  ),
  mandatory: option(
    either(aBoolean, objectOf({ call: aBoolean, exportAll: aBoolean, exportNamed: aBoolean, import: aBoolean })),
    "Complete partial specifiers (on)",
    SWITCH,
  ),
  unlink: option(aBoolean, "Remove the originals of renamed files (on)", SWITCH),
  overwrite: option(aBoolean, "Replace files that are in the way, such as old output", SWITCH),
  writeExports: option(aBoolean, "Update the fields of package.json that name renamed files", SWITCH),
  ...REWRITE_OPTIONS,
  sourceMap: option(aBoolean, "Keep source maps right (on)", SWITCH),
  babel: option(anObject, "Options for a further Babel pass over the JavaScript, such as `{ minified: true }`"),
  strict: option(aBoolean, "Take warnings for errors, and write nothing if there is one", SWITCH),
  ...SEVERITY_OPTION,
  debug: option(
    either(aBoolean, typed<(note: string) => void>(aFunction)),
    "A function is given notes on what is being done",
  ),
  ...WRITE_OPTIONS,
};

export type InputOptions = OptionsOf<typeof INPUT_OPTIONS>;
export type RewriteOptions = OptionsOf<typeof REWRITE_OPTIONS>;
export type LinkOptions = OptionsOf<typeof LINK_OPTIONS>;
export interface CheckOptions extends OptionsOf<typeof CHECK_OPTIONS> {}
export interface FixOptions extends OptionsOf<typeof FIX_OPTIONS> {}

/** Whether `ext` gives files a new extension. */
export function renames(ext: FixOptions["ext"]): ext is Exclude<FixOptions["ext"], boolean | undefined> {
  return ext !== undefined && typeof ext !== "boolean";
}

export function toList(value: string | readonly string[] | null | undefined): string[] {
  return [value ?? []].flat();
}
