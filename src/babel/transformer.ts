// `transformer(context)`: what it is given, and the default one, which applies the rules and then the resolver.
import path from "node:path";
import type * as Babel from "@babel/core";
import type { Loader } from "../core/sites";
import type { Decision } from "../resolve/complete/completion";
import { portablePath } from "../resolve/spell/portable-path";
import { decideSpecifier, type Steps } from "../rewrite/decide";
import { createRuleRunner, type ResolveIndexOptions, type Rule } from "../rewrite/rules";
import type { AstSite } from "../scan/ast/find-sites";

/** What Babel hands to a plugin. */
export type BabelApi = typeof Babel & Babel.ConfigAPI;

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
  /** What `createDefaultTransformer()` calls for this site. The plugin always sets it. */
  defaultTransformer?: (context: TransformerContext) => string | undefined;
}

/** Called once for each site. A string replaces the specifier; `null` or `undefined` leaves it. */
export type Transformer = (context: TransformerContext) => string | null | undefined | void;

/** Returns the built-in behaviour (ignore comments, then rules, then the resolver), for use in a custom transformer. */
export function createDefaultTransformer(): (context: TransformerContext) => string | undefined {
  return (context) => {
    if (!context.defaultTransformer)
      throw new TypeError("Pass the plugin's context, or a copy such as `{ ...context, importSource }`.");
    return context.defaultTransformer(context);
  };
}

/** The file that a site is in, and the two options that concern it here. */
interface TransformedFile {
  api: BabelApi;
  state: Babel.PluginPass;
  importer: string;
  options: { transform?: TransformerOptions | null; transformer?: Transformer | null };
}

const NO_RULES: TransformerOptions = {};
/** By `context.options`, since a custom transformer may hand the default one other rules. */
const ruleRunners = new WeakMap<TransformerOptions, ReturnType<typeof createRuleRunner<TransformerContext>>>();

/** Decides one literal site, by the user's transformer or else by the default one. */
export function runTransformer(
  { api, state, importer, options }: TransformedFile,
  site: AstSite,
  nodePath: ManagedNodePath,
  steps: Steps,
  loader: Loader,
): Decision {
  const { fileSystem, completion } = steps;
  let byDefault: Decision = {};
  // An absolute path stays absolute only if the author wrote one.
  const portable = (specifier: string | undefined): string | undefined =>
    specifier && completion && !path.isAbsolute(site.value) ? portablePath(fileSystem, specifier, importer) : specifier;

  function defaultTransformer(context: TransformerContext): string | undefined {
    const transform = context.options ?? NO_RULES;
    if (!ruleRunners.has(transform)) ruleRunners.set(transform, createRuleRunner(transform.rules));
    const rules = (specifier: string) =>
      portable(ruleRunners.get(transform)!(fileSystem, specifier, importer, context));
    const value = portable(context.importSource)!;
    const decision = decideSpecifier({ ...steps, rules }, { ...site, value }, importer, loader);
    const isKept = value === site.value || !completion || site.ignored;
    byDefault = { chosen: value, ...decision, value: decision.value ?? (isKept ? undefined : value) };
    return byDefault.value;
  }

  const literal = site.first?.type === "StringLiteral" ? site.first : site.source;
  const result: unknown = (options.transformer ?? defaultTransformer)({
    api,
    dirname: path.dirname(importer),
    filename: state.filename ?? "",
    importSource: site.value,
    importSourceNode: literal as TransformerContext["importSourceNode"],
    nodePath,
    options: options.transform ?? NO_RULES,
    state,
    defaultTransformer,
  });
  if (result == null) return { problem: byDefault.problem };
  if (result === byDefault.value) return byDefault;
  if (typeof result === "string") return { value: result, chosen: result, problem: byDefault.problem };
  const found = result instanceof Promise ? "a promise" : `a value of type ${typeof result}`;
  const message = `\`transformer\` must return a string, null or undefined, but returned ${found}.`;
  throw state.file.hub.buildError(site.source, message, TypeError);
}
