import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { childOf, isInside, nameOf, parentOf, posixRelative } from "../../core/paths";
import { unlessRefused } from "../../core/refusals";
import { createFilter } from "../../files/matcher";
import type { CommonOptions } from "../../files/options";
import { kindOf } from "../../fs/file-system";
import { findNamedScope, findScope, type Package } from "../../project/packages";
import { listWorkspaces } from "../../project/workspaces";
import { findInputs, listInputs, rootsOf } from "../inputs";
import { toList, type InputOptions, type LinkOptions } from "../options";
import { createOutputTree } from "../tree";
import { createSelfFinder, findStarted, hasUsers, offerOf } from "./entries";
import { checkModules } from "./files";
import { linkTree, type LinkedTree } from "./linked-tree";
import { checkManifest } from "./manifest";
import { checkOffer } from "./offer";
import { filesRunBy } from "./scripts";
import { findRunSources, type SourceCandidates } from "./sources";

type Options = CommonOptions & InputOptions & LinkOptions & { cwd: string };

/** What a run looks at. */
interface Selection {
  /** The folders that were named. */
  roots: string[];
  scopes: Package[];
  files: string[];
  /** The other files in those folders. */
  others: string[];
}

/** Checks the files that the options name, and the package.json of their packages. */
export function checkOutput(options: Options): { diagnostics: Diagnostic[]; checked: number } {
  const tree = createOutputTree(options);
  const { fileSystem, cwd } = tree;
  const conditions = toList(options.conditions).flatMap((list) => list.split(","));
  const passes = createFilter(options, cwd);
  const isNamed = toList(options.target).length > 0;
  const hasOutput = isNamed || (!options.entries && unlessRefused(() => findInputs(tree, options)) !== undefined);
  const byEntries = options.entries === true || !hasOutput;
  const findSelf = byEntries ? createSelfFinder(fileSystem) : undefined;
  const linked = linkTree(tree, { ...options, conditions, findSelf });

  const { roots, scopes, files, others } = hasOutput ? selectInputs(linked, options) : selectPackage(linked, options);
  const listed = new Set([...files, ...others]);
  const isSelected = (file: string): boolean => (hasOutput ? listed.has(file) : passes(file));
  const candidates = byEntries ? fromEntries(linked, scopes) : fromInputs(linked, scopes, files, others);
  const runSources = findRunSources(linked, scopes, candidates);
  const all = [...new Set([...candidates.files, ...runSources])].filter(isSelected);
  const unchecked = byEntries ? scopes.filter(({ root }) => !all.some((file) => isInside(root, file))) : [];
  // With nothing to start from, say what is missing.
  if (!hasOutput && !options.entries && all.length === 0) findInputs(tree, options);
  const settings = { ...options, conditions, runSources, beforePublishing: byEntries };
  const diagnostics = checkModules(linked, byEntries ? all.sort() : all, settings);

  const isKept = createFilter({ exclude: options.exclude }, cwd);
  for (const scope of scopes.filter(({ root }) => isKept(childOf(root, "package.json")))) {
    // One of several builds, such as dist/esm, may be checked before the next is made.
    const isPart = roots.every((root) => isInside(scope.root, parentOf(parentOf(root))));
    const isWanted = (file: string): boolean => isKept(file) && (!isPart || roots.some((root) => isInside(root, file)));
    const isInRoots = (file: string): boolean => isKept(file) && roots.some((root) => isInside(root, file));
    diagnostics.push(
      ...checkManifest(fileSystem, scope, isWanted, unchecked.includes(scope)),
      ...checkOffer(linked, scope, isInRoots, byEntries),
    );
  }
  diagnostics.push(...describeUnchecked(linked, unchecked, diagnostics, all.length));
  return { diagnostics, checked: all.length };
}

