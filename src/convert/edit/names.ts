import path from "node:path";
import type { Node } from "../analyse/ast";
import { isVariableName, RESERVED } from "../analyse/identifiers";
import { STANDARD_GLOBALS } from "../analyse/known-calls";
import { lookUp, scopeOf, type Tree } from "../analyse/scope";

export type Names = ReturnType<typeof createNames>;

/** `some-name` as `someName`. */
export function camelCase(text: string): string {
  const joined = text.replace(/[^\p{ID_Continue}$]+(.?)/gu, (_, next: string, at: number) =>
    at ? next.toUpperCase() : next,
  );
  return /^[\p{ID_Start}$_]/u.test(joined) ? joined : `_${joined}`;
}

/** A name for the module at a path or specifier. */
export function nameOfModule(specifier: string, importer: string): string {
  const isPath = /^\.|^\//.test(specifier) || path.isAbsolute(specifier);
  const whole = isPath ? path.resolve(path.dirname(importer), specifier) : specifier.replace(/^node:/, "");
  const parts = whole.replace(/\.(?:[cm]?[jt]sx?|json)$/, "").split(/[\\/]/);
  const name = camelCase(parts.at(-1) === "index" && parts.length > 1 ? parts.at(-2)! : parts.at(-1)!);
  return name === "package" ? "pkg" : name;
}

/** Hands out top-level names that neither clash with the file's own nor are hidden where they will be used. */
export function createNames(tree: Tree) {
  const claimed = new Set<string>();
  const jsxNames = new Set(tree.nodes("JSXIdentifier").map(({ name }) => name));

  /** `self` is a function or class whose own name may stay as it is. */
  function isVisibleAt(name: string, places: readonly Node[], self?: Node): boolean {
    return places.every((place) => {
      const binding = lookUp(scopeOf(place), name);
      return !binding || binding.scope === tree.top || (binding.kind === "self" && binding.declarations[0] === self);
    });
  }

  function isFree(name: string, places: readonly Node[] = [], self?: Node): boolean {
    const isTaken = claimed.has(name) || tree.top.bindings?.has(name) || tree.globals.has(name) || jsxNames.has(name);
    return isVariableName(name) && !isTaken && isVisibleAt(name, places, self);
  }

  /** The first free name of those given, or else one made from the first. */
  function claim(wishes: readonly string[], places: readonly Node[] = [], self?: Node): string {
    let name = wishes.find((wish) => isFree(wish, places, self));
    const stem = camelCase(wishes[0]!);
    const nearest = stem === wishes[0] || RESERVED.has(stem) ? `_${stem}`.replace(/^__/, "_") : stem;
    for (let count = 1; name === undefined; count++) {
      const candidate = count === 1 ? nearest : `${stem}${count}`;
      if (isFree(candidate, places) && !STANDARD_GLOBALS.has(candidate)) name = candidate;
    }
    claimed.add(name);
    return name;
  }

  return { isFree, isVisibleAt, claim };
}
