import path from "node:path";
import type { Rule } from "eslint";
import { describeProblem } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { extensionOf, isCode, isDeclaration, isTypeScript, withExtension } from "../../core/extensions";
import { SITE_KINDS, type Site } from "../../core/sites";
import type { Completion, Decision } from "../../resolve/complete/completion";
import { decide, type Steps } from "../../rewrite/decide";
import { createCachedFileSystem } from "../../fs/file-system";
import { chosenExtension, toResolverOptions, type ResolveOptions } from "../../resolve/options";
import { createResolver, type Resolver } from "../../resolve/find/resolver";
import { spellThroughAliases } from "../../resolve/spell/respell";
import { createRevalidatingFileSystem } from "../../fs/revalidating-file-system";
import { extensionInSources } from "../../resolve/spell/source-extension";
import { isComponent, padBlock, splitComponent } from "../../formats/components";
import { dialectOf } from "../../scan/parse";
import { createScanner, type Scanner } from "../../scan/scanner";
import { editsFor } from "../../edit/splice";
import type { TextSite } from "../../scan/text-site";

const STRINGS = { type: "array", items: { type: "string" } } as const;
const EXTENSION = { type: "string", pattern: "^\\.[^/\\\\]+$" } as const;

/** An editor keeps the plugin loaded while files come and go. */
const disk = createRevalidatingFileSystem();

export const fullySpecified: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Require each specifier to name its file in full" },
    fixable: "code",
    schema: [
      {
        type: "object",
        properties: {
          extension: { anyOf: [EXTENSION, { type: "object", additionalProperties: EXTENSION }] },
          tsconfig: { type: ["string", "boolean"] },
          alias: { type: "object", additionalProperties: { type: "string" } },
          packages: { type: "boolean" },
          platforms: STRINGS,
          calls: STRINGS,
          unresolved: { enum: ["error", "ignore"] },
        },
        additionalProperties: false,
      },
    ],
    messages: { incomplete: '"{{written}}" is not fully specified. Write "{{wanted}}".', problem: "{{text}}" },
  },

  create(context) {
    const { sourceCode, cwd } = context;
    const file = path.resolve(cwd, context.filename);
    const options = (context.options[0] ?? {}) as ResolveOptions;
    // A code block in a document is an example, and has no folder of its own.
    if (context.filename !== context.physicalFilename || !(isCode(file) || isComponent(file))) return {};

    function check(site: TextSite, steps: Steps): void {
      const decision = decide(steps, site, file);
      const loc = { start: sourceCode.getLocFromIndex(site.offset), end: sourceCode.getLocFromIndex(site.endOffset) };
      const edits = editsFor(site, decision);
      if (edits.length > 0) {
        const show = (start: string, rest: readonly string[] = []): string => [start, ...rest].join("${…}");
        const rest = site.rest?.with(-1, decision.end ?? site.rest.at(-1)!);
        context.report({
          loc,
          messageId: "incomplete",
          data: { written: show(site.value, site.rest), wanted: show(decision.value ?? site.value, rest) },
          fix: (fixer) => edits.map(({ start, end, text }) => fixer.replaceTextRange([start, end], text)),
        });
      } else if (decision.problem && options.unresolved !== "ignore") {
        context.report({ loc, messageId: "problem", data: { text: describeProblem(decision.problem) } });
      }
    }

    return {
      Program() {
        try {
          const completion = createCompletion(options, cwd);
          const steps: Steps = {
            fileSystem: completion.resolver.fileSystem,
            completion,
            adjust: (decision, site) => keepSourceStyle(decision, completion, site, file, options),
          };
          for (const site of sitesOf(sourceCode.text, file, createScanner(options.calls ?? []))) {
            check(site, steps);
          }
        } catch (error) {
          if (!(error instanceof RespecifyError)) throw error;
          context.report({ loc: { line: 1, column: 0 }, messageId: "problem", data: { text: error.message } });
        }
      },
    };
  },
};

function sitesOf(text: string, file: string, scan: Scanner): TextSite[] {
  if (!isComponent(file)) return scan(text, file);
  const scripts = splitComponent(text, file).blocks.filter(({ type }) => type === "script");
  return scripts.flatMap((block) => scan(padBlock(text, block), file, dialectOf(`_.${block.language}`)));
}

function createCompletion(options: ResolveOptions, cwd: string): Completion {
  const fileSystem = createCachedFileSystem(disk);
  const resolver = createResolver({
    ...toResolverOptions(options, fileSystem, [cwd]),
    extensions: [".vue", ".svelte"],
  });
  return {
    resolver,
    packages: options.packages ?? true,
    keepShortRequires: true,
    editsSources: true,
    outputOf: (file, importer, isExact) =>
      isExact && isDeclaration(file) ? file : wantedName(resolver, options, file, importer, true),
  };
}

function wantedName(
  resolver: Resolver,
  options: ResolveOptions,
  file: string,
  importer: string,
  isRelative: boolean,
): string {
  // Only TypeScript finds a JSX file by the name of its output.
  const isCompiled = isTypeScript(file) || isTypeScript(importer);
  const usual = isCompiled ? extensionInSources(resolver.configOf(importer), file, isRelative) : extensionOf(file);
  return withExtension(file, chosenExtension(options.extension, file) ?? usual);
}

/** Unlike a build, the rule edits sources: an alias stays an alias, and an extension that was written stays too. */
function keepSourceStyle(
  decision: Decision,
  completion: Completion,
  site: Site,
  file: string,
  options: ResolveOptions,
): Decision {
  if (site.rest) return { ...decision, value: undefined };
  if (decision.value === undefined) return decision;
  const found = completion.resolver.resolve(site.value, file, SITE_KINDS[site.kind]);
  if (found.kind !== "file") return {};
  if ((found.form === "exact" || found.form === "swapped") && !options.extension) return {};
  if (!found.alias) return decision;
  if (found.form === "platform" || SITE_KINDS[site.kind] === "require") return {};
  const [aliased] = spellThroughAliases(wantedName(completion.resolver, options, found.file, file, false), [
    found.alias,
  ]);
  return { value: aliased && aliased + found.suffix };
}