function selectInputs({ tree }: LinkedTree, options: Options): Selection {
  const { fileSystem } = tree;
  const inputs = findInputs(tree, options);
  const { code, others } = listInputs(tree, inputs, options, true);
  const roots = rootsOf(inputs, tree);
  const around = roots.flatMap((root) => findNamedScope(fileSystem, root) ?? []);
  const within = options.entries
    ? around
        .flatMap((scope) => workspacesOf(tree, scope))
        .filter(({ root }) => roots.some((top) => isInside(top, root)))
    : others.flatMap((file) => (nameOf(file) === "package.json" && findScope(fileSystem, parentOf(file))) || []);
  const scopes = [...new Map([...around, ...within].map((scope) => [scope.root, scope])).values()];
  return { roots, scopes, files: code, others };
}

function selectPackage({ tree }: LinkedTree, options: Options): Selection {
  const scope = findNamedScope(tree.fileSystem, tree.cwd);
  if (scope) {
    const scopes = [scope, ...workspacesOf(tree, scope)];
    return { roots: scopes.map(({ root }) => root), scopes, files: [], others: [] };
  }
  if (!options.entries) findInputs(tree, options);
  const message = "There are no entry points to start from: no package.json was found.";
  throw new RespecifyError({ code: "no-input", message, suggestion: "Run it in a package, or leave out --entries." });
}

function workspacesOf({ fileSystem }: LinkedTree["tree"], { root }: Package): Package[] {
  const others = listWorkspaces(fileSystem, root).filter((other) => other.root !== root);
  return others.filter((other) => kindOf(fileSystem, childOf(other.root, "package.json")));
}

function fromInputs({ tree }: LinkedTree, scopes: Package[], files: string[], others: string[]): SourceCandidates {
  const started = scopes.flatMap((scope) => filesRunBy(tree.fileSystem, scope));
  return { files, others, started, importers: others.some(tree.isSource) ? files : [] };
}

function fromEntries(linked: LinkedTree, scopes: Package[]): SourceCandidates {
  const offers = scopes.map((scope) => offerOf(linked, scope));
  const files = offers.flatMap(({ scope, reached }) =>
    reached().size > 0 ? [...reached()] : findStarted(linked, scope),
  );
  const others = offers.flatMap(({ entries }) => entries.flatMap(({ code }) => code ?? []));
  return {
    files,
    others: others.filter((file) => kindOf(linked.tree.fileSystem, file)),
    started: files.filter(linked.tree.isSource),
    importers: files,
  };
}

/** A package with no code to check must not seem to have passed. */
function describeUnchecked(
  linked: LinkedTree,
  scopes: readonly Package[],
  found: readonly Diagnostic[],
  checked: number,
): Diagnostic[] {
  const { tree } = linked;
  const fileOf = ({ root }: Package): string => childOf(root, "package.json");
  const hasData = (scope: Package): boolean =>
    offerOf(linked, scope).entries.some(
      ({ code }) => code && !tree.isSource(code) && nameOf(code) !== "package.json" && !tree.isJavaScript(code),
    );
  const unchecked = scopes.filter(
    (scope) =>
      !hasData(scope) && workspacesOf(tree, scope).length === 0 && !found.some(({ file }) => file === fileOf(scope)),
  );
  const isExpected = (scope: Package): boolean => checked > 0 && !hasUsers(scope);
  const skipped = unchecked.filter(isExpected).map(({ root }) => posixRelative(tree.cwd, root));
  const warnings = unchecked
    .filter((scope) => !isExpected(scope))
    .map((scope): Diagnostic => ({
      code: "nothing-checked",
      severity: "warning",
      file: fileOf(scope),
      message: "No file was checked: no entry point or `start` script leads to built code.",
      suggestion: "Build first, or name the folder to check.",
    }));
  const message = `Not checked, as no entry point leads to built code: ${skipped.join(", ")}.`;
  return skipped.length > 0 ? [...warnings, { code: "nothing-checked", severity: "info", message }] : warnings;
}
