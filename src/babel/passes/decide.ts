import type { NodePath } from "@babel/core";
import type { AstSite } from "../../scan/ast/find-sites";
import { SITE_KINDS, type Loader } from "../../core/sites";
import { isRelative } from "../../core/specifiers";
import { complete } from "../../resolve/complete/complete";
import type { Decision } from "../../resolve/complete/completion";
import { decide, type Steps } from "../../rewrite/decide";
import { describeWayBack } from "../cli/back-to-sources";
import type { Compilation } from "../compilation";
import { followExtensionOptions } from "../import-extension/follow";
import { isLeftToRunner } from "../stand-ins";
import { runTransformer } from "../transformer";
import { createAliasSteps } from "./alias-steps";
import { checkBuiltinName } from "./builtin-names";
import { keepGlobKeys } from "./patterns";

/** Decides the sites of one file. */
export interface Decider {
  /** The text for the output: by the user's transformer, or by aliases, rules and resolver. */
  decide(site: AstSite, nodePath?: NodePath): Decision;
  /** The same by the resolver alone, for a site that has had the user's aliases and rules already. */
  resolve(site: AstSite): Decision;
  /** The text that means the same module from the source file: with no alias, and no extension added. */
  fromSource(site: AstSite, decision: Decision): string;
}

export function createDecider(compilation: Compilation): Decider {
  const { setup, state, importer, others, fileSystem, completion, afterAliases } = compilation;
  const { api, options, cli } = setup;
  const stepsFor = createAliasSteps(compilation);

  /** An `import` that another plugin will turn into `require` is spelt for `require`. */
  function loaderOf({ kind, owner }: AstSite): Loader {
    if (!others.makeRequires || kind === "url") return SITE_KINDS[kind];
    return owner.node.type.endsWith("Declaration") || others.lowerImportCalls ? "require" : SITE_KINDS[kind];
  }

  function decideBy(steps: Steps, site: AstSite): Decision {
    const loader = loaderOf(site);
    let decision = decide(steps, site, importer, loader);
    if (!completion || site.ignored) return decision;
    decision = followExtensionOptions(compilation, site, decision, () => fromSource(site, decision));
    if (site.rest) return decision;
    if (site.kind === "url") return keepGlobKeys(compilation, site, decision);
    if (isLeftToRunner(compilation, site, decision)) return {};
    decision = checkBuiltinName(completion.resolver, site, importer, decision);
    if (!cli || decision.problem || site.optional) return decision;
    const problem = describeWayBack(cli, completion.resolver, decision.value ?? site.value, importer, loader);
    return problem ? { ...decision, problem } : decision;
  }

  function fromSource(site: AstSite, { value = site.value, chosen = site.value, problem }: Decision): string {
    // A file that is not built may be one that another plugin consumes, such as a macro.
    if (isRelative(chosen) || (value === chosen && problem?.code !== "not-built")) return chosen;
    const forOutput = chosen === site.value || !setup.resolvePath ? completion! : afterAliases()!;
    const inSources = { ...forOutput, outputOf: undefined, decisionsFor: undefined };
    // For `require`, so that other plugins get a plain path, with no URL escapes.
    return complete(inSources, { kind: site.kind, value: chosen }, importer, "require").value ?? chosen;
  }

  return {
    decide(site, nodePath) {
      const steps = stepsFor(site);
      if (site.rest || !(options.transformer ?? options.transform)) return decideBy(steps, site);
      const transformer = () =>
        runTransformer({ api, state, importer, options }, site, nodePath!, steps, loaderOf(site));
      return decideBy({ ...steps, transformer }, site);
    },
    resolve: (site) =>
      decideBy({ fileSystem, completion: afterAliases(), importAttributes: options.importAttributes ?? false }, site),
    fromSource,
  };
}
