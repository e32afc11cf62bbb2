import { cached } from "../../core/lazy";
import type { Module } from "../model";

/** The user asked for these, or they leave nothing to do. */
const EXPECTED = new Set(["kept-file", "config-file", "plain-script"]);

/** A bundle for pages that keeps its name and its text leaves nothing to do either. */
function isExpected({ kept, importers, isEntry, inModuleScope }: Module): boolean {
  const isBundle = kept!.code === "environment-check" && importers.size === 0 && !isEntry && !inModuleScope;
  return isBundle || EXPECTED.has(kept!.code);
}

/** The kept files that get a warning, one for each root cause, with how many more files that cause keeps. */
export function groupByCause(modules: readonly Module[]): Map<Module, number> {
  const groups = new Map<Module, Module[]>();
  const firstWith = new Map<string, Module>();
  for (const module of modules.filter((one) => one.selected && one.kept && !isExpected(one))) {
    let root = module;
    for (const seen = new Set([root]); root.keptFor && !seen.has(root.keptFor); seen.add(root)) root = root.keptFor;
    // Tests that all use one mocker, or `require.main`, have one cause.
    if (root.selected && root.kept?.code === "module-object") root = cached(firstWith, root.kept.message, () => root);
    const group = groups.get(root) ?? [];
    groups.set(root, group);
    if (root === module) group.unshift(module);
    else group.push(module);
  }
  // A cause that is not kept itself is named in the warning of a file that it keeps directly.
  const leaderOf = (root: Module, group: Module[]): Module =>
    group.find((module) => module === root || module.keptFor === root) ?? group[0]!;
  return new Map([...groups].map(([root, group]) => [leaderOf(root, group), group.length - 1]));
}
