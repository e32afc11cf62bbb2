import path from "node:path";
import type { NodePath } from "@babel/core";
import type { AstSite } from "../../scan/ast/find-sites";
import type { Problem } from "../../core/diagnostics";
import { SITE_KINDS, type Loader } from "../../core/sites";
import type { Decision } from "../../resolve/complete/completion";
import { portablePath } from "../../resolve/spell/portable-path";
import { decide, decideSpecifier, type Steps } from "../../rewrite/decide";
import { createRuleProbe } from "../../rewrite/rule-probe";
import { createAliasSteps } from "./alias-steps";
import { describeWayBack } from "../cli/back-to-sources";
import { settleNamesake } from "./builtin-names";
import type { Compilation } from "../compilation";
import { BUILT_IN_KEY } from "../transformer";
import type { TransformerContext, TransformerOptions } from "../options";

const NO_RULES: TransformerOptions = {};

/** Returns the function that decides the sites of one file: by the user's transformer, or by rules and resolver. */
export function createDecider(compilation: Compilation): (site: AstSite, nodePath?: NodePath) => Decision {
  const { setup, state, importer, others } = compilation;
  const { api, options } = setup;
  const { fileSystem, completion } = compilation.surroundings;
  const stepsFor = createAliasSteps(compilation, {
    fileSystem,
    completion,
    importAttributes: options.importAttributes ?? false,
  });
  let current: { site: AstSite; steps: Steps; problem?: Problem };

  /** An `import` that another plugin will turn into `require` is spelt for `require`. */
  function loaderOf({ kind, owner }: AstSite): Loader {
    if (!others.makeRequires || kind === "url") return SITE_KINDS[kind];
    return owner.node.type.endsWith("Declaration") || others.lowerImportCalls ? "require" : SITE_KINDS[kind];
  }

  function builtIn(context: TransformerContext): string | undefined {
    const { site, steps } = current;
    const match = setup.rulesOf(context.options ?? NO_RULES);
    // A path that the author wrote is the author's business.
    const portable = (specifier: string | undefined): string | undefined =>
      specifier && completion && !path.isAbsolute(site.value)
        ? portablePath(fileSystem, specifier, importer)
        : specifier;
    const rules: Steps["rules"] = (specifier) =>
      portable(match(specifier, createRuleProbe(fileSystem, importer), context));
    const value = portable(context.importSource)!;
    const decision = decideSpecifier({ ...steps, rules }, { ...site, value }, importer, loaderOf(site));
    current.problem = decision.problem;
    return decision.value ?? (value === site.value || !completion || site.ignored ? undefined : value);
  }
  state.set(BUILT_IN_KEY, builtIn);

  function decideLiteral(site: AstSite, steps: Steps, nodePath: NodePath): Decision {
    current = { site, steps };
    const result: unknown = (options.transformer ?? builtIn)({
      api,
      dirname: path.dirname(importer),
      filename: state.filename ?? "",
      importSource: site.value,
      importSourceNode: (site.first?.type === "StringLiteral"
        ? site.first
        : site.source) as TransformerContext["importSourceNode"],
      nodePath,
      options: options.transform ?? NO_RULES,
      state,
    });
    if (result != null && typeof result !== "string") {
      const found = result instanceof Promise ? "a promise" : `a value of type ${typeof result}`;
      throw state.file.hub.buildError(
        site.source,
        `\`transformer\` must return a string, null or undefined, but returned ${found}.`,
        TypeError,
      );
    }
    return { value: result ?? undefined, problem: current.problem };
  }

  return (site, nodePath) => {
    const steps = stepsFor(site);
    const hasContext = !site.rest && (options.transformer ?? options.transform);
    const chosen = hasContext ? { ...steps, transformer: () => decideLiteral(site, steps, nodePath!) } : steps;
    const loader = loaderOf(site);
    const plain = decide(chosen, site, importer, loader);
    if (!completion || site.rest || site.ignored) return plain;
    const decision = settleNamesake(completion.resolver, site, importer, plain);
    if (!setup.cli || decision.problem || site.optional) return decision;

    const value = decision.value ?? site.value;
    setup.unwritten?.note({
      file: importer,
      written: site.value,
      value,
      position: site.source.loc?.start,
      warn: setup.warn,
    });
    const problem = describeWayBack(setup.cli, completion.resolver, value, importer, loader);
    return problem ? { ...decision, problem } : decision;
  };
}
