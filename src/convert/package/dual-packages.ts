// Packages that give `import` another file than `require`.
import path from "node:path";
import { cached } from "../../core/lazy";
import { isPath, splitPackageName } from "../../core/specifiers";
import { isRecord } from "../../core/validate";
import type { Linker } from "../../link/linker";
import { findPackage, findScope, type Package } from "../../project/packages";
import { createMember } from "../analyse/members";
import type { ExportsFacts, RequestFacts } from "../facts";
import { namedExportsFacts } from "../analyse/analyse";
import type { RequireTarget } from "../model";
import { NOTHING_VISIBLE } from "./visible-exports";

type Found = Pick<RequireTarget & { kind: "package" }, "esm" | "visible">;

/** We assume that these exports never change, and work without `this`. */
export function fixedExports(names: Iterable<string>, marked?: boolean): ExportsFacts {
  const facts = namedExportsFacts(new Map([...names].map((name) => [name, createMember(name).facts])));
  return { ...facts, marked: marked ?? facts.marked };
}

export function createDualPackages(linker: Linker) {
  const { fileSystem } = linker;
  const shared = new Map<string, boolean>();
  const listed = ({ manifest }: Package, ...fields: string[]): string[] =>
    fields.flatMap((field) => (isRecord(manifest[field]) ? Object.keys(manifest[field]) : []));

  /** Whether any package that the project loads depends on the one at `wanted`, other than through that one. */
  function isDependedOn(wanted: string, root: string, names: Iterable<string>): boolean {
    const pending = new Map<string, Package>();
    function add(name: string, from: string): string | undefined {
      const found = findPackage(fileSystem, name, from);
      const real = found && fileSystem.realPath(found.root);
      if (found && real !== root && real !== wanted) cached(pending, real!, () => found);
      return real;
    }
    for (const name of names) add(name, root);
    for (const [folder, found] of pending)
      if (
        listed(found, "dependencies", "peerDependencies", "optionalDependencies").some(
          (name) => add(name, folder) === wanted,
        )
      )
        return true;
    return false;
  }

  /** Whether another package may hold the CommonJS build, so that two copies would meet. */
  function isShared(specifier: string, importer: string, loaded: () => Iterable<string>): boolean {
    const [name] = splitPackageName(specifier);
    const scope = findScope(fileSystem, path.dirname(importer));
    const found = findPackage(fileSystem, name, path.dirname(importer));
    if (!scope || !found || listed(scope, "peerDependencies").includes(name)) return true;
    const real = fileSystem.realPath(found.root);
    return cached(shared, `${scope.root}\0${real}`, () => isDependedOn(real, scope.root, loaded()));
  }

  /** Some `import` builds are meant for bundlers, and Node cannot load them. */
  function isLoadable(file: string): boolean {
    const sites = linker.formatOf(file) === "module" ? linker.outlineOf(file)?.sites : undefined;
    const isStatic = ({ kind }: { kind: string }): boolean => kind === "import" || kind.startsWith("export");
    return !!sites?.filter(isStatic).every((site) => linker.targetOf(site, file) !== undefined);
  }

  return {
    /** How to import the ES build for this `require`; nothing if it lacks something, or another package could tell. */
    importOf(
      request: RequestFacts,
      importer: string,
      required: string,
      imported: string,
      loaded: () => Iterable<string>,
    ): Found | undefined {
      const { specifier, uses, star, interop } = request;
      if (
        star ||
        isPath(specifier) ||
        specifier.startsWith("#") ||
        isShared(specifier, importer, loaded) ||
        !isLoadable(imported)
      )
        return undefined;
      const { names } = linker.exportsOf(imported);
      const before = linker.commonJsExportsOf(required);
      const hasOwnDefault = !before || before.defaultMark !== "none" || before.names.has("default");
      const isMarked = before?.names.has("__esModule") === true;
      const isNamed = uses.every(
        ({ name, kind }) =>
          name !== undefined && kind !== "write" && names.has(name) && (name !== "default" || hasOwnDefault),
      );
      if (isNamed && (!interop || isMarked))
        return { esm: fixedExports(names, isMarked), visible: () => NOTHING_VISIBLE };
      // Where the CommonJS build has no `default` of its own, that of the ES build stands for the whole value.
      if (hasOwnDefault || isMarked || !names.has("default")) return undefined;
      return { visible: () => ({ names: new Set(), marked: false }) };
    },
  };
}
