// What both passes do with the sites that they find.
import type { NodePath, types as BabelTypes } from "@babel/core";
import { cached } from "../../core/lazy";
import type { AstSite, Findings } from "../../scan/ast/find-sites";
import type { Compilation } from "../compilation";
import type { Options } from "../options";
import { currentText } from "./decided-sites";

/** `isMacro` says that the site's text is needed at once, as the value of the call. */
export type RewriteSite = (site: AstSite, nodePath?: NodePath, isMacro?: boolean) => void;

/** Whether a function of the user's is handed a context, which needs a real Babel path. */
export function needsPaths({ transformer, transform }: Options): boolean {
  const hasFallbackFunction = transform?.rules?.some(
    ({ resolveIndex }) => typeof resolveIndex === "object" && typeof resolveIndex?.fallback === "function",
  );
  return Boolean(transformer ?? hasFallbackFunction);
}

export function hasOwnCalls({ calls, transformFunctions }: Options): boolean {
  return Boolean(calls?.length || transformFunctions?.length);
}

/** Calls `rewrite` for each site, and expands the macros. Returns whether nodes may have been replaced. */
export function rewriteAll({ setup, state }: Compilation, { sites, macros }: Findings, rewrite: RewriteSite): boolean {
  const { types: t } = setup.api;
  if (macros.length === 0 && (sites.length === 0 || !needsPaths(setup.options))) {
    for (const site of sites) rewrite(site);
    return false;
  }

  function expandMacro(site: AstSite | undefined, nodePath: NodePath): void {
    if (!site)
      throw nodePath.buildCodeFrameError(
        "This macro runs at compile time, so it takes one argument: a string literal.",
      );
    // Unlike `import.meta.resolve`, the macro never means a folder.
    rewrite(site.kind === "import-call" ? { ...site, kind: "import" } : site, nodePath, true);
    if (nodePath.node !== site.owner.node) return;
    const literal = site.first?.type === "StringLiteral" ? site.first : t.stringLiteral(currentText(site));
    nodePath.replaceWith(t.removeComments(literal));
  }

  // A path can be replaced only during a real traversal.
  const jobs = new Map<BabelTypes.Node, ((nodePath: NodePath) => void)[]>();
  for (const site of sites) cached(jobs, site.owner.node, () => []).push((nodePath) => rewrite(site, nodePath));
  for (const { owner, site } of macros) jobs.set(owner.node, [(nodePath) => expandMacro(site, nodePath)]);
  state.file.path.traverse({
    enter(nodePath) {
      const pending = jobs.get(nodePath.node);
      jobs.delete(nodePath.node);
      pending?.forEach((job) => job(nodePath));
    },
  });
  return true;
}
