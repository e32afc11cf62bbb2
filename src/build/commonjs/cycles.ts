// ES modules are all linked before any of them runs. In a cycle, CommonJS has to link some names on demand.
import path from "node:path";
import type { Program } from "@babel/types";
import { componentsOf } from "../../core/graph";
import { cached } from "../../core/lazy";
import { relativePath } from "../../core/paths";
import { isRelative } from "../../core/specifiers";
import { importedNames, isRequest, ownExports } from "../../scan/ast/exports";

/** An export of another module. `specifier` is a path as `require` takes it. */
export interface Origin {
  specifier: string;
  name: string;
  /** The module's lone default becomes its `module.exports`. */
  isUnwrapped: boolean;
}

/** For a module on a cycle: where each name that it passes on from the other `modules` is declared. */
export type CycleFinder = (file: string) => Map<string, Origin> | undefined;

interface Links {
  imports: string[];
  stars: string[];
  /** Each name that it spells out, with the module and the name that it is taken from. */
  exports: Map<string, [file: string, name: string] | undefined>;
}

/** `moduleAt` gives the one of `modules` that a specifier leads to. */
export function createCycleFinder(
  modules: ReadonlyMap<string, Program>,
  unwrapped: ReadonlySet<string>,
  moduleAt: (specifier: string, importer: string) => string | undefined,
): CycleFinder {
  const known = new Map<string, Links>();
  const linksOf = (file: string): Links =>
    cached(known, file, () => readLinks(modules.get(file)!, (specifier) => moduleAt(specifier, file)));
  const groups = componentsOf(modules.keys(), (file) => linksOf(file).imports);
  const onCycle = new Set(groups.flat().filter((file) => linksOf(file).imports.includes(file)));
  for (const group of groups) if (group.length > 1) for (const file of group) onCycle.add(file);

  /** The language's ResolveExport. Of two stars that offer a name the first wins, as it does in `__exportStar`. */
  function resolve(file: string, name: string, seen = new Set<string>()): [string, string] | undefined {
    if (seen.size === seen.add(`${file}\0${name}`).size) return undefined;
    const { exports, stars } = linksOf(file);
    if (exports.has(name)) return exports.get(name) ? resolve(...exports.get(name)!, seen) : [file, name];
    for (const star of name === "default" ? [] : stars) {
      const found = resolve(star, name, seen);
      if (found) return found;
    }
    return undefined;
  }

  return (file) => {
    if (!onCycle.has(file)) return undefined;
    const origins = new Map<string, Origin>();
    const reached = new Set([file]);
    for (const module of reached) {
      for (const star of linksOf(module).stars) reached.add(star);
      for (const exported of linksOf(module).exports.keys()) {
        const [from = file, name = ""] = (!origins.has(exported) && resolve(file, exported)) || [];
        if (name !== "" && (from !== file || name !== exported))
          origins.set(exported, {
            specifier: relativePath(path.dirname(file), from),
            name,
            isUnwrapped: unwrapped.has(from),
          });
      }
    }
    return origins;
  };
}

function readLinks(program: Program, moduleAt: (specifier: string) => string | undefined): Links {
  const links: Links = { imports: [], stars: [], exports: new Map() };
  const imported: Links["exports"] = new Map();
  for (const request of program.body.filter(isRequest)) {
    const target = moduleAt(request.source.value);
    if (target !== undefined) links.imports.push(target);
    // Any other specifier may lead elsewhere under another condition, so no short cut may pass it by.
    const from = isRelative(request.source.value) ? target : undefined;
    const names = importedNames(request);
    if (!names && from !== undefined) links.stars.push(from);
    for (const { name, alias } of names ?? [])
      (request.type === "ImportDeclaration" ? imported : links.exports).set(
        alias,
        from === undefined || name === "*" ? undefined : [from, name],
      );
  }
  for (const { name, local } of ownExports(program)) links.exports.set(name, imported.get(local));
  return links;
}
