import { aRuleList } from "../rewrite/rules";
import { nearest } from "../core/nearest";
import { aBoolean, aFunction, anObject, aString, either, objectOf, oneOf, validate } from "../core/validate";
import { hasResolveOptions, RESOLVE_OPTIONS, type ResolveOptions } from "../resolve/options";
import {
  hasImportExtensionOptions,
  IMPORT_EXTENSION_OPTIONS,
  type ImportExtensionOptions,
} from "./import-extension/options";
import { isForModuleResolver, MODULE_RESOLVER_OPTIONS, type ModuleResolverOptions } from "./module-resolver/options";
import type { Transformer, TransformerOptions } from "./transformer";

/** Who loads a compiled file: Node, in one of its two formats, or a bundler or some other host that we do not know. */
export type OutputFormat = "module" | "commonjs" | "bundler";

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
export interface Options extends Omit<ResolveOptions, "alias">, ModuleResolverOptions, ImportExtensionOptions {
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
  ...IMPORT_EXTENSION_OPTIONS,
});

export function validateOptions(options: Options): void {
  validate(options, OPTIONS);
  // Other keys are for a custom transformer. Without one, a key close to `rules` is a typing error.
  const checked = Object.entries(options.transform ?? {}).filter(
    ([key]) => key === "rules" || (!options.transformer && !options.transform?.rules && nearest(key, ["rules"])),
  );
  validate(Object.fromEntries(checked), objectOf({ rules: aRuleList }), "transform");
}

/** The resolver is off in a config that has only rules or a transformer. */
export function usesResolver(options: Options): boolean {
  const hasOwnWay = options.transform != null || options.transformer != null;
  const hasInherited = isForModuleResolver(options) || hasImportExtensionOptions(options);
  return !hasOwnWay || hasResolveOptions(options) || hasInherited || options.format != null;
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
