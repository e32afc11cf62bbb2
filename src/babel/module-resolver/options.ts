import { messageOf } from "../../core/error";
import { aFunction, anObject, aString, either, listOf, recordOf, refuseOption, type Shape } from "../../core/validate";

/** A function is given the match of the key. For a plain key, its group 1 is the rest of the specifier. */
export type AliasTarget =
  string | readonly string[] | ((match: RegExpExecArray) => string | readonly string[] | null | undefined | false);

export type AliasMap = Readonly<Record<string, AliasTarget | null | undefined>>;

/** The options of babel-plugin-module-resolver, under its names. */
export interface ModuleResolverOptions {
  /** Prefix to folder or to package. A key that starts with `^` or ends with `$` is a regular expression. */
  alias?: AliasMap | readonly AliasMap[] | null;
  /** Folders, or globs for them, in which a bare specifier is looked for. */
  root?: string | readonly string[] | null;
  /** The extensions that a specifier may leave out, under `root` and in a list of targets. */
  extensions?: readonly string[] | null;
  /** The extensions that are taken off a file found under `root`. Default: `extensions`. */
  stripExtensions?: readonly string[] | null;
  /** Where `root` and `alias` start: a folder, or the nearest with a `"babelrc"` or a `"packagejson"`. */
  cwd?: string | null;
  /** The same as `calls`. */
  transformFunctions?: readonly string[] | null;
  /** Takes the place of `alias` and `root`. A falsy result leaves the specifier. */
  resolvePath?:
    ((specifier: string, file: string, options: ModuleResolverOptions) => string | null | undefined | false) | null;
  /** `"silent"` is the same as `unresolved: "ignore"`. */
  loglevel?: string | null;
}

/** The calls that it rewrites besides ours. */
export const MODULE_RESOLVER_CALLS = ["System.import", "require.requireActual", "require.requireMock"];

export function isPatternKey(key: string): boolean {
  return key.startsWith("^") || key.endsWith("$");
}

const targets = recordOf(either(aString, listOf(aString), aFunction), {
  expected: "a prefix or a regular expression",
  accepts: (key) => key !== "",
});

const aPatternMap: Shape = {
  ...anObject,
  inspect(map: AliasMap, optionPath) {
    targets.inspect!(map as never, optionPath);
    for (const key of Object.keys(map).filter(isPatternKey)) {
      try {
        new RegExp(key);
      } catch (error) {
        refuseOption(optionPath, `has a key that is not a valid pattern: ${messageOf(error)}.`);
      }
    }
  },
};

export const MODULE_RESOLVER_OPTIONS: Record<keyof ModuleResolverOptions, Shape> = {
  alias: either(aPatternMap, listOf(aPatternMap)),
  root: either(aString, listOf(aString)),
  extensions: listOf(aString),
  stripExtensions: listOf(aString),
  cwd: aString,
  transformFunctions: listOf(aString),
  resolvePath: aFunction,
  loglevel: aString,
};

export function aliasEntries({ alias }: ModuleResolverOptions): [key: string, target: AliasTarget][] {
  const entries = [alias ?? []].flat().flatMap((map) => Object.entries(map));
  return entries.filter((entry): entry is [string, AliasTarget] => entry[1] != null);
}

/** The aliases that are no more than a prefix and one target, which the resolver itself can follow. */
export function plainAliases(options: ModuleResolverOptions): Record<string, string> {
  const isPlain = (entry: [string, AliasTarget]): entry is [string, string] =>
    !isPatternKey(entry[0]) && typeof entry[1] === "string";
  return Object.fromEntries(aliasEntries(options).filter(isPlain).reverse());
}

/** Whether the config has more than a plain map of aliases, and so is read by that plugin's rules. */
export function isForModuleResolver(options: ModuleResolverOptions): boolean {
  const names = Object.keys(MODULE_RESOLVER_OPTIONS) as (keyof ModuleResolverOptions)[];
  return (
    names.some((name) => name !== "alias" && options[name] != null) ||
    Array.isArray(options.alias) ||
    aliasEntries(options).length !== Object.keys(plainAliases(options)).length
  );
}

/** `extensions` holds two sorts: `.ios.js` names a platform, whose file must never be named in full. */
export function splitExtensions({ extensions }: ModuleResolverOptions): { plain: string[]; platforms: string[] } {
  const platformOf = (extension: string): string | undefined => /^\.(?!d\.)([^.]+)\.[jt]sx?$/.exec(extension)?.[1];
  return {
    plain: (extensions ?? []).filter((extension) => extension !== "" && !platformOf(extension)),
    platforms: [...new Set((extensions ?? []).flatMap((extension) => platformOf(extension) ?? []))],
  };
}
