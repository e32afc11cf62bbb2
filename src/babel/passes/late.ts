// After the other plugins: writes the text for the output, decides the sites that they added or changed, and reports
// the problems of what the author wrote, as far as it is still there.
import type { ChildKeys } from "../../ast/walk";
import { describeProblem } from "../../core/diagnostics";
import { isInNodeModules } from "../../core/paths";
import { isDoubt } from "../../resolve/complete/suggest";
import { findSites } from "../../scan/ast/find-sites";
import { noteImport, reportAtEnd } from "../cli/end-of-build";
import type { Compilation } from "../compilation";
import { visitSpecifiers } from "./added-sites";
import { currentText, type DecidedSites } from "./decided-sites";
import type { EarlyResult } from "./early";
import { editSite } from "./edit";
import { hasOwnCalls, rewriteAll } from "./rewrite";

export function runLatePass(early: EarlyResult): void {
  const { compilation, decider, decided, problems } = early;
  const { setup, state } = compilation;
  const { program } = state.file.ast;
  decided?.finishOriginals();
  const mayHaveNew = decided && finishCopies(compilation, decided);
  if (!mayHaveNew && problems.length === 0) return;

  const { sites, macros } = findSites(program, setup.findOptions);
  if (decided) {
    const stepsLeft = new Map(sites.map((site) => [site, decided.finishSite(site)]));
    const open = sites.filter((site) => stepsLeft.get(site) !== "none");
    rewriteAll(compilation, { sites: open, macros }, (site, nodePath) => {
      const decision = stepsLeft.get(site) === "resolver" ? decider.resolve(site) : decider.decide(site, nodePath);
      // Its problem is not reported: a later step may well make the file, as when `.sass` became `.css`.
      const value = decision.problem && !site.rest ? decided.withNewExtension(site.value) : undefined;
      const kept = value === undefined ? decision : { ...decision, value };
      editSite(compilation, site, kept);
      noteImport(compilation, site, kept);
    });
  }
  if (problems.length > 0) report(early, new Set(sites.map(currentText)));
}

/** The ways to the imports that Babel's own transforms add, as `var a = interop(require("a")).default`. */
const TO_ADDED_IMPORTS: ChildKeys = {
  Program: ["body"],
  ExpressionStatement: ["expression"],
  VariableDeclaration: ["declarations"],
  VariableDeclarator: ["init"],
  CallExpression: ["arguments"],
  MemberExpression: ["object"],
};

/** Returns whether the program may hold a site that is not decided. */
function finishCopies({ setup, state, others }: Compilation, decided: DecidedSites): boolean {
  // Only under `@babel/cli` is it certain that the early pass saw all that the author wrote.
  const childKeys = setup.cli && !others.hasUnknown ? TO_ADDED_IMPORTS : setup.api.types.VISITOR_KEYS;
  return visitSpecifiers(state.file.ast.program, childKeys, decided.finishCopy) || hasOwnCalls(setup.options);
}

function report({ compilation, problems }: EarlyResult, survivors: ReadonlySet<string>): void {
  const { setup, state, importer, completion } = compilation;
  if (!state.filename || isInNodeModules(state.filename)) return;
  for (const { site, problem, isMacro } of problems) {
    // The TypeScript preset erases imports of types, and those need not resolve.
    if (!isMacro && !survivors.has(currentText(site))) continue;
    if (setup.options.unresolved === "error" && !isDoubt(problem))
      throw state.file.hub.buildError(site.source, `${describeProblem(problem)} [${problem.code}]`, Error);
    if (!setup.cli || isDoubt(problem)) {
      compilation.warn(site.source, problem);
      continue;
    }
    const resolution = completion!.resolver.resolve(site.value, importer, "import");
    const target = resolution.kind === "external" ? site.value : resolution.named;
    reportAtEnd(compilation, site, currentText(site), target, problem);
  }
}
