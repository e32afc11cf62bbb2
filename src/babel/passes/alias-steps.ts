import { isBuiltin } from "node:module";
import path from "node:path";
import type { Problem } from "../../core/diagnostics";
import { isPath, isRelative, isUrl, splitPackageName } from "../../core/specifiers";
import { matchAlias } from "../../project/aliases";
import type { FileSystem } from "../../fs/file-system";
import { isKnownPackage } from "../../project/packages";
import { fixedPartOf } from "../../resolve/complete/url";
import type { Steps } from "../../rewrite/decide";
import type { AstSite } from "../../scan/ast/find-sites";
import type { Compilation } from "../compilation";
import { basesOf } from "../completions";

/** Under this key, Babel's file keeps the literals that an `alias` was applied to, for all copies of the plugin. */
const ALIASED_KEY = "respecify:aliased";

/**
 * Gives the steps for each site, by the way in which the `alias` option reaches it. A config and a preset may both list
 * the plugin, and an alias such as `kit` to `kit/lib` must not be applied to its own result.
 */
export function createAliasSteps({ setup, state, importer, fileSystem, completion, afterAliases }: Compilation) {
  const { resolvePath } = setup;
  const usual: Steps = { fileSystem, completion, importAttributes: setup.options.importAttributes ?? false };
  if (!completion || (!resolvePath && !setup.options.alias)) return (): Steps => usual;

  const file = state.file as unknown as Map<string, Set<object> | undefined>;
  const aliased = file.get(ALIASED_KEY) ?? new Set();
  file.set(ALIASED_KEY, aliased);
  const bases = [state.cwd, process.cwd(), ...basesOf(setup.configFolder, state.cwd)];

  /** The resolver follows plain aliases in a URL or a glob. This is for the other forms. */
  const adjustUrl: Steps["adjust"] = (decision, site) => {
    const [, negation = "", written = ""] = /^(!?)(.*)/s.exec(site.value)!;
    // A URL that starts with a name is relative.
    if (decision.value !== undefined || site.rest || (!site.isPattern && /^\w/.test(written))) return decision;
    const fixed = fixedPartOf(site, written).replace(/\/$/, "");
    const start = fixed && !isPath(fixed) ? resolvePath?.(fileSystem, fixed, importer, bases) : undefined;
    return start === undefined ? decision : { value: negation + start + written.slice(fixed.length) };
  };

  return ({ kind, source, value, rest }: AstSite): Steps => {
    if (kind === "url") return { ...usual, adjust: adjustUrl };
    // A bundler or a test runner reports a missing package itself.
    const adjust: Steps["adjust"] = (decision, site) =>
      aliased.has(source) && !completion.host && !site.optional && !decision.problem
        ? { ...decision, problem: describeMissingPackage(fileSystem, value, decision.value ?? site.value, importer) }
        : decision;
    if (aliased.has(source)) return { ...usual, completion: afterAliases() };
    if (!resolvePath || rest) {
      if (!isRelative(value) && matchAlias(completion.resolver.aliasesOf(importer)[0], value)) aliased.add(source);
      return aliased.has(source) && !rest ? { ...usual, adjust } : usual;
    }
    function alias(specifier: string): string | undefined {
      const result = resolvePath!(fileSystem, specifier, importer, bases);
      if (result !== undefined) aliased.add(source);
      return result;
    }
    return { ...usual, alias, adjust, completion: afterAliases() };
  };
}

function describeMissingPackage(
  fileSystem: FileSystem,
  written: string,
  target: string,
  importer: string,
): Problem | undefined {
  const [name] = splitPackageName(target);
  if (isPath(target) || isUrl(target) || isBuiltin(target) || target.startsWith("#")) return undefined;
  if (isKnownPackage(fileSystem, name, path.dirname(importer))) return undefined;
  return {
    code: "alias-to-missing-package",
    message: `An alias leads ${JSON.stringify(written)} to the package ${JSON.stringify(name)}, which is neither installed nor in package.json.`,
    suggestion: "Install it. If a folder is meant, start the alias's target with `./`.",
  };
}
