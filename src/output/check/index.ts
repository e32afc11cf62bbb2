import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { childOf, isInside, nameOf, parentOf } from "../../core/paths";
import { createFilter } from "../../files/matcher";
import type { CommonOptions } from "../../files/plan";
import { findNamedScope, findScope, type Package } from "../../project/packages";
import { checkFiles, linkTree } from "./files";
import { findReached } from "./entries";
import { checkManifest } from "./manifest";
import { findInputs, listInputs, rootsOf } from "../inputs";
import { toList, type InputOptions, type LinkOptions } from "../options";
import { createOutputTree } from "../tree";

/** Checks the files that the options name, and the package.json of their packages. */
export function checkOutput(options: CommonOptions & InputOptions & LinkOptions & { cwd: string }): Diagnostic[] {
  const tree = createOutputTree(options);
  const { fileSystem, cwd } = tree;
  const settings = { ...options, conditions: toList(options.conditions).flatMap((list) => list.split(",")) };
  const linked = linkTree(tree, settings);
  const own = findNamedScope(fileSystem, cwd);
  const inputs = findInputs(tree, {
    ...options,
    target: options.target ?? (options.entries ? (own ?? refuseNoPackage()).root : undefined),
  });
  const { code, others } = listInputs(tree, inputs, options);
  const roots = rootsOf(inputs, tree);

  const around = roots.flatMap((root) => findNamedScope(fileSystem, root) ?? []);
  const manifests = options.entries ? [] : others.filter((file) => nameOf(file) === "package.json");
  const within = manifests.flatMap((file) => findScope(fileSystem, parentOf(file)) ?? []);
  const scopes = [...new Map([...around, ...within].map((scope) => [scope.root, scope])).values()];

  const reachedFrom = (scope: Package): string[] => [...findReached(tree, linked.linker, scope, settings.conditions)];
  const reached = options.entries ? new Set(scopes.flatMap(reachedFrom)) : undefined;
  const diagnostics = checkFiles(tree, reached ? code.filter((file) => reached.has(file)) : code, settings, linked);

  const passes = createFilter({ exclude: options.exclude }, cwd);
  return diagnostics.concat(
    scopes.flatMap((scope) => {
      // One of several builds, such as dist/esm, may be checked before the next is made.
      const isPart = roots.every((root) => isInside(scope.root, parentOf(parentOf(root))));
      const isWanted = (file: string): boolean =>
        passes(file) && (!isPart || roots.some((root) => isInside(root, file)));
      return passes(childOf(scope.root, "package.json")) ? checkManifest(fileSystem, scope, isWanted) : [];
    }),
  );
}

function refuseNoPackage(): never {
  const message = "There are no entry points to start from: no package.json was found.";
  throw new RespecifyError({ code: "no-input", message, suggestion: "Run it in a package, or leave out --entries." });
}
