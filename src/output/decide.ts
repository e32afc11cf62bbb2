import path from "node:path";
import { isCode } from "../core/extensions";
import { parentOf, relativePath } from "../core/paths";
import { createRuleRunner, toRegExp } from "../rewrite/rules";
import { SITE_KINDS, type Site, type SiteKind } from "../core/sites";
import { isPath, isRelative, splitPackageName } from "../core/specifiers";
import type { Completion, Decision } from "../resolve/complete/completion";
import { kindOf } from "../fs/file-system";
import { portablePath } from "../resolve/spell/portable-path";
import { decide, type Steps } from "../rewrite/decide";
import type { OutputNames } from "./names";
import type { FixOptions, SpecifierAlias } from "./options";
import type { OutputTree } from "./tree";
import { noteUnreadPackage } from "./unread-packages";

export type DecideSite = (site: Site, importer: string) => Decision;

const MANDATORY_KEYS: Partial<Record<SiteKind, "import" | "exportAll" | "exportNamed">> = {
  import: "import",
  "export-all": "exportAll",
  "export-named": "exportNamed",
};

/** Sets up the decision for the options of `fix`. */
export function createDecider(tree: OutputTree, names: OutputNames, options: FixOptions): DecideSite {
  const { resolver, fileSystem, tscOutput, cwd } = tree;
  const { ext, mandatory = true, absolute = false, aliases = [] } = options;
  const applyRules = createRuleRunner(options.rules);
  const completion: Completion = {
    resolver,
    outputOf: names.outputOf,
    folderOf: (importer) => parentOf(names.destinationOf(importer)),
    packages: options.packages ?? true,
    keepShortRequires: true,
    editsSources: options.src !== undefined,
    isEmitted: tscOutput.isEmitted,
  };
  const asWritten: Completion = { ...completion, outputOf: undefined };

  /** An absolute path that an alias or a rule gives would hold only on this machine. */
  const portable = (written: string, result: string, importer: string): string =>
    path.isAbsolute(written) ? result : portablePath(fileSystem, result, importer);

  function byAlias(value: string, importer: string): string | null | undefined {
    for (const alias of aliases) {
      const result = applyAlias(alias, value);
      if (result === undefined) continue;
      if (result !== null && path.isAbsolute(result)) return portable(value, result, importer);
      if (
        result === null ||
        isRelative(value) ||
        !isPath(result) ||
        resolver.resolve(result, importer, "import").kind === "file"
      )
        return result;
      // A path in a config reads most naturally from the working directory.
      const [place] = tscOutput.relocate(path.resolve(cwd, result), importer);
      const fromCwd = relativePath(path.dirname(importer), place!);
      return resolver.resolve(fromCwd, importer, "import").kind === "file" ? fromCwd : result;
    }
    return undefined;
  }

  function byRules(value: string, filename: string): string {
    const result = applyRules(fileSystem, value, filename);
    // A rule that only appends has done its work if the text ends so: a second run must change nothing.
    return result === undefined || (result.startsWith(value) && value.endsWith(result.slice(value.length)))
      ? value
      : portable(value, result, filename);
  }

  function staysPartial(site: Site, importer: string): boolean {
    const isMandatory =
      typeof mandatory === "boolean" ? mandatory : (mandatory[MANDATORY_KEYS[site.kind] ?? "call"] ?? true);
    if (isMandatory && ext !== false) return false;
    if (site.rest) return !isCode(site.rest.at(-1)!);
    const resolution = resolver.resolve(site.value, importer, SITE_KINDS[site.kind]);
    return resolution.kind !== "file" || (resolution.form !== "exact" && resolution.form !== "swapped");
  }

  /** For a package that is renamed along with this one. An installed one must have the new file. */
  function withAbsolute(value: string, site: Site, importer: string): Decision | undefined {
    if (absolute === false || site.rest || site.kind === "url" || isRelative(value)) return undefined;
    if (absolute !== true && value.search(toRegExp(absolute)) === -1) return undefined;
    const resolution = resolver.resolveUnaliased(value, importer, SITE_KINDS[site.kind]);
    if (resolution.kind === "external" && resolution.reason !== "not-installed" && resolution.reason !== "exports")
      return undefined;
    const isOpen = path.posix.extname(value) === "";
    if (
      splitPackageName(value)[1] === "" ||
      (isOpen && (staysPartial(site, importer) || (resolution.kind === "external" && resolution.reason === "exports")))
    )
      return undefined;
    const name = path.posix.basename(value) + (isOpen ? ".js" : "");
    const newName = path.basename(names.withNewExtension(path.join(cwd, name)));
    if (newName === name && !isOpen) return undefined;
    if (resolution.kind === "file" && !kindOf(fileSystem, path.join(path.dirname(resolution.file), newName)))
      return undefined;
    return { value: value.slice(0, value.lastIndexOf("/") + 1) + newName };
  }

  const steps: Steps = {
    fileSystem,
    alias: aliases.length > 0 ? byAlias : undefined,
    rules: options.rules && byRules,
    completion: (site, importer) => (staysPartial(site, importer) ? asWritten : completion),
    adjust: (decision, site, importer) => withAbsolute(decision.value ?? site.value, site, importer) ?? decision,
    importAttributes: options.importAttributes !== false,
  };
  const packageNames = new Set<string>();
  return (site, importer) => {
    const name =
      completion.packages &&
      SITE_KINDS[site.kind] === "import" &&
      !isPath(site.value) &&
      splitPackageName(site.value)[0];
    if (name && packageNames.size < packageNames.add(name).size)
      noteUnreadPackage(fileSystem, name, importer, tree.diagnostics);
    return decide(steps, site, importer);
  };
}

/** Nothing if the alias does not match. */
function applyAlias({ find, replacement = null }: SpecifierAlias, value: string): string | null | undefined {
  if (typeof find !== "string") {
    const pattern = toRegExp(find);
    return value.search(pattern) === -1 ? undefined : replacement === null ? null : value.replace(pattern, replacement);
  }
  if (value !== find && !value.startsWith(find.endsWith("/") ? find : `${find}/`)) return undefined;
  if (replacement === null) return null;
  // `a` to `a/b` must not be applied to its own result.
  return value === replacement || (replacement.startsWith(find) && value.startsWith(`${replacement}/`))
    ? undefined
    : replacement + value.slice(find.length);
}
