import path from "node:path";
import type { NodePath, PluginPass } from "@babel/core";
import type { AstSite } from "../core/ast/find-sites";
import type { Problem } from "../core/diagnostics";
import { extensionOf } from "../core/extensions";
import { cached } from "../core/lazy";
import type { RuleProbe } from "../core/rules";
import { SITE_KINDS, type Loader } from "../core/sites";
import { isRelative } from "../core/specifiers";
import { complete, needsJsonAttribute, type Completion, type Decision } from "../resolve/complete";
import { createRuleProbe } from "../resolve/rule-probe";
import { BUILT_IN_KEY } from "./default-transformer";
import type { TransformerContext, TransformerOptions } from "./options";
import type { OtherPlugins } from "./other-plugins";
import type { Setup } from "./setup";

const NO_RULES: TransformerOptions = {};

/** Returns the function that decides the sites of one file: by the user's transformer, or by rules and resolver. */
export function createDecider(
  setup: Setup,
  state: PluginPass,
  others: OtherPlugins,
): (site: AstSite, nodePath?: NodePath) => Decision {
  const { api, options } = setup;
  const { fileSystem, completion, decisions } = setup.snapshot(state.cwd);
  const importer = state.filename ?? path.join(state.cwd, "unknown.js");
  let neighbours: Map<string, Decision> | undefined;
  let probe: RuleProbe | undefined;
  let current: { site: AstSite; problem?: Problem };

  /** An `import` that another plugin will turn into `require` is spelt for `require`. */
  function loaderOf({ kind, owner }: AstSite): Loader {
    if (!others.makeRequires || kind === "url") return SITE_KINDS[kind];
    return owner.node.type.endsWith("Declaration") || others.lowerImportCalls ? "require" : SITE_KINDS[kind];
  }

  /** The files of one folder import much the same, and a relative specifier means the same to them all. */
  function completeOnce(shared: Completion, site: AstSite): Decision {
    const loader = loaderOf(site);
    if (site.rest || site.optional || !isRelative(site.value)) return complete(shared, site, importer, loader);
    neighbours ??= cached(
      decisions,
      `${path.dirname(importer)}\0${shared.folderOf?.(importer)}\0${extensionOf(importer)}`,
      () => new Map(),
    );
    const key = site.kind === "import" && loader === "import" ? site.value : `${site.kind} ${loader} ${site.value}`;
    return cached(neighbours, key, () => complete(shared, site, importer, loader));
  }

  function builtIn(context: TransformerContext): string | undefined {
    const { site } = current;
    if (site.ignored) return undefined;
    // Rules are written for module specifiers, and would maul a URL such as `./logo.svg` or `.`.
    const ruled =
      site.kind === "url"
        ? undefined
        : setup.rulesOf(context.options ?? NO_RULES)(
            context.importSource,
            (probe ??= createRuleProbe(fileSystem, importer)),
            context,
          );
    if (!completion) return ruled;
    const decision = complete(completion, { ...site, value: ruled ?? context.importSource }, importer, loaderOf(site));
    current.problem = decision.problem;
    return decision.value ?? ruled ?? (context.importSource === site.value ? undefined : context.importSource);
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
    let decision: Decision = {};
    if (!site.rest && (options.transformer ?? options.transform)) decision = decideLiteral(site, nodePath!);
    else if (completion && !site.ignored) decision = completeOnce(completion, site);

    if (!options.importAttributes || site.ignored || loaderOf(site) !== "import") return decision;
    return { ...decision, jsonAttribute: needsJsonAttribute(fileSystem, site, decision.value ?? site.value, importer) };
  };
}
