// Imports that work here, and fail for those who install the package.
import { isBuiltin } from "node:module";
import { isDeclaration } from "../../core/extensions";
import { childOf, isInNodeModules, isInside, parentOf, posixRelative, resolveFrom } from "../../core/paths";
import { SITE_KINDS } from "../../core/sites";
import { isPath, isUrl, splitPackageName, typesPackageOf } from "../../core/specifiers";
import { isRecord } from "../../core/validate";
import { kindOf } from "../../fs/file-system";
import { quote, type Finding } from "../../link/problems";
import { nodeConditions } from "../../node/load";
import { findPackage, findScope, importTargets, type Package } from "../../project/packages";
import type { TextSite } from "../../scan/text-site";
import type { Offer } from "./entries";
import type { LinkedTree } from "./linked-tree";
import type { PlacedFinding } from "./module";

const INSTALLED_FOR_USERS = ["dependencies", "peerDependencies", "peerDependenciesMeta", "optionalDependencies"];

export type ImportCheck = (site: TextSite, importer: string) => Finding | undefined;

function lists({ manifest }: Package, fields: readonly string[], name: string): boolean {
  return fields.some((field) => isRecord(manifest[field]) && Object.hasOwn(manifest[field], name));
}

/** `subject` ends where the file's name is to follow. */
export function describeUnpacked({ scope }: Offer, subject: string, file: string): Finding {
  const name = posixRelative(scope.root, file);
  const isListed = scope.manifest.files !== undefined;
  const remedy = isListed ? "Add it to `files`" : "List what to publish in `files`, since an ignore file drops it";
  return {
    code: "not-published",
    severity: "warning",
    message: `${subject} ${name}, which npm does not publish. Users will not have it.`,
    suggestion: isInside(scope.root, file)
      ? `${remedy}; or set "private": true.`
      : "Move it into the package, or import it from a dependency.",
  };
}

/** The files that a published declaration names by `/// <reference path>`, and that its users will not have. */
export function checkReferencePaths(
  { tree, referencePathsOf }: LinkedTree,
  offer: Offer,
  file: string,
): PlacedFinding[] {
  return referencePathsOf(file).flatMap(({ value, start, confirm }): PlacedFinding[] => {
    const target = resolveFrom(parentOf(file), value);
    if (kindOf(tree.fileSystem, target) !== "file" || isInNodeModules(target) || offer.isPacked(target)) return [];
    const isUsed = offer.isPacked(file) && offer.reached().has(file) && confirm!();
    return isUsed ? [[start, describeUnpacked(offer, `${quote(value)} leads to`, target)]] : [];
  });
}

/** Returns a function that says what the users of a package would lack for a site. `isStrict` allows errors. */
export function createPublishedImportCheck(
  { tree: { fileSystem }, graph, conditions, sitesOf, targetOf }: LinkedTree,
  offer: Offer,
  isStrict: boolean,
): ImportCheck {
  const { scope, entries, commands, isPacked } = offer;
  const { manifest, root } = scope;
  const reported = new Set<string>();
  let loaded: ReadonlySet<string> | undefined;

  function checkPacked(site: TextSite, importer: string, target: string): Finding | undefined {
    // The nearest package.json gives the file its format.
    const marker = childOf(findScope(fileSystem, parentOf(target))?.root ?? root, "package.json");
    const lost = [target, marker].find((file) => !isPacked(file) && !reported.has(file));
    if (lost === undefined || !isPacked(importer) || !offer.reached().has(importer)) return undefined;
    reported.add(lost);
    const finding = describeUnpacked(offer, `${quote(site.value)} ${lost === target ? "leads to" : "needs"}`, lost);
    if (!isStrict || lost !== target || isDeclaration(importer)) return finding;
    const starts = [...commands, ...entries.flatMap(({ code, syncCode }) => syncCode ?? code ?? [])];
    loaded ??= graph.loadedAtOnce(starts.map(fileSystem.realPath));
    return loaded.has(fileSystem.realPath(target)) ? { ...finding, severity: "error" } : finding;
  }

  function checkListed(value: string, importer: string): Finding | undefined {
    const [name] = splitPackageName(value);
    const names = isDeclaration(importer) ? [name, typesPackageOf(name)] : [name];
    const isBundled = [manifest.bundleDependencies, manifest.bundledDependencies].flat().includes(name);
    if (manifest.name === name || isBundled || names.some((one) => lists(scope, INSTALLED_FOR_USERS, one)))
      return undefined;
    const forDevelopment = names.find((one) => lists(scope, ["devDependencies"], one));
    const installed = names.find((one) => findPackage(fileSystem, one, parentOf(importer)));
    // A package that is neither listed nor here is an error already; in a declaration, it may be declared elsewhere.
    if (!(forDevelopment ?? installed) || !offer.reached().has(importer) || !isPacked(importer)) return undefined;
    // A file that tries for a package knows that it may be absent.
    if (sitesOf(importer).some((site) => site.optional && splitPackageName(site.value)[0] === name)) return undefined;
    // One line in package.json mends them all.
    if (reported.size === reported.add(`${isDeclaration(importer)} ${name}`).size) return undefined;
    const where = forDevelopment ? "is only in `devDependencies`" : "is installed here, but is not in package.json";
    return {
      code: forDevelopment ? "dev-dependency" : "unlisted-dependency",
      severity: "warning",
      message: `${quote(forDevelopment ?? installed)} ${where}, so the users of this package will not have it.`,
      suggestion: `${forDevelopment ? "Move" : "Add"} it to \`dependencies\` or \`peerDependencies\`.`,
    };
  }

  return (site, importer) => {
    const { value, kind, rest, ignored, optional } = site;
    if (rest || ignored || optional || kind === "declare-module" || isBuiltin(value) || isUrl(value)) return undefined;
    const target = targetOf(site, importer);
    const isOwn = isPath(value) || kind === "url" || (value.startsWith("#") && !isInNodeModules(target ?? ""));
    if (isOwn) return target === undefined ? undefined : checkPacked(site, importer, target);
    // Its own name may lead to another copy here, but will not for its users.
    if (splitPackageName(value)[0] === manifest.name)
      return target && isInside(root, target) && !isInNodeModules(target.slice(root.length))
        ? checkPacked(site, importer, target)
        : undefined;
    const isVendored =
      target !== undefined && isInside(root, target) && !isInside(childOf(root, "node_modules"), target);
    if (kind === "import-call" || isVendored) return undefined;
    if (!value.startsWith("#")) return checkListed(value, importer);
    const [mapped] = importTargets(
      findScope(fileSystem, parentOf(importer))!,
      value,
      nodeConditions(SITE_KINDS[kind], conditions),
    );
    return mapped === undefined || isPath(mapped) ? undefined : checkListed(mapped, importer);
  };
}
