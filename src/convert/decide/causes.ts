import type { Module } from "../model";

/** The user asked for these, or they leave nothing to do. */
const EXPECTED = new Set(["kept-file", "config-file", "plain-script"]);

/** The kept files that get a warning, one for each root cause, with how many more files that cause keeps. */
export function groupByCause(modules: readonly Module[]): Map<Module, number> {
  const groups = new Map<Module, Module[]>();
  for (const module of modules.filter(({ selected, kept }) => selected && kept && !EXPECTED.has(kept.code))) {
    let root = module;
    for (const seen = new Set([root]); root.keptFor && !seen.has(root.keptFor); seen.add(root)) root = root.keptFor;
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
