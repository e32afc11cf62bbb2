// The last step of a file's compilation: what its imports and its format need in order to run in Node.
import type { types as BabelTypes } from "@babel/core";
import { isInNodeModules } from "../core/paths";
import { usesInAst, type ImportUses } from "../link/import-uses";
import { createExportFinder } from "../link/own-functions";
import { describeMissingAttribute } from "../link/problems";
import { planInterop, type InteropPlan } from "../rewrite/interop";
import { needsJsonAttribute } from "../rewrite/json-attribute";
import { importedNameOf } from "../scan/ast/exports";
import { findSites, type AstSite } from "../scan/ast/find-sites";
import type { Compilation } from "./compilation";
import { replaceNode, supplyFormat } from "./supply-format";

/** Call it once the other plugins are done, so that erased imports are gone and added ones are there. */
export function finishOutput(compilation: Compilation): void {
  const { setup, state, format, completion } = compilation;
  const { filename } = state;
  if (format === "bundler" || setup.options.interop === false || !filename || isInNodeModules(filename)) return;
  const uses = usesInAst(
    state.file.ast.program,
    createExportFinder(completion!.resolver, filename),
    setup.findOptions.childKeys,
  );
  supplyFormat(compilation, uses.references);
  if (format === "module") mendImports(compilation, filename, uses);
}

function mendImports({ setup, state, completion, warn }: Compilation, file: string, uses: ImportUses<AstSite>): void {
  const { program } = state.file.ast;
  const { code } = state.file;
  const { resolver } = completion!;
  const isShallow = Boolean(code) && !/\bimport\s*[(/]/.test(code);
  const { sites } = findSites(program, { childKeys: setup.findOptions.childKeys, isShallow });
  const loadable = sites.filter((site) => {
    if (site.ignored) return false;
    if (site.owner.node.extra?.deprecatedAssertSyntax) {
      site.owner.node.extra.deprecatedAssertSyntax = false;
      (state.file.opts.generatorOpts as Record<string, unknown>).importAttributesKeyword ??= "with";
    }
    const isRefused = needsJsonAttribute(resolver.fileSystem, site, site.value, file);
    if (isRefused) warn(site.source, describeMissingAttribute(site.value, "set the option `importAttributes`"));
    return !isRefused;
  });
  const { scope } = state.file.path;
  const plan = planInterop(resolver, {
    file,
    destination: setup.cli?.outputFileOf(file) ?? file,
    sites: loadable,
    uses,
    view: () => "lenient",
    isTaken: (name) => scope.hasReference(name) || scope.hasGlobal(name) || scope.hasBinding(name),
    mayRunEarly: () => sites.some(({ kind, value }) => kind !== "dynamic-import" && /^[.#]/.test(value)),
  });
  if (!plan) return;
  for (const [site, problem] of plan.problems) warn(site.source, problem);
  carryOut(setup.api, program, plan);
}

function carryOut(
  { types: t, template }: Compilation["setup"]["api"],
  program: BabelTypes.Program,
  plan: InteropPlan<AstSite>,
): void {
  for (const [use, code] of plan.replacements) replaceNode(use, template.expression.ast(code));
  for (const [{ owner }, callback] of plan.callbacks) {
    const then = t.memberExpression(owner.node as BabelTypes.Expression, t.identifier("then"));
    replaceNode(owner, t.callExpression(then, [template.expression.ast(callback)]));
  }
  for (const [{ owner }, { namespace, removed }] of plan.imports) {
    const node = owner.node as BabelTypes.ImportDeclaration;
    const added = t.importDeclaration([t.importNamespaceSpecifier(t.identifier(namespace))], t.cloneNode(node.source));
    added.attributes = node.attributes?.map((attribute) => t.cloneNode(attribute));
    node.specifiers = node.specifiers.filter((specifier) => !removed.has(importedNameOf(specifier).alias));
    const isEmptied = node.specifiers.length === 0;
    if (isEmptied) t.inherits(added, node);
    program.body.splice(program.body.indexOf(node) + (isEmptied ? 0 : 1), isEmptied ? 1 : 0, added);
  }
  const firstCode = program.body.findIndex((statement) => !("source" in statement && statement.source));
  const statements = template.statements.ast(plan.statements.join("\n"), { preserveComments: true });
  program.body.splice(firstCode === -1 ? program.body.length : firstCode, 0, ...statements);
}
