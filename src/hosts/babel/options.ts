import type * as Babel from "@babel/core";
import { aRuleList, type Rule } from "../../rewrite/rules";
import { aBoolean, aFunction, aString, either, objectOf, validate } from "../../core/validate";
import { hasResolveOptions, RESOLVE_OPTIONS, type ResolveOptions } from "../../resolve/options";

/** What Babel hands to a plugin. */
export type BabelApi = typeof Babel & Babel.ConfigAPI;

/** Rewrites a specifier by pattern. */
export type TransformationRule = Rule<TransformerContext>;

export interface TransformerOptions {
  /** The first rule whose `test` and `find` both match is applied. */
  rules?: readonly TransformationRule[] | null;
}

/** One site, and the compilation that it is part of. */
export interface TransformerContext {
  api: BabelApi;
  /** The folder of the file; Babel's working directory when there is no file name. */
  dirname: string;
  /** The file's absolute path; empty when Babel was given none. */
  filename: string;
  /** The specifier. */
  importSource: string;
  /** The literal that holds the specifier. */
  importSourceNode: Babel.types.StringLiteral | Babel.types.TemplateLiteral;
  /** The declaration or call that holds the literal. */
  nodePath: Babel.NodePath;
  /** The `transform` option; an empty object when it is not set. */
  options: TransformerOptions;
  state: Babel.PluginPass;
}

/** Called once for each site. A string replaces the specifier; `null` or `undefined` leaves it. */
export type Transformer = (context: TransformerContext) => string | null | undefined | void;

type MacroOption = boolean | { propertyName?: string | null } | null;

/** The plugin's options. `null` means "not set" everywhere. */
export interface Options extends ResolveOptions {
  transform?: TransformerOptions | null;
  /** Takes the place of the built-in behaviour, which `createDefaultTransformer()` gives back. */
  transformer?: Transformer | null;
  /** Turns on `import.meta.transform()` and `require.transform()`. */
  moduleMethods?: { transformImportSource?: { importMeta?: MacroOption; require?: MacroOption } | null } | null;
}

const aMacro = either(aBoolean, objectOf({ propertyName: aString }));

const OPTIONS = objectOf({
  transform: objectOf({ rules: aRuleList }),
  transformer: aFunction,
  moduleMethods: objectOf({ transformImportSource: objectOf({ importMeta: aMacro, require: aMacro }) }),
  ...RESOLVE_OPTIONS,
});

export function validateOptions(options: Options): void {
  validate(options, OPTIONS);
}

/** A config that has only rules or a transformer gets nothing that it did not ask for. */
export function usesResolver(options: Options): boolean {
  return (options.transform == null && options.transformer == null) || hasResolveOptions(options);
}

/** The dotted names of the macros that are on. */
export function macroNames({ moduleMethods }: Options): Set<string> {
  const { importMeta, require: onRequire } = moduleMethods?.transformImportSource ?? {};
  const nameOf = (owner: string, macro: MacroOption | undefined): string[] =>
    macro ? [`${owner}.${(macro === true ? undefined : macro.propertyName) ?? "transform"}`] : [];
  return new Set([...nameOf("import.meta", importMeta), ...nameOf("require", onRequire)]);
}
