import path from "node:path";
import { types } from "node:util";
import { messageOf } from "../core/error";
import { isPath, meansFolder, splitSuffix } from "../core/specifiers";
import {
  aBoolean,
  aFunction,
  aRegExp,
  aString,
  either,
  listOf,
  objectOf,
  refuseOption,
  required,
  type Shape,
} from "../core/validate";
import { kindOf, type FileSystem } from "../fs/file-system";
import { lookup, orderFor } from "../node/lookup";

/** A regular expression in a form that JSON can hold. */
export interface JSONRegexp {
  regexp: string;
  flags?: string | null;
}

/** A string is matched as a pattern. */
export type Pattern = RegExp | JSONRegexp | string;

/** How a rule treats a specifier that names a folder. */
export interface ResolveIndexOptions<Context> {
  /** Try `<name><extension>`, then `<name>/index<extension>`. */
  extensions?: readonly string[] | null;
  /** Try only `<name>/index<extension>`. */
  prioritize?: boolean | null;
  /** When none of those exists: a name inside the folder, or a function that gives the final specifier. */
  fallback?:
    | string
    | ((
        context: Context,
        match: { findQuery: RegExp | string; matchedRule: Rule<Context> },
      ) => string | null | undefined | void)
    | null;
}

/** Rewrites a specifier by pattern. `Context` is what the host hands to a `fallback` function. */
export interface Rule<Context> {
  /** The rule is only for specifiers that match. */
  test?: Pattern | null;
  /** What to replace. A string is matched as a pattern, then replaced as plain text. */
  find: Pattern;
  /** As for `String.prototype.replace`. */
  replace: string | ((match: string, ...groups: string[]) => string);
  /** An absolute path skips `test`. */
  includeAbsolute?: boolean | null;
  /** Complete a specifier that names a folder before the rule is applied. */
  resolveIndex?: boolean | ResolveIndexOptions<Context> | null;
}

/** What a rule's `fallback` function is told, outside Babel. */
export interface RuleContext {
  dirname: string;
  filename: string;
  importSource: string;
}

const patternForms = either(aRegExp, aString, objectOf({ regexp: required(aString), flags: aString }));

export const aPattern: Shape = {
  ...patternForms,
  expected: "a RegExp, a string or { regexp, flags }",
  inspect(pattern: Pattern, optionPath) {
    patternForms.inspect?.(pattern as never, optionPath);
    try {
      toRegExp(pattern);
    } catch (error) {
      refuseOption(optionPath, `is not a valid pattern: ${messageOf(error)}.`);
    }
  },
};

export const aRuleList: Shape = listOf(
  objectOf({
    test: aPattern,
    find: required(aPattern),
    replace: required(either(aString, aFunction)),
    includeAbsolute: aBoolean,
    resolveIndex: either(
      aBoolean,
      objectOf({ extensions: listOf(aString), prioritize: aBoolean, fallback: either(aString, aFunction) }),
    ),
  }),
);

/** Always a copy, so that the `lastIndex` of the user's own object plays no part. */
export function toRegExp(pattern: Pattern): RegExp {
  if (typeof pattern === "string" || types.isRegExp(pattern)) return new RegExp(pattern);
  return new RegExp(pattern.regexp, pattern.flags ?? undefined);
}

/** Returns a function that gives the result of the first rule that matches, or nothing. */
export function createRuleRunner<Context extends RuleContext>(rules: readonly Rule<Context>[] | null | undefined) {
  const prepared = (rules ?? []).map((rule) => ({
    rule,
    test: rule.test == null ? undefined : toRegExp(rule.test),
    find: toRegExp(rule.find),
  }));

  return (fileSystem: FileSystem, specifier: string, filename: string, context?: Context): string | undefined => {
    const match = prepared.find(({ rule, test, find }) => {
      const tested = !test || (rule.includeAbsolute && path.isAbsolute(specifier)) || specifier.search(test) !== -1;
      return tested && specifier.search(find) !== -1;
    });
    if (!match) return undefined;

    const { rule } = match;
    const findQuery = typeof rule.find === "string" ? rule.find : match.find;
    const apply = (subject: string): string => {
      match.find.lastIndex = 0;
      return subject.replace(findQuery, rule.replace as string);
    };

    const [name, suffix] = splitSuffix(specifier);
    const dirname = path.dirname(filename);
    const named = path.resolve(dirname, name);
    if (!rule.resolveIndex || !isPath(name) || !fileSystem.list(named)) return apply(specifier);
    const inside = (entry: string): string => `${name.replace(/\/$/, "")}/${entry}`;
    const mayBeFile = !meansFolder(name);

    if (rule.resolveIndex === true)
      return apply(mayBeFile && isModule(fileSystem, named, filename) ? specifier : inside("index") + suffix);

    const { prioritize, fallback } = rule.resolveIndex;
    const extensions = rule.resolveIndex.extensions ?? [];
    const siblings = mayBeFile && !prioritize ? extensions.map((extension) => name + extension) : [];
    const isFile = (candidate: string): boolean => kindOf(fileSystem, path.resolve(dirname, candidate)) === "file";
    const found = [...siblings, ...extensions.map((extension) => inside(`index${extension}`))].find(isFile);
    if (found !== undefined) return apply(found + suffix);
    if (typeof fallback === "string") return apply(inside(fallback) + suffix);
    context ??= { dirname, filename, importSource: specifier } as Context;
    return fallback?.(context, { findQuery, matchedRule: rule }) ?? apply(specifier);
  };
}

/** Whether a module of that name exists, with any extension that may be left out. */
function isModule(fileSystem: FileSystem, named: string, importer: string): boolean {
  const order = orderFor(importer, "require", "source");
  return lookup(fileSystem, named, { ...order, passes: [order.passes.slice(0, -1).flat()] })?.form === "extensionless";
}
