import type { Diagnostic } from "../../core/diagnostics";
import { isDeclaration } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { parentOf } from "../../core/paths";
import { createLocator } from "../../core/positions";
import type { CommonOptions } from "../../files/options";
import { findNamedScope, type Package } from "../../project/packages";
import { forEachFile } from "../each-file";
import type { OutputTree } from "../tree";
import { findPublisher, hasUsers, offerOf } from "./entries";
import { linkTree, type LinkedTree } from "./linked-tree";
import { createModuleCheck, type ModuleSettings } from "./module";
import { checkOffer } from "./offer";
import { checkReferencePaths, createPublishedImportCheck, type ImportCheck } from "./published-imports";

export interface CheckSettings extends CommonOptions, ModuleSettings {
  conditions?: readonly string[];
  calls?: readonly string[];
  /** The package is about to be published, so a file that its users need and lack is an error. */
  beforePublishing?: boolean;
}

/** A browser may load what these are about, so they are warnings in a file that no entry point for Node reaches. */
const FOR_BROWSERS = new Set(["unsupported-scheme", "wrong-encoding"]);

/** What would fail in these files, here or for those who install them. Nothing is run. */
export function checkFiles(tree: OutputTree, files: readonly string[], settings: CheckSettings): Diagnostic[] {
  const linked = linkTree(tree, settings);
  const scopes = new Set(
    [...new Set(files.map(parentOf))].flatMap((folder) => findNamedScope(tree.fileSystem, folder) ?? []),
  );
  const wanted = new Set(files);
  return [
    ...checkModules(linked, files, settings),
    ...[...scopes].flatMap((scope) => checkOffer(linked, scope, (file) => wanted.has(file), false)),
  ];
}

export function checkModules(linked: LinkedTree, files: readonly string[], settings: CheckSettings): Diagnostic[] {
  const { diagnostics, read, isSource } = linked.tree;
  const checkModule = createModuleCheck(linked, files, settings);
  const importChecks = new Map<string, ImportCheck>();
  const importCheckOf = (scope: Package): ImportCheck =>
    cached(importChecks, scope.root, () =>
      createPublishedImportCheck(linked, offerOf(linked, scope), settings.beforePublishing === true),
    );

  function isAside(file: string, scope: Package | undefined): boolean {
    const reached = scope && offerOf(linked, scope).reached();
    return reached !== undefined && reached.size > 0 && !reached.has(file) && !settings.runSources?.has(file);
  }

  forEachFile(files, "Checking", settings, (file) => {
    const findings = checkModule(file);
    const scope = findPublisher(linked, file);
    const checkImport = scope && hasUsers(scope) && !isSource(file) ? importCheckOf(scope) : undefined;
    const failing = new Set(findings.map(([offset]) => offset));
    for (const site of checkImport ? linked.sitesOf(file) : []) {
      const finding = !failing.has(site.offset) && checkImport?.(site, file);
      if (finding) findings.push([site.offset, finding]);
    }
    if (checkImport && isDeclaration(file))
      findings.push(...checkReferencePaths(linked, offerOf(linked, scope!), file));
    if (findings.length === 0) return;
    const locate = createLocator(read(file).text);
    for (const [offset, finding] of findings) {
      const severity =
        finding.severity ?? (FOR_BROWSERS.has(finding.code) && isAside(file, scope) ? "warning" : "error");
      diagnostics.push({ ...finding, severity, file, ...locate(offset) });
    }
  });
  return diagnostics;
}
