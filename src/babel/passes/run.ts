import type { NodePath, PluginPass, types as BabelTypes } from "@babel/core";
import { findSites, type AstSite, type Findings } from "../../scan/ast/find-sites";
import { describeProblem, type Problem } from "../../core/diagnostics";
import { isDeclaration } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInNodeModules } from "../../core/paths";
import { hasWordEnding } from "../../core/words";
import { isDoubt } from "../../resolve/complete/suggest";
import { mayHaveNewSite } from "./added-sites";
import { startCompilation } from "../compilation";
import { createDecider } from "./decide";
import { addJsonAttribute, setText } from "./edit";
import { createDecidedSites, currentText, type DecidedSites } from "./decided-sites";
import { finishOutput } from "../interop";
import type { PluginSetup } from "../setup";
import type { TransformationRule } from "../transformer";
import { MOCK_CALLS } from "../../tools/for-plugin";

/**
 * Decides every site that the author wrote, before any other plugin's visitor runs. Returns the late pass, which
 * decides what other plugins added, and reports the problems of the sites that are still there.
 */
export function runEarlyPass(setup: PluginSetup, state: PluginPass): () => void {
  const { file } = state;
  const { options } = setup;
  const { types: t } = setup.api;
  // A function of the user's is handed a context, which needs a real Babel path.
  const needsPaths = options.transformer ?? options.transform?.rules?.some(hasFallbackFunction);
  const hasOwnCalls = options.calls?.length || options.transformFunctions?.length;
  const compilation = startCompilation(setup, state);
  const { others } = compilation;
  const decide = createDecider(compilation);
  // Where no site can turn up later, there is nothing to tell apart.
  const decided = others.mayAddSites || !setup.cli ? createDecidedSites() : undefined;
  const problems: { site: AstSite; problem: Problem; isMacro?: boolean }[] = [];
  const find = (): Findings => findSites(file.ast.program, setup.findOptions);

  function rewrite(site: AstSite, nodePath?: NodePath, isMacro?: boolean): void {
    const { value, end, jsonAttribute, problem } = decide(site, nodePath);
    if (value !== undefined && value !== site.value) setText(site.first!, value);
    if (end !== undefined) setText(site.last!, end);
    if (jsonAttribute) {
      addJsonAttribute(t, site);
      // Without this, Babel 7 may print a form of attributes that was never standard.
      if (setup.api.version.startsWith("7."))
        (file.opts.generatorOpts as Record<string, unknown>).importAttributesKeyword ??= "with";
    }
    if (problem) problems.push({ site, problem, isMacro });
    decided?.record(site, Boolean(site.ignored) || (value ?? site.value) !== site.value || end !== undefined);
  }

  function expandMacro(site: AstSite | undefined, nodePath: NodePath): void {
    if (!site)
      throw nodePath.buildCodeFrameError(
        "This macro runs at compile time, so it takes one argument: a string literal.",
      );
    // Unlike `import.meta.resolve`, the macro never means a folder.
    rewrite(site.kind === "import-call" ? { ...site, kind: "import" } : site, nodePath, true);
    decided?.record(site, true);
    if (nodePath.node !== site.owner.node) return;
    const literal = site.first?.type === "StringLiteral" ? site.first : t.stringLiteral(currentText(site));
    nodePath.replaceWith(t.removeComments(literal));
  }

  function decideAll({ sites, macros }: Findings): void {
    if (!needsPaths && macros.length === 0) return sites.forEach((site) => rewrite(site));
    // A path can be replaced only during a real traversal.
    const jobs = new Map<BabelTypes.Node, ((nodePath: NodePath) => void)[]>();
    for (const site of sites) cached(jobs, site.owner.node, () => []).push((nodePath) => rewrite(site, nodePath));
    for (const { owner, site } of macros) jobs.set(owner.node, [(nodePath) => expandMacro(site, nodePath)]);
    if (jobs.size === 0) return;
    file.path.traverse({
      enter(nodePath) {
        const pending = jobs.get(nodePath.node);
        jobs.delete(nodePath.node);
        pending?.forEach((job) => job(nodePath));
      },
    });
    // What a macro or a transformer put in place is its final word.
    if (decided) for (const site of find().sites) decided.record(site, false);
  }

  function report(survivors: ReadonlySet<string>): void {
    if (!state.filename || isInNodeModules(state.filename)) return;
    for (const { site, problem, isMacro } of problems) {
      // The TypeScript preset erases imports of types, and those need not resolve.
      if (!isMacro && !survivors.has(currentText(site))) continue;
      if (options.unresolved === "error" && !isDoubt(problem))
        throw file.hub.buildError(site.source, `${describeProblem(problem)} [${problem.code}]`, Error);
      compilation.warn(site.source, problem);
    }
  }

  function runLatePass(): void {
    const skipped = problems.length === 0 ? decided?.finals : undefined;
    const { sites, macros } = findSites(file.ast.program, { ...setup.findOptions, skipped });
    if (decided) decideAll({ sites: sites.filter((site) => !decided.isSettled(site)), macros });
    if (problems.length > 0) report(new Set(sites.map(currentText)));
  }

  // Should the text mislead, because the AST came from elsewhere, the late pass finds the rest.
  // A transformer's pass settles every site of the program, so it must have been shown them all.
  const isShallow = !needsPaths && !hasOwnCalls && Boolean(file.code) && !mayHoldNestedSite(file.code);
  decideAll(findSites(file.ast.program, { ...setup.findOptions, isShallow }));
  return () => {
    const mayHaveWork = (known: DecidedSites): boolean =>
      !isShallow || mayHaveNewSite(file.ast.program, t.VISITOR_KEYS, known.hasText);
    if (problems.length > 0 || (decided && mayHaveWork(decided))) runLatePass();
    // A declaration never runs.
    if (!isDeclaration(compilation.importer)) finishOutput(compilation);
  };
}

function hasFallbackFunction({ resolveIndex }: TransformationRule): boolean {
  return typeof resolveIndex === "object" && typeof resolveIndex?.fallback === "function";
}

const CALL_NAME_ENDINGS = ["quire", ...MOCK_CALLS.map(({ object }) => object)];

/** Whether the text may hold a macro, or a site below the program's own statements. */
function mayHoldNestedSite(code: string): boolean {
  // "quire" stands for `require` and `createRequire`. A backslash may start an escape in a name.
  const hasCallName = CALL_NAME_ENDINGS.some((ending) => hasWordEnding(code, ending));
  return hasCallName || /module\b|\.import\b|import\s*[(./]/.test(code) || code.includes("\\u");
}
