import type { NodePath } from "@babel/core";
import type { AstSite } from "../../scan/ast/find-sites";
import { SITE_KINDS, type Loader } from "../../core/sites";
import type { Decision } from "../../resolve/complete/completion";
import { decide } from "../../rewrite/decide";
import { describeWayBack } from "../cli/back-to-sources";
import { expectWritten } from "../cli/unwritten-files";
import type { Compilation } from "../compilation";
import { runTransformer } from "../transformer";
import { createAliasSteps } from "./alias-steps";
import { checkBuiltinName } from "./builtin-names";

/** Returns the function that decides the sites of one file: by the user's transformer, or by rules and resolver. */
export function createDecider(compilation: Compilation): (site: AstSite, nodePath?: NodePath) => Decision {
  const { setup, state, importer, others, completion } = compilation;
  const { api, options, cli } = setup;
  const stepsFor = createAliasSteps(compilation);

  /** An `import` that another plugin will turn into `require` is spelt for `require`. */
  function loaderOf({ kind, owner }: AstSite): Loader {
    if (!others.makeRequires || kind === "url") return SITE_KINDS[kind];
    return owner.node.type.endsWith("Declaration") || others.lowerImportCalls ? "require" : SITE_KINDS[kind];
  }

  return (site, nodePath) => {
    const steps = stepsFor(site);
    const loader = loaderOf(site);
    const transformer = () => runTransformer({ api, state, importer, options }, site, nodePath!, steps, loader);
    const hasContext = !site.rest && (options.transformer ?? options.transform);
    const plain = decide(hasContext ? { ...steps, transformer } : steps, site, importer, loader);
    if (!completion || site.rest || site.ignored) return plain;
    const decision = checkBuiltinName(completion.resolver, site, importer, plain);
    if (!cli || decision.problem || site.optional) return decision;

    const value = decision.value ?? site.value;
    if (site.kind !== "url" || decision.value) expectWritten(compilation, site, value);
    const problem = describeWayBack(cli, completion.resolver, value, importer, loader);
    return problem ? { ...decision, problem } : decision;
  };
}
