// Loads the modules of a project, and finds what each of their specifiers leads to.
import { isBuiltin } from "node:module";
import path from "node:path";
import { RespecifyError } from "../../core/error";
import { isCode } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInNodeModules, relativePath } from "../../core/paths";
import { isPath, splitPackageName } from "../../core/specifiers";
import { createLinker } from "../../link/linker";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { nodeLoad } from "../../node/load";
import { findScope, isInModulePackage, type Package } from "../../project/packages";
import { RUNNER_MODULES } from "../../tools/for-plugin";
import { unparsedFacts } from "../analyse/analyse";
import { isSetUpFile } from "../analyse/package-calls";
import type { ExportsFacts, Facts, LinkFacts, RequestFacts } from "../facts";
import {
  createModule,
  createSharing,
  linkedModules,
  moduleOf,
  type Module,
  type Sharing,
  type RequireTarget,
} from "../model";
import { createDualPackages, fixedExports } from "./dual-packages";
import type { Sources } from "./sources";
import { createVisibility, NOTHING_VISIBLE } from "./visible-exports";

export type Graph = ReturnType<typeof createGraph>;

export interface GraphSettings {
  fileSystem: FileSystem;
  sources: Sources;
  /** Whether the user asked for this file, which is not an ES module yet. */
  isSelected(file: string, facts: Facts): boolean;
  /** Whether the file counts as CommonJS even if it does not parse. */
  mayNotParse?(file: string): boolean;
  /** For a host that compiles: the source, such as a TypeScript file, that a path means when Node finds nothing. */
  findSource?(specifier: string, importer: string): string | undefined;
}

