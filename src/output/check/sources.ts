// Which TypeScript files Node runs as they are. All others are for a compiler, a bundler or a loader.
import path from "node:path";
import { hasNodeShebang } from "../../core/extensions";
import { reachableFrom } from "../../link/module-graph";
import { nodeHas } from "../../node/features";
import { isStrippable } from "../../node/format";
import { pathsIn } from "../../project/entries";
import type { Package } from "../../project/packages";
import type { LinkedTree } from "./linked-tree";
import { addsLoader } from "./scripts";

export interface SourceCandidates {
  /** They are being checked, so any source among them was asked for. */
  files: readonly string[];
  /** These count if their tsconfig is set up for Node. */
  others: readonly string[];
  /** What scripts give to Node. */
  started: readonly string[];
  /** The JavaScript whose imports are followed. */
  importers: readonly string[];
}

/** With all that they import. */
export function findRunSources(
  { tree, sitesOf, targetOf }: LinkedTree,
  scopes: readonly Package[],
  { files, others, started, importers }: SourceCandidates,
): Set<string> {
  const { fileSystem, tsconfigs, configs } = tree;
  const optionsOf = (file: string) => tsconfigs.governing(file, configs[0])?.compilerOptions;
  /** To `tsc` and to a bundler, `./a.js` is right for `a.ts`. */
  function isCompiled(file: string): boolean {
    const options = optionsOf(file);
    if (!options || options.rewriteRelativeImportExtensions || options.allowImportingTsExtensions) return false;
    const isForBundler = /bundler|preserve/i.test(`${options.moduleResolution} ${options.module}`);
    return isForBundler || !(options.noEmit || options.emitDeclarationOnly);
  }
  function isSetUpForNode(file: string): boolean {
    const { erasableSyntaxOnly, noEmit, module } = optionsOf(file) ?? {};
    return Boolean(erasableSyntaxOnly && noEmit) && /^node/i.test(String(module));
  }
  const importedBy = (file: string): string[] =>
    sitesOf(file)
      .filter(
        ({ kind, value, ignored }) => /ts$|^#/.test(value) && kind !== "url" && !kind.endsWith("-call") && !ignored,
      )
      .flatMap((site) => targetOf(site, file) ?? [])
      .filter(isStrippable);
  const isNodeCommand = (file: string): boolean =>
    hasNodeShebang(fileSystem.readText(file) ?? "") && !addsLoader(fileSystem.readText(file)!.split("\n", 1)[0]!);

  const starts = [
    ...files.filter((file) => isStrippable(file) && !isCompiled(file)),
    ...others.filter((file) => isStrippable(file) && isSetUpForNode(file)),
    ...started,
    ...scopes
      .flatMap((scope) => pathsIn(scope, ["bin"]).map((file) => path.resolve(scope.root, file)))
      .filter((file) => isStrippable(file) && isNodeCommand(file)),
    // An older Node stops at the import, which is reported there.
    ...(nodeHas("typeStripping") ? importers.filter(tree.isJavaScript).flatMap(importedBy) : []),
  ];
  return reachableFrom(starts.filter(isStrippable), importedBy);
}
