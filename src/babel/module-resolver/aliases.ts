import { refuseOption } from "../../core/validate";
import { escapeRegExp } from "../../core/words";
import { aliasEntries, isPatternKey, type ModuleResolverOptions } from "./options";

/** What the first key that matches makes of a specifier: one target, a list of them to try, or nothing. */
export type AliasMatcher = (specifier: string) => string | readonly string[] | undefined;

export function createAliasMatcher(options: ModuleResolverOptions): AliasMatcher {
  const aliases = aliasEntries(options).map(([key, target]) => {
    const isPattern = isPatternKey(key);
    // As in a plain map of aliases, a prefix may be written as in a tsconfig.
    const [prefix, trim] = /.\/\*?$/.test(key) ? [key.replace(/\/\*?$/, ""), /\/\*?$/] : [key, /\/$/];
    const pattern = new RegExp(isPattern ? key : `^${escapeRegExp(prefix)}(/.*${prefix === key ? "|" : ""})$`);
    const fill = (text: string, match: RegExpExecArray): string =>
      isPattern
        ? text.replace(/\\(\\|\d+)/g, (_, group: string) => (group === "\\" ? group : (match[Number(group)] ?? "")))
        : (match[1] ? text.replace(trim, "") : text) + match[1];
    return { key, pattern, target, fill };
  });

  return (specifier) => {
    for (const { key, pattern, target, fill } of aliases) {
      const match = pattern.exec(specifier);
      if (!match) continue;
      if (typeof target === "string") return fill(target, match);
      if (typeof target !== "function") return target.map((text) => fill(text, match));
      const result = target(match) || undefined;
      if (![result ?? []].flat().every((text) => typeof text === "string"))
        refuseOption(`alias[${JSON.stringify(key)}]`, "must return a string, a list of strings, or nothing.");
      return result;
    }
    return undefined;
  };
}