export function createGraph({ fileSystem, sources, isSelected, mayNotParse, findSource }: GraphSettings) {
  const modules = new Map<string, Module>();
  const sharings = new Map<string, Sharing>();
  const linker = createLinker(fileSystem);
  const visibleIn = createVisibility(fileSystem, sources);
  const duals = createDualPackages(linker);
  const sharingOf = (key: string): Sharing => cached(sharings, key, createSharing);
  const scopeOf = (file: string): Package | undefined => findScope(fileSystem, path.dirname(file));
  const isEsmByName = (file: string): boolean =>
    file.endsWith(".mjs") || (!file.endsWith(".cjs") && isInModulePackage(fileSystem, file));

  /** Nothing for a file that cannot be analysed. */
  function add(file: string): Module | undefined {
    let module = modules.get(file);
    let facts = module ? undefined : sources.factsOf(file);
    if (facts instanceof RespecifyError && mayNotParse?.(file)) facts = unparsedFacts(file);
    if (!facts || facts instanceof RespecifyError) return module;
    if (facts.syntax === "script" && isEsmByName(file)) facts = { ...facts, syntax: "module" };
    module = createModule(file, facts, (facts.syntax !== "module" || facts.isMixed) && isSelected(file, facts));
    modules.set(file, module);
    return module;
  }

  function load(specifier: string, importer: string, loader: "import" | "require"): string | undefined {
    const found = nodeLoad(fileSystem, specifier, importer, loader);
    if (found.kind !== "file") return isPath(specifier) ? findSource?.(specifier, importer) : undefined;
    return modules.has(found.file) ? found.file : fileSystem.realPath(found.file);
  }

  /** A package that is linked into `node_modules` is a dependency like any other, unless it is being converted. */
  function projectModuleAt(file: string, specifier: string): Module | undefined {
    const isOwn =
      (isPath(specifier) || specifier.startsWith("#")) &&
      !isInNodeModules(file) &&
      (findSource ? isCode(file) : /\.[cm]?js$/.test(file));
    return isOwn ? add(file) : modules.get(file);
  }

  function targetOf(request: RequestFacts, importer: string): RequireTarget {
    const { specifier } = request;
    const name = specifier.replace(/^node:/, "");
    if (isBuiltin(specifier)) return { kind: "builtin", name, sharing: sharingOf(name) };
    // The test runner itself answers for this package, with named exports.
    if (RUNNER_MODULES.includes(specifier)) {
      const esm = fixedExports(request.uses.flatMap((use) => use.name ?? []));
      return { kind: "package", file: specifier, esm, visible: () => NOTHING_VISIBLE, sharing: sharingOf(specifier) };
    }
    const file = load(specifier, importer, "require");
    const module = file === undefined ? undefined : projectModuleAt(file, specifier);
    const sharing = module?.sharing ?? sharingOf(file ?? specifier);
    const opaque = (code: string, message: string): RequireTarget => ({
      kind: "opaque",
      reason: { code, message },
      module,
      file,
      sharing,
    });

    if (file === undefined) {
      const [, subpath] = splitPackageName(specifier);
      const isPlainPackage =
        /^[@\w]/.test(specifier) && !specifier.includes(":") && (subpath === "" || /\.c?js$/.test(subpath));
      if (isPlainPackage || isSetUpFile(specifier)) return { kind: "package", visible: () => NOTHING_VISIBLE, sharing };
      return opaque("unresolved-require", `No file was found for "${specifier}", so it cannot be spelt for an import.`);
    }
    const found = isPath(specifier) ? undefined : nodeLoad(fileSystem, specifier, importer, "import");
    const imported = found?.kind === "file" ? fileSystem.realPath(found.file) : undefined;
    if (found?.kind === "failure" && found.reason.startsWith("not-"))
      return opaque("dual-package", `"${specifier}" is offered to \`require\` only.`);
    if (imported !== undefined && imported !== file) {
      const esm = wrapperFacts(imported, file, request);
      const message = `An import of "${specifier}" would load another file than \`require\` does.`;
      if (esm) return { kind: "package", file, esm, own: module, visible: () => NOTHING_VISIBLE, sharing };
      const dual = !module && !findSource && duals.importOf(request, importer, file, imported, packageNames);
      if (!dual) return opaque("dual-package", message);
      return { kind: "package", file, ...dual, dual: { code: "dual-package", message }, sharing };
    }
    if (file.endsWith(".json")) return { kind: "json", file, sharing };
    if (!module && !/\.[cm]?js$/.test(file))
      return opaque("unloadable-import", `Node cannot import ${path.basename(file)}.`);

    const facts = module?.facts ?? (isEsmByName(file) ? sources.factsOf(file) : undefined);
    if (facts instanceof RespecifyError || (facts?.syntax === "module" && facts.exports.members.has("module.exports")))
      return opaque("dual-package", `"${specifier}" gives \`require\` another value than it gives an import.`);
    if (module?.facts.blockers.some(({ code }) => code === "late-exports"))
      return opaque("late-exports", `"${specifier}" may replace its exports later, which an import would not see.`);
    if (module) return { kind: "module", file, module, sharing };
    if (!facts && /!\s*module\.parent\b/.test(fileSystem.readText(file) ?? ""))
      return opaque("module-object", `"${specifier}" reads \`module.parent\`, which only \`require\` sets.`);
    return { kind: "package", file, esm: facts?.exports, visible: () => visibleIn(file), sharing };
  }

  /** An ES module that only hands on a CommonJS file's exports shares its state, so it will do for named uses. */
  function wrapperFacts(
    wrapper: string,
    wrapped: string,
    { uses, star, interop }: RequestFacts,
  ): ExportsFacts | undefined {
    const facts = (fileSystem.readText(wrapper)?.length ?? 0) < 20_000 ? sources.factsOf(wrapper) : undefined;
    if (!facts || facts instanceof RespecifyError || star || interop) return undefined;
    const wraps = facts.links.some(({ specifier }) => load(specifier, wrapper, "import") === wrapped);
    const hasNames = uses.every(
      ({ name, kind }) => kind !== "write" && name !== "default" && facts.exports.members.has(name!),
    );
    return wraps && hasNames ? facts.exports : undefined;
  }

  function packageNames(): Set<string> {
    const specifiers = [...modules.values()].flatMap(({ facts }) => [...facts.requests, ...facts.links]);
    return new Set(
      specifiers.filter(({ specifier }) => !isPath(specifier)).map(({ specifier }) => splitPackageName(specifier)[0]),
    );
  }

  /** The file that a path in a package.json leads to, with or without its extension. */
  function fileNamed(root: string, written: string): string | undefined {
    const specifier = written === "./" ? written : relativePath(root, path.resolve(root, written));
    return load(specifier, path.join(root, "package.json"), "require");
  }

  /** The file that a link means, however loosely a bundler lets it be spelt. */
  function fileOfLink(
    { specifier, kind, base }: Pick<LinkFacts, "specifier" | "kind" | "base">,
    holder: string,
  ): string | undefined {
    const importer = (base && load(base, holder, "require")) || holder;
    if (kind === "path") {
      const file = path.resolve(path.dirname(importer), specifier);
      return kindOf(fileSystem, file) === "file" ? file : undefined;
    }
    return (
      (kind === "import" ? load(specifier, importer, "import") : undefined) ?? load(specifier, importer, "require")
    );
  }

  /** Also adds, and links, each project file that the others lead to. */
  function link(): void {
    for (const module of modules.values()) {
      module.targets = module.facts.requests.map((request) => targetOf(request, module.file));
      module.linked = module.facts.links.map((found) => {
        const file = fileOfLink(found, module.file);
        if (file !== undefined && found.kind === "require") sharingOf(file).required = true;
        return file === undefined ? undefined : modules.get(file);
      });
      for (const loaded of [...module.targets.map(moduleOf), ...linkedModules(module)]) loaded?.importers.add(module);
    }
  }

  return { fileSystem, linker, modules, visibleIn, scopeOf, add, load, fileNamed, fileOfLink, link };
}
