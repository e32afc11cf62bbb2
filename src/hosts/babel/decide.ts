import path from "node:path";
import type { NodePath } from "@babel/core";
import type { AstSite } from "../../scan/ast/find-sites";
import type { Problem } from "../../core/diagnostics";
import { SITE_KINDS, type Loader } from "../../core/sites";
import type { Decision } from "../../resolve/completion";
import { decide, decideSpecifier, type Steps } from "../../rewrite/decide";
import { createRuleProbe } from "../../rewrite/rule-probe";
import type { Compilation } from "./compilation";
import { BUILT_IN_KEY } from "./default-transformer";
import type { TransformerContext, TransformerOptions } from "./options";

const NO_RULES: TransformerOptions = {};

/** Returns the function that decides the sites of one file: by the user's transformer, or by rules and resolver. */
export function createDecider({
  setup,
  state,
  others,
  surroundings,
}: Compilation): (site: AstSite, nodePath?: NodePath) => Decision {
  const { api, options } = setup;
  const { fileSystem, completion } = surroundings;
  const importer = state.filename ?? path.join(state.cwd, "unknown.js");
  const steps: Steps = { fileSystem, completion, importAttributes: options.importAttributes ?? false };
  let current: { site: AstSite; problem?: Problem };

  /** An `import` that another plugin will turn into `require` is spelt for `require`. */
  function loaderOf({ kind, owner }: AstSite): Loader {
    if (!others.makeRequires || kind === "url") return SITE_KINDS[kind];
    return owner.node.type.endsWith("Declaration") || others.lowerImportCalls ? "require" : SITE_KINDS[kind];
  }

  function builtIn(context: TransformerContext): string | undefined {
    const { site } = current;
    const match = setup.rulesOf(context.options ?? NO_RULES);
    const rules: Steps["rules"] = (specifier) => match(specifier, createRuleProbe(fileSystem, importer), context);
    const value = context.importSource;
    const decision = decideSpecifier({ ...steps, rules }, { ...site, value }, importer, loaderOf(site));
    current.problem = decision.problem;
    return decision.value ?? (value === site.value || !completion || site.ignored ? undefined : value);
  }
  state.set(BUILT_IN_KEY, builtIn);

  function decideLiteral(site: AstSite, nodePath: NodePath): Decision {
    current = { site };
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
    const hasContext = !site.rest && (options.transformer ?? options.transform);
    const chosen = hasContext ? { ...steps, transformer: () => decideLiteral(site, nodePath!) } : steps;
    return decide(chosen, site, importer, loaderOf(site));
  };
}
