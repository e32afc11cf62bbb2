import path from "node:path";
import { isPath } from "../core/specifiers";
import { aString, recordOf, type Shape } from "../core/validate";

/** One entry of tsconfig's `paths`, or its like. The pattern and each target hold one `*` at most. */
export interface Alias {
  pattern: string;
  /** Absolute paths, tried in turn; or a package's name. */
  targets: readonly string[];
  origin: "option" | "paths" | "baseUrl" | "rootDirs";
}

export const anAliasMap: Shape = recordOf(aString, {
  expected: "a plain prefix (for a regular expression, use a rule)",
  accepts: (key) => key !== "" && !(key as string).startsWith("^"),
});

/** From the `alias` option. A relative target is tried from each of `bases`. */
export function aliasesFromOption(
  option: Readonly<Record<string, string | null | undefined>>,
  bases: readonly string[],
): Alias[] {
  return Object.entries(option).flatMap(([key, value]): Alias[] => {
    if (value == null) return [];
    const [prefix, target] = [key, value].map((text) => text.replace(/(?<=.)\/\*?$/, "")) as [string, string];
    const targets = isPath(target) ? [...new Set(bases.map((base) => path.resolve(base, target)))] : [target];
    const below: Alias = {
      pattern: `${prefix}/*`,
      targets: targets.map((start) => (isPath(target) ? path.join(start, "*") : `${start}/*`)),
      origin: "option",
    };
    return prefix === key ? [{ pattern: prefix, targets, origin: "option" }, below] : [below];
  });
}

/** As TypeScript: an exact pattern, or else the one with the longest prefix. No other is tried after it. */
export function matchAlias(
  aliases: readonly Alias[],
  specifier: string,
): { alias: Alias; targets: string[] } | undefined {
  let best: { alias: Alias; star: number } | undefined;
  for (const alias of aliases) {
    const { pattern } = alias;
    const star = pattern.indexOf("*");
    if (star === -1) {
      if (pattern === specifier) return { alias, targets: [...alias.targets] };
    } else if (star > (best?.star ?? -1) && specifier.length >= pattern.length - 1) {
      if (specifier.startsWith(pattern.slice(0, star)) && specifier.endsWith(pattern.slice(star + 1)))
        best = { alias, star };
    }
  }
  if (!best) return undefined;
  const { alias, star } = best;
  const matched = specifier.slice(star, specifier.length - (alias.pattern.length - star - 1));
  // The last `*` is the wildcard: the folders above the project may have one in their names.
  return { alias, targets: alias.targets.map((target) => target.replace(/\*(?=[^*]*$)/, () => matched)) };
}
