import type * as Babel from "@babel/core";
import { aRuleList, type ResolveIndexOptions, type Rule } from "../rewrite/rules";
import { nearest } from "../core/nearest";
import { aBoolean, aFunction, anObject, aString, either, objectOf, oneOf, validate } from "../core/validate";
import { hasResolveOptions, RESOLVE_OPTIONS, type ResolveOptions } from "../resolve/options";
import { isForModuleResolver, MODULE_RESOLVER_OPTIONS, type ModuleResolverOptions } from "./module-resolver/options";

/** What Babel hands to a plugin. */
export type BabelApi = typeof Babel & Babel.ConfigAPI;

/** Who loads a compiled file: Node, in one of its two formats, or a bundler or some other host that we do not know. */
export type OutputFormat = "module" | "commonjs" | "bundler";

/** Rewrites a specifier by pattern. */
export type TransformationRule = Rule<TransformerContext>;

/** The object form of a rule's `resolveIndex`. */
export type TransformationRuleIndexResolutionOptions = ResolveIndexOptions<TransformerContext>;

/** Gives the final specifier for a folder that has no index file. */
export type IndexResolutionFallbackHandler = Extract<
  TransformationRuleIndexResolutionOptions["fallback"],
  (...parameters: never[]) => unknown
>;

export type IndexResolutionFallbackHandlerContext = Parameters<IndexResolutionFallbackHandler>[1];

/** The declaration or call that holds a specifier. */
export type ManagedNodePath = Babel.NodePath;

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
  nodePath: ManagedNodePath;
  /** The `transform` option; an empty object when it is not set. */
  options: TransformerOptions;
  state: Babel.PluginPass;
}

/** Called once for each site. A string replaces the specifier; `null` or `undefined` leaves it. */
export type Transformer = (context: TransformerContext) => string | null | undefined | void;

export interface ImportMetaImportSourceTransformerOptions {
  /** The macro's name, in place of `transform`. */
  propertyName?: string | null;
}

export type RequireImportSourceTransformerOptions = ImportMetaImportSourceTransformerOptions;

export interface ImportSourceTransformerModuleMethodsOptions {
  /** Turns on `import.meta.transform()`. */
  importMeta?: boolean | ImportMetaImportSourceTransformerOptions | null;
  /** Turns on `require.transform()`. */
  require?: boolean | RequireImportSourceTransformerOptions | null;
}

export interface ModuleMethodsOptions {
  transformImportSource?: ImportSourceTransformerModuleMethodsOptions | null;
}

export const DEFAULT_IMPORT_META_IMPORT_SOURCE_TRANSFORMER_PROPERTY_NAME = "transform";
export const DEFAULT_REQUIRE_IMPORT_SOURCE_TRANSFORMER_PROPERTY_NAME = "transform";

/** The plugin's options. `null` means "not set" everywhere. */
export interface Options extends Omit<ResolveOptions, "alias">, ModuleResolverOptions {
  /** Keys other than `rules` are for a custom transformer to read. */
  transform?: TransformerOptions | (TransformerOptions & Record<string, unknown>) | null;
  /** Takes the place of the built-in behaviour, which `createDefaultTransformer()` gives back. */
  transformer?: Transformer | null;
  /** Turns on `import.meta.transform()` and `require.transform()`. */
  moduleMethods?: ModuleMethodsOptions | null;
  /** Who loads the output. Default: as its extension and its package's `type` say. */
  format?: OutputFormat | null;
}

const aMacro = either(aBoolean, objectOf({ propertyName: aString }));

const OPTIONS = objectOf({
  transform: anObject,
  transformer: aFunction,
  moduleMethods: objectOf({ transformImportSource: objectOf({ importMeta: aMacro, require: aMacro }) }),
  format: oneOf("module", "commonjs", "bundler"),
  ...RESOLVE_OPTIONS,
  ...MODULE_RESOLVER_OPTIONS,
});

export function validateOptions(options: Options): void {
  validate(options, OPTIONS);
  // Other keys are the user's own, unless one looks like a slip for `rules`, and nothing could read it.
  const checked = Object.entries(options.transform ?? {}).filter(
    ([key]) => key === "rules" || (!options.transformer && !options.transform?.rules && nearest(key, ["rules"])),
  );
  validate(Object.fromEntries(checked), objectOf({ rules: aRuleList }), "transform");
}

/** A config that has only rules or a transformer gets nothing that it did not ask for. */
export function usesResolver(options: Options): boolean {
  const hasOwnWay = options.transform != null || options.transformer != null;
  return !hasOwnWay || hasResolveOptions(options) || isForModuleResolver(options) || options.format != null;
}

/** The dotted names of the macros that are on. */
export function macroNames({ moduleMethods }: Options): Set<string> {
  const { importMeta, require: onRequire } = moduleMethods?.transformImportSource ?? {};
  const nameOf = (owner: string, macro: typeof importMeta, usual: string): string[] =>
    macro ? [`${owner}.${(macro === true ? undefined : macro.propertyName) ?? usual}`] : [];
  return new Set([
    ...nameOf("import.meta", importMeta, DEFAULT_IMPORT_META_IMPORT_SOURCE_TRANSFORMER_PROPERTY_NAME),
    ...nameOf("require", onRequire, DEFAULT_REQUIRE_IMPORT_SOURCE_TRANSFORMER_PROPERTY_NAME),
  ]);
}
