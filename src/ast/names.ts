// Names for the variables that we add to a file.
import { isIdentifierName } from "../core/literals";
import { escapeRegExp, words } from "../core/words";

export const RESERVED =
  words(`arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof undefined var void while with yield module
  exports require`);

export function isVariableName(name: string): boolean {
  return isIdentifierName(name) && !RESERVED.has(name);
}

/** `some-name` as `someName`. */
export function camelCase(text: string): string {
  const joined = text.replace(/[^\p{ID_Continue}$]+(.?)/gu, (_, next: string, at: number) =>
    at ? next.toUpperCase() : next,
  );
  return /^[\p{ID_Start}$_]/u.test(joined) ? joined : `_${joined}`;
}

/** `Button` for `@mui/material/Button/index.js`. */
export function nameOfModule(specifier: string): string {
  const parts = specifier.replace(/^node:|\.(?:[cm]?[jt]sx?|json)$/g, "").split(/[\\/]/);
  return camelCase(parts.findLast((part) => !/^(?:index|\.*)$/.test(part)) ?? "index");
}

/** `claim` gives the first wish that is free and `fits`, or else numbers `stem`. No name is given twice. */
export function createNameGenerator(isTaken: (name: string) => boolean) {
  const given = new Set<string>();
  const isFree = (name: string): boolean => isVariableName(name) && !given.has(name) && !isTaken(name);
  function claim(
    stem: string,
    wishes: readonly string[] = [stem],
    fits: (name: string) => boolean = () => true,
  ): string {
    let name = wishes.find((wish) => isFree(wish) && fits(wish));
    for (let count = 2; name === undefined; count++)
      if (isFree(stem + count) && fits(stem + count)) name = stem + count;
    given.add(name);
    return name;
  }
  return { isFree, claim };
}

/** Gives names that are no word of the text, and so can hide nothing. */
export function namesAbsentFrom(text: string): (wish: string) => string {
  const isWord = (name: string): boolean => new RegExp(`(?<![\\w$])${escapeRegExp(name)}(?![\\w$])`).test(text);
  return createNameGenerator((name) => text.includes(name) && isWord(name)).claim;
}
