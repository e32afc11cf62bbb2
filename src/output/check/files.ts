import type { Diagnostic } from "../../core/diagnostics";
import { isTypeScript } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { createLocator } from "../../core/positions";
import type { CommonOptions } from "../../files/plan";
import { createLinker, type Linker } from "../../link/linker";
import type { InteropView } from "../../link/mismatch";
import type { Code } from "../../link/wrong-format";
import type { Outline } from "../../scan/text-site";
import { createDevDependencyCheck } from "./dev-dependencies";
import { findReached } from "./entries";
import { createModuleCheck, mustLoad } from "./module";
import { forEachFile } from "../each-file";
import type { OutputTree } from "../tree";

export interface CheckSettings extends CommonOptions {
  conditions?: readonly string[];
  /** Default: that of each file's tsconfig. */
  interopView?: InteropView;
  /** The output is meant for a bundler, so JSX is no error. */
  allowsJsx?: boolean;
}

/** A linker over a tree, and a way to read a file that shares its work with the linker. */
export interface LinkedTree {
  linker: Linker;
  codeOf(file: string): Code;
}

export function linkTree(tree: OutputTree, { conditions }: CheckSettings): LinkedTree {
  const outlines = new Map<string, Outline>();
  function codeOf(file: string): Code {
    const code = tree.codeOf(tree.read(file));
    return { ...code, outline: () => cached(outlines, file, code.outline) };
  }
  const outline = (file: string): Outline => outlines.get(file) ?? codeOf(file).outline();
  return { linker: createLinker(tree.fileSystem, { conditions, outline }), codeOf };
}

/** What would keep Node from loading these files, or give them a wrong value. Nothing is run. */
export function checkFiles(
  tree: OutputTree,
  files: readonly string[],
  settings: CheckSettings,
  { linker, codeOf } = linkTree(tree, settings),
): Diagnostic[] {
  const checkModule = createModuleCheck(tree, linker, files, settings);
  const checkListing = createDevDependencyCheck(tree.fileSystem, (scope) =>
    findReached(tree, linker, scope, settings.conditions),
  );
  forEachFile(files, "Checking", settings, (file) => {
    const code = codeOf(file);
    const findings = checkModule(file, code);
    const failing = new Set(findings.map(([offset]) => offset));
    const sites = isTypeScript(file) || tree.isSource(file) ? [] : code.outline().sites;
    for (const site of sites) {
      const finding = mustLoad(site) && !failing.has(site.offset) && checkListing(site, file, sites);
      if (finding) findings.push([site.offset, finding]);
    }
    const locate = createLocator(code.text);
    for (const [offset, finding] of findings)
      tree.diagnostics.push({ severity: "error", ...finding, file, ...locate(offset) });
  });
  return tree.diagnostics;
}
