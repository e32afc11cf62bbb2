import path from "node:path";
import { isDeclaration, isTypeScript } from "../../core/extensions";
import { nearest } from "../../core/nearest";
import { SITE_KINDS, type Loader, type Site } from "../../core/sites";
import { isPath, splitPackageName } from "../../core/specifiers";
import { relativePath, resolveFrom } from "../../core/paths";
import { isRecord } from "../../core/validate";
import { formatOfTypes } from "../../link/types/declared";
import { findTypes } from "../../link/types/lookup";
import { isStrippable } from "../../node/format";
import { hasExactCase } from "../../node/lookup";
import { noteUnreadPackage } from "../unread-packages";
import type { CachedLoad } from "../../link/load";
import { quote, type Finding } from "../../link/problems";
import { complete } from "../../resolve/complete/complete";
import { resolveForRuntime } from "../../resolve/complete/for-runtime";
import type { Completion } from "../../resolve/complete/completion";
import type { LoadFailure } from "../../node/load";
import { findPackage, subpathsOf } from "../../project/packages";
import { describeUnresolved, isDoubt } from "../../resolve/complete/suggest";
import { createOutputNames } from "../names";
import type { OutputTree } from "../tree";
import { namedScopesAbove } from "./entries";

/** Returns a function that says why Node could not find the file of a site, if it could not. The resolver supplies the remedy. */
export function createSpecifierCheck(
  tree: OutputTree,
  load: CachedLoad,
  files: readonly string[],
  runSources?: ReadonlySet<string>,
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

  /** Whether package.json calls a package optional, or a package manager keeps it where we cannot look. */
  function mayBeAbsent(name: string, importer: string): boolean {
    const isOptional = namedScopesAbove(fileSystem, path.dirname(importer)).some(({ manifest }) => {
      const [optional, peers] = [manifest.optionalDependencies, manifest.peerDependenciesMeta];
      return (
        (isRecord(optional) && name in optional) || (isRecord(peers) && isRecord(peers[name]) && peers[name].optional)
      );
    });
    return isOptional || noteUnreadPackage(fileSystem, name, importer, tree.diagnostics);
  }

  /** Node finds TypeScript only by its own name. */
  function findSource({ value, rest }: Site, importer: string, loader: Loader): Finding | undefined {
    const found = rest ? undefined : resolver.resolve(value, importer, loader);
    if (found?.kind !== "file" || found.package || !(isStrippable(found.file) || runSources?.has(importer)))
      return undefined;
    const spelt = quote(relativePath(path.dirname(importer), found.file));
    if (isDeclaration(found.file))
      return {
        code: "unresolved",
        message: `${quote(value)} has only types, which Node cannot load.`,
        suggestion: "Write `import type`.",
      };
    const [code, fault] = found.alias
      ? ["leaked-alias", "is an alias, which Node does not know"]
      : found.form === "index" || found.form === "main"
        ? ["folder-import", "names a folder, and not the file in it"]
        : ["missing-extension", "does not end in its file's extension"];
    return { code, message: `${quote(value)} ${fault}.`, suggestion: `Write ${spelt}.` };
  }

  function describeFailure(
    reason: LoadFailure,
    { value }: Site,
    importer: string,
    loader: Loader,
  ): Finding | undefined {
    const quoted = quote(value);
    const [name, subpath] = splitPackageName(value);
    if (value.startsWith("node:")) {
      const message = `This version of Node has no ${quoted}.`;
      return { code: "unresolved", message, suggestion: "Check its spelling." };
    }
    if (reason === "not-installed") {
      if (mayBeAbsent(name, importer)) return undefined;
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
    if (resolution.kind === "file" && resolution.form === "platform") {
      const message = `${quoted} has the variant ${path.basename(resolution.file)}, which only React Native's bundler chooses. Node cannot load it without an extension.`;
      const suggestion = "For Node, build with `platforms: []`; or leave this build out with --exclude.";
      return { code: "platform-variant", severity: "warning", message, suggestion };
    }
    const suggestion = "Check that package's package.json, and build it.";
    return { code: "unresolved", message: `${quoted} leads to a file that does not exist.`, suggestion };
  }

  /** Types may come from `@types` or an ambient declaration, so only the specifier's spelling is checked. */
  function checkTypes(site: Site, importer: string): Finding | undefined {
    const loader = formatOfTypes(fileSystem, importer) === "module" ? SITE_KINDS[site.kind] : "require";
    const named = isPath(site.value) && !site.rest ? resolveFrom(path.dirname(importer), site.value) : undefined;
    const types = named && findTypes(fileSystem, named, loader);
    // The output of a source must still name a file that Node finds.
    const isFound = types && isDeclaration(importer) && hasExactCase(fileSystem, path.dirname(types), importer);
    const finding = isFound ? undefined : findMendable(site, importer, loader);
    if (finding?.code !== "folder-import" || loader === "import") return finding;
    // TypeScript reads the package.json of a folder, as `require` does.
    const found = resolveForRuntime(completion, site.value, importer, loader);
    return found.kind === "file" && found.form === "main" ? undefined : finding;
  }

  return (site, importer) => {
    const loader = SITE_KINDS[site.kind];
    const isRunSource = runSources?.has(importer);
    if (isTypeScript(importer) && !isRunSource) return checkTypes(site, importer);
    if (site.rest) return isRunSource ? undefined : findMendable(site, importer, loader);
    const result = load(site.value, importer, loader);
    if (result.kind === "file") return undefined;
    if (result.kind === "other") return findMendable(site, importer, loader) ?? checkScheme(site);
    return (
      (isRunSource ? undefined : findMendable(site, importer, loader)) ??
      findSource(site, importer, loader) ??
      describeFailure(result.reason, site, importer, loader)
    );
  };
}

/** An `import()` of another runtime's module, such as `bun:sqlite`, usually stands behind a test for that runtime. */
function checkScheme({ value, kind }: Site): Finding | undefined {
  const scheme = /^(?!node:|data:|file:)[a-z][a-z\d+.-]+:/i.exec(value)?.[0];
  const isWeb = /^https?:/i.test(value);
  if (!scheme || (kind === "dynamic-import" && !isWeb)) return undefined;
  return {
    code: "unsupported-scheme",
    message: `Node cannot import ${quote(value)}: it loads no \`${scheme}\` URL.`,
    suggestion: isWeb ? "Depend on the package, and import it by name." : "It needs a bundler or another runtime.",
    ...((kind === "dynamic-import" || !isWeb) && { severity: "warning" }),
  };
}
