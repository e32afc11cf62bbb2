import path from "node:path";
import type { Problem, Severity } from "../core/diagnostics";
import { isCode, isTypeScript, runtimeExtensionOf } from "../core/extensions";
import { nearest } from "../core/nearest";
import { SITE_KINDS, type Loader, type Site } from "../core/sites";
import { isPath, splitPackageName } from "../core/specifiers";
import { isRecord } from "../core/validate";
import { complete, resolveForRuntime } from "../resolve/complete";
import type { Completion } from "../resolve/completion";
import { needsJsonAttribute } from "../rewrite/json-attribute";
import { nodeLoad, type LoadFailure } from "../resolve/node-load";
import { findPackage, isInModulePackage } from "../resolve/packages";
import { describeUnresolved, isDoubt } from "../resolve/suggest";
import { JSON_NAMED_IMPORT } from "./format";
import { createOutputNames } from "./names";
import type { OutputTree } from "./tree";

type Finding = Problem & { severity?: Severity };

/** Returns a function that says why Node could not load a site, if it could not. The resolver supplies the remedy. */
export function createSiteCheck(
  tree: OutputTree,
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
      JSON.stringify([start, ...(site.rest?.slice(0, -1) ?? []), last ?? []].flat().join("${…}"));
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
    const quoted = JSON.stringify(value);
    const [name, subpath] = splitPackageName(value);
    if (value.startsWith("node:"))
      return {
        code: "unresolved",
        message: `This version of Node has no ${quoted}.`,
        suggestion: "Check its spelling.",
      };
    if (reason === "not-installed") {
      const suggestion = "Install it; or, if it is an alias, name its tsconfig with --tsconfig.";
      return { code: "not-installed", message: `The package ${JSON.stringify(name)} is not installed.`, suggestion };
    }
    if (reason === "not-in-imports") {
      return {
        code: "not-exported",
        message: `${quoted} is not in the \`imports\` of package.json.`,
        suggestion: "Add it there.",
      };
    }
    if (reason === "not-exported") {
      const exported = findPackage(fileSystem, name, path.dirname(importer))?.manifest.exports;
      const keys = isRecord(exported)
        ? Object.keys(exported).filter((key) => key.startsWith(".") && key !== `.${subpath}`)
        : [];
      const meant = nearest(`.${subpath.replace(/(?:\/index)?\.[cm]?js$/, "")}`, keys);
      const suggestion = meant
        ? `Did you mean ${JSON.stringify(name + meant.slice(1))}?`
        : "Use a subpath that it exports.";
      return {
        code: "not-exported",
        message: `The package ${JSON.stringify(name)} does not export ".${subpath}" for \`${loader}\`.`,
        suggestion,
      };
    }
    const resolution = resolver.resolveUnaliased(value, importer, loader);
    if (resolution.kind === "unresolved") return describeUnresolved(fileSystem, value, resolution);
    return {
      code: "unresolved",
      message: `${quoted} leads to a file that does not exist.`,
      suggestion: "Check that package's package.json, and build it.",
    };
  }

  /** Types may come from `@types` or an ambient declaration, so only the spelling is held against them. */
  function checkTypes(site: Site, importer: string): Finding | undefined {
    const extension = runtimeExtensionOf(importer);
    const isModule = extension === ".mjs" || (extension === ".js" && isInModulePackage(fileSystem, importer));
    return findMendable(site, importer, isModule ? SITE_KINDS[site.kind] : "require");
  }

  function checkLoadable(site: Site, importer: string, file: string): Finding | undefined {
    const quoted = JSON.stringify(site.value);
    if (file.endsWith(".json")) {
      if (site.names?.some(({ name }) => name !== "default" && name !== "*")) return JSON_NAMED_IMPORT;
      if (!needsJsonAttribute(fileSystem, site, isPath(site.value) ? file : site.value, importer)) return undefined;
      return {
        code: "missing-attribute",
        message: `${quoted} is JSON, and Node needs to be told so.`,
        suggestion: 'Add `with { type: "json" }`, or run `respecify fix`.',
      };
    }
    if (isCode(file) || ["", ".wasm"].includes(path.extname(file))) return undefined;
    return {
      code: "not-a-module",
      severity: "warning",
      message: `${quoted} is of a type that Node cannot import.`,
      suggestion: "It needs a bundler or a loader.",
    };
  }

  return (site, importer) => {
    // A URL need not name a module, and `import.meta.resolve` does not look at the disk.
    if (site.ignored || site.optional || site.kind === "url" || site.kind === "import-call") return undefined;
    const loader = SITE_KINDS[site.kind];
    if (isTypeScript(importer)) return checkTypes(site, importer);
    if (site.rest) return findMendable(site, importer, loader);
    const load = nodeLoad(fileSystem, site.value, importer, loader);
    if (load.kind === "failure")
      return findMendable(site, importer, loader) ?? describeFailure(load.reason, site, importer, loader);
    if (load.kind === "other") return findMendable(site, importer, loader);
    return loader === "import" ? checkLoadable(site, importer, load.file) : undefined;
  };
}
