import path from "node:path";
import { camelCase, createNameGenerator, nameOfModule as nameInPath, RESERVED } from "../../ast/names";
import { isRelative } from "../../core/specifiers";
import type { Node } from "../analyse/ast";
import { STANDARD_GLOBALS } from "../analyse/known-calls";
import { lookUp, scopeOf, type Tree } from "../analyse/scope";

export type Names = ReturnType<typeof createNames>;

/** A name for the module at a path or specifier. */
export function nameOfModule(specifier: string, importer: string): string {
  const name = nameInPath(isRelative(specifier) ? path.resolve(path.dirname(importer), specifier) : specifier);
  return name === "package" ? "pkg" : name;
}

/** Hands out top-level names that neither clash with the file's own nor are hidden where they will be used. */
export function createNames(tree: Tree) {
  const jsxNames = new Set(tree.nodes("JSXIdentifier").map(({ name }) => name));
  const names = createNameGenerator(
    (name) => tree.top.bindings.has(name) || tree.globals.has(name) || jsxNames.has(name),
  );

  /** `self` is a function or class whose own name may stay as it is. */
  function isVisibleAt(name: string, places: readonly Node[], self?: Node): boolean {
    return places.every((place) => {
      const binding = lookUp(scopeOf(place), name);
      return !binding || binding.scope === tree.top || (binding.kind === "self" && binding.declarations[0] === self);
    });
  }

  const isFree = (name: string, places: readonly Node[] = [], self?: Node): boolean =>
    names.isFree(name) && isVisibleAt(name, places, self);

  /** The first free name of those given, or else one made from the first. */
  function claim(wishes: readonly string[], places: readonly Node[] = [], self?: Node): string {
    const stem = camelCase(wishes[0]!);
    const nearest = stem === wishes[0] || RESERVED.has(stem) ? `_${stem}`.replace(/^__/, "_") : stem;
    const fits = (name: string): boolean =>
      wishes.includes(name)
        ? isVisibleAt(name, places, self)
        : isVisibleAt(name, places) && !STANDARD_GLOBALS.has(name);
    return names.claim(stem, [...wishes, nearest], fits);
  }

  return { isFree, isVisibleAt, claim };
}
