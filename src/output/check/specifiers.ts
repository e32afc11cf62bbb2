import path from "node:path";
import { isTypeScript, runtimeExtensionOf } from "../../core/extensions";
import { nearest } from "../../core/nearest";
import { SITE_KINDS, type Loader, type Site } from "../../core/sites";
import { splitPackageName } from "../../core/specifiers";
import type { CachedLoad } from "../../link/load";
import { quote, type Finding } from "../../link/problems";
import { complete } from "../../resolve/complete/complete";
import { resolveForRuntime } from "../../resolve/complete/for-runtime";
import type { Completion } from "../../resolve/complete/completion";
import type { LoadFailure } from "../../node/load";
import { findPackage, isInModulePackage, subpathsOf } from "../../project/packages";
import { describeUnresolved, isDoubt } from "../../resolve/complete/suggest";
import { createOutputNames } from "../names";
import type { OutputTree } from "../tree";

/** Returns a function that says why Node could not find the file of a site, if it could not. The resolver supplies the remedy. */
export function createSpecifierCheck(
  tree: OutputTree,
  load: CachedLoad,
  files: readonly string[],
): (site: Site, importer: string) => Finding | undefined {
  const { fileSystem, resolver, tscOutput } = tree;
  const { outputOf } = createOutputNames(tree, {}, files, []);
  const completion: Completion = {
    resolver,
    outputOf,
    packages: true,
    keepShortRequires: true,
    isEmitted: tscOutput.isEmitted,
  };

  /** What `fix` would write, and why it must. */
  function findMendable(site: Site, importer: string, loader: Loader): Finding | undefined {
    const { value, end, problem } = complete(completion, site, importer, loader);
    if (problem) return isDoubt(problem) ? { ...problem, severity: "warning" } : problem;
    if (value === undefined && end === undefined) return undefined;
    const spell = (start: string, last?: string): string =>
      quote([start, ...(site.rest?.slice(0, -1) ?? []), last ?? []].flat().join("${…}"));
    const quoted = spell(site.value, site.rest?.at(-1));
    const suggestion = `Write ${spell(value ?? site.value, end ?? site.rest?.at(-1))}, or run \`respecify fix\`.`;

    const found = site.rest ? undefined : resolveForRuntime(completion, site.value, importer, loader);
    const form = found?.kind === "file" ? found.form : undefined;
    if (site.rest ? value !== undefined : found?.kind === "file" && found.alias) {
      return { code: "leaked-alias", message: `${quoted} is an alias, which Node does not know.`, suggestion };
    }
    if (form === "index" || form === "main")
      return { code: "folder-import", message: `${quoted} names a folder, and not the file in it.`, suggestion };
    if (form === "exact")
      return { code: "unresolved", message: `${quoted} is not spelt as this loader reads it.`, suggestion };
    return { code: "missing-extension", message: `${quoted} does not end in its file's extension.`, suggestion };
  }

  function describeFailure(reason: LoadFailure, { value }: Site, importer: string, loader: Loader): Finding {
    const quoted = quote(value);
    const [name, subpath] = splitPackageName(value);
    if (value.startsWith("node:")) {
      const message = `This version of Node has no ${quoted}.`;
      return { code: "unresolved", message, suggestion: "Check its spelling." };
    }
    if (reason === "not-installed") {
      const suggestion = "Install it; or, if it is an alias, name its tsconfig with --tsconfig.";
      return { code: "not-installed", message: `The package ${quote(name)} is not installed.`, suggestion };
    }
    if (reason === "not-in-imports") {
      const message = `${quoted} is not in the \`imports\` of package.json.`;
      return { code: "not-exported", message, suggestion: "Add it there." };
    }
    if (reason === "not-exported") {
      const exported = subpathsOf(findPackage(fileSystem, name, path.dirname(importer))?.manifest.exports);
      const others = Object.keys(exported).filter((key) => key !== `.${subpath}`);
      const meant = nearest(`.${subpath.replace(/(?:\/index)?\.[cm]?js$/, "")}`, others);
      const message = `The package ${quote(name)} does not export ".${subpath}" for \`${loader}\`.`;
      const suggestion = meant ? `Did you mean ${quote(name + meant.slice(1))}?` : "Use a subpath that it exports.";
      return { code: "not-exported", message, suggestion };
    }
    const resolution = resolver.resolveUnaliased(value, importer, loader);
    if (resolution.kind === "unresolved") return describeUnresolved(fileSystem, value, resolution);
    const suggestion = "Check that package's package.json, and build it.";
    return { code: "unresolved", message: `${quoted} leads to a file that does not exist.`, suggestion };
  }

  /** Types may come from `@types` or an ambient declaration, so only the specifier's spelling is checked. */
  function checkTypes(site: Site, importer: string): Finding | undefined {
    const extension = runtimeExtensionOf(importer);
    const isModule = extension === ".mjs" || (extension === ".js" && isInModulePackage(fileSystem, importer));
    const loader = isModule ? SITE_KINDS[site.kind] : "require";
    const finding = findMendable(site, importer, loader);
    if (finding?.code !== "folder-import" || loader === "import") return finding;
    // TypeScript reads the package.json of a folder, as `require` does.
    const found = resolveForRuntime(completion, site.value, importer, loader);
    return found.kind === "file" && found.form === "main" ? undefined : finding;
  }

  return (site, importer) => {
    const loader = SITE_KINDS[site.kind];
    if (isTypeScript(importer)) return checkTypes(site, importer);
    if (site.rest) return findMendable(site, importer, loader);
    const result = load(site.value, importer, loader);
    if (result.kind === "file") return undefined;
    const mendable = findMendable(site, importer, loader);
    return mendable ?? (result.kind === "failure" ? describeFailure(result.reason, site, importer, loader) : undefined);
  };
}
