// Where each file ends up.
import path from "node:path";
import { declarationExtensionOf, withExtension } from "../../core/extensions";
import { isInside } from "../../core/paths";
import { kindOf } from "../../fs/file-system";
import { TEST_LOADER } from "../../tools/test-loader";
import { isConverted, type Module } from "../model";
import type { Graph } from "./graph";
import { companionOf } from "./runner";
import { hasStandIn } from "./stand-ins";

export interface Destinations {
  /** Files whose extension changes, with their new names in the same folder. */
  renames: ReadonlyMap<string, string>;
  /** The place of a file or folder among the output. */
  relocate(file: string): string;
  destinationOf(file: string): string;
}

export const IN_PLACE: Destinations = { renames: new Map(), relocate: (file) => file, destinationOf: (file) => file };

/** `moved` is set for an output folder: the files that go there, from below `base`. */
export function createDestinations(
  graph: Graph,
  described: ReadonlyMap<string, Module>,
  moved?: { base: string; outDir: string; files: ReadonlySet<string> },
): Destinations {
  const renames = new Map<string, string>();
  // `a.js` and `a.cjs` may both want to be `a.mjs`.
  const taken = new Set<string>();
  const exists = (file: string): boolean => taken.has(file) || kindOf(graph.fileSystem, file) !== undefined;
  for (const module of graph.modules.values()) {
    const { file } = module;
    const extension = newExtensionOf(module);
    if (extension === undefined) continue;
    let renamed = withExtension(file, extension);
    for (let count = 2; exists(renamed); count++) renamed = withExtension(file, `-${count}${extension}`);
    renames.set(file, renamed);
    taken.add(renamed);
  }
  for (const [types, { file }] of described) {
    const renamed = renames.has(file) && withExtension(types, declarationExtensionOf(renames.get(file)!));
    if (renamed && !exists(renamed)) renames.set(types, renamed);
  }
  // The runner finds a test's snapshots, and a file's manual mock, by that file's name.
  const { snapshotOf, manualMockOf } = TEST_LOADER;
  for (const module of graph.modules.values()) {
    if (!module.runner || !renames.has(module.file)) continue;
    for (const nameOf of hasStandIn(module) ? [manualMockOf] : [manualMockOf, snapshotOf]) {
      const [before, after] = [module.file, renames.get(module.file)!].map((file) => companionOf(file, nameOf));
      if (exists(before!) && !exists(after!)) renames.set(before!, after!);
    }
  }
  const relocate = (file: string): string =>
    moved && isInside(moved.base, file) ? path.join(moved.outDir, path.relative(moved.base, file)) : file;
  const destinationOf = (file: string): string =>
    moved && !moved.files.has(file) ? file : relocate(renames.get(file) ?? file);
  return { renames, relocate, destinationOf };
}

function newExtensionOf(module: Module): string | undefined {
  const isCjs = module.file.endsWith(".cjs");
  if (!module.selected || module.ignoresType || (module.kept && module.facts.isMixed)) return undefined;
  if (!isConverted(module)) return module.inModuleScope && !isCjs ? ".cjs" : undefined;
  return module.inModuleScope ? (isCjs ? ".js" : undefined) : ".mjs";
}
