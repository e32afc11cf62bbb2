// Before any other plugin's visitor: decides every site that the author wrote. Other plugins read files by these
// specifiers, so each gets only what is right from the source file. The text for the output waits for the late pass.
import type { Problem } from "../../core/diagnostics";
import { hasWordEnding } from "../../core/words";
import { findSites, type AstSite } from "../../scan/ast/find-sites";
import { MOCK_CALLS } from "../../tools/for-plugin";
import { noteImport } from "../cli/end-of-build";
import type { Compilation } from "../compilation";
import { noteImportedAsset } from "../compiled-assets";
import { mapComputedImports } from "../import-extension/follow";
import { createDecider, type Decider } from "./decide";
import { createDecidedSites, type DecidedSites } from "./decided-sites";
import { editSite } from "./edit";
import { hasOwnCalls, needsPaths, rewriteAll } from "./rewrite";

/** What the early pass hands to the late one. */
export interface EarlyResult {
  compilation: Compilation;
  decider: Decider;
  /** Absent where no site can change or turn up later. */
  decided?: DecidedSites;
  problems: { site: AstSite; problem: Problem; isMacro?: boolean }[];
}

export function runEarlyPass(compilation: Compilation): EarlyResult {
  const { setup, state, others, completion } = compilation;
  const { options, findOptions } = setup;
  const { ast, code } = state.file;
  const decider = createDecider(compilation);
  const decided = others.mayAddSites || !setup.cli ? createDecidedSites(setup.resolves) : undefined;
  const problems: EarlyResult["problems"] = [];
  const mayWait = others.hasUnknown && Boolean(completion?.outputOf ?? options.extMapping);

  // Should the text mislead, because the AST came from elsewhere, the late pass finds the rest.
  // A transformer's pass settles every site of the program, so it must have been shown them all.
  const isShallow = !needsPaths(options) && !hasOwnCalls(options) && Boolean(code) && !mayHoldNestedSite(code);
  const found = findSites(ast.program, { ...findOptions, isShallow });

  const hasNewNodes = rewriteAll(compilation, found, (site, nodePath, isMacro) => {
    const decision = decider.decide(site, nodePath);
    const { value: final = site.value, problem } = decision;
    const waits = mayWait && !isMacro && !site.rest && !site.isPattern && site.first?.type === "StringLiteral";
    const value = waits ? decider.fromSource(site, decision) : final;
    editSite(compilation, site, { ...decision, value });
    if (problem) problems.push({ site, problem, isMacro });
    noteImport(compilation, site, decision);
    noteImportedAsset(compilation, site, decision);

    const isRewritten = value !== site.value || decision.end !== undefined;
    const isFinal = site.ignored || isMacro || (isRewritten && (site.rest || (options.transformer && value === final)));
    decided?.record(site, isFinal ? "none" : isRewritten ? "resolver" : "all", value === final ? undefined : final);
  });
  // What a macro or a transformer put in place is final.
  if (decided && hasNewNodes) {
    const { sites } = findSites(ast.program, findOptions);
    for (const site of sites) if (!decided.knows(site.value)) decided.record(site, "all");
  }
  mapComputedImports(compilation);
  return { compilation, decider, decided, problems };
}

const CALL_NAME_ENDINGS = ["quire", ...MOCK_CALLS.map(({ object }) => object)];

/** Whether the text may hold a macro, or a site below the program's own statements. */
function mayHoldNestedSite(code: string): boolean {
  // "quire" stands for `require` and `createRequire`. A backslash may start an escape in a name.
  const hasCallName = CALL_NAME_ENDINGS.some((ending) => hasWordEnding(code, ending));
  return hasCallName || /module\b|\.import\b|import\s*[(./]/.test(code) || code.includes("\\u");
}
