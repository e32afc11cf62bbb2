// The code that gives each import the value that its author meant. It asks at run time which object holds that value,
// because a bundler may take a package's ES build in place of the CommonJS that Node loads. It is ES5, since it is
// added after the compiler's work.
import type { Identifier } from "@babel/types";
import { camelCase, createNameGenerator, nameOfModule } from "../ast/names";
import { inPlaceOf } from "../ast/references";
import type { Problem } from "../core/diagnostics";
import { cached } from "../core/lazy";
import { isIdentifierName, quoteLiteral } from "../core/literals";
import type { Site } from "../core/sites";
import { createBundlerBuildCheck } from "../link/dependencies";
import { findMismatches, type SiteMismatch } from "../link/find-mismatches";
import type { ImportUses } from "../link/import-uses";
import { createInteropTargets, takesValues, type BuiltFile } from "../link/interop-target";
import type { InteropView, Mismatch } from "../link/mismatch";
import type { Resolver } from "../resolve/find/resolver";
import { describeMismatch } from "../link/problems";
import type { Trail } from "../ast/walk";

/** What a host must do to a module. All code is text. */
export interface InteropPlan<AnySite extends Site> {
  /** Each statement that loses the names with these aliases, and gets `import * as <namespace>` of its module. */
  imports: Map<AnySite, { namespace: string; removed: Set<string>; isJson: boolean }>;
  /** Each `import()` that gets `.then(<callback>)`. */
  callbacks: Map<AnySite, string>;
  /** Each use of a variable that becomes an expression. */
  replacements: [Trail<Identifier>, string][];
  /** These go before the module's first statement that is no import. */
  statements: string[];
  /** What cannot be mended. */
  problems: [AnySite, Problem][];
}

/** An ES module that Node will load. */
export interface EsImporter<AnySite extends Site> extends BuiltFile {
  sites: Iterable<AnySite>;
  /** A site's final text, where that is not its `value`. */
  specifierOf?(site: AnySite): string;
  uses: ImportUses<AnySite>;
  view(): InteropView;
  isTaken(name: string): boolean;
  /** Whether its functions may be called before its first statement runs. */
  mayRunEarly(): boolean;
}

/** Lets a bundler drop a mended name that nothing uses, and its package with it. */
export const PURE = "/*#__PURE__*/";

/** A second run knows these names, and leaves an import that is handed to one. */
const HELPERS = {
  _interopProperty: '(m, key) { return (key in m || !("default" in m) ? m : m.default)[key]; }',
  _interopHolder:
    "(e, keys) { return e && e.__esModule && keys.every(function (key) { return key in Object(e.default); }) ? e.default : e; }",
  _interopExports: '(m, key) { return (key && key in m) || !("default" in m) ? m : m.default; }',
  _interopDefault: '(e, key) { return e && e.__esModule && "default" in e && !(key && key in e) ? e.default : e; }',
  _interopNamespace:
    "(m, unwrap) { var all = Object.assign({}, m.default, m); if (unwrap) all.default = unwrap(m.default); return all; }",
};

const finders = new WeakMap<Resolver, ReturnType<typeof createFinders>>();
const createFinders = (resolver: Resolver) =>
  [createInteropTargets(resolver), createBundlerBuildCheck(resolver.fileSystem)] as const;

/** Nothing if the module needs no change and no warning. */
export function planInterop<AnySite extends Site>(
  resolver: Resolver,
  importer: EsImporter<AnySite>,
): InteropPlan<AnySite> | undefined {
  if (!finders.has(resolver)) finders.set(resolver, createFinders(resolver));
  const [targetOf, checkDependency] = finders.get(resolver)!;
  const mismatches: SiteMismatch<AnySite>[] = [];
  const problems: [AnySite, Problem][] = [];
  for (const site of importer.sites) {
    const specifier = importer.specifierOf?.(site) ?? site.value;
    const isStatic = site.kind === "import" || site.kind.startsWith("export");
    const fault = isStatic && !site.ignored && checkDependency(specifier, importer.file);
    if (fault) problems.push([site, fault]);
    const target = takesValues(site) && targetOf(specifier, importer, site.value);
    if (target)
      mismatches.push(...findMismatches(resolver.fileSystem, site, target, importer.uses, importer.view(), true));
  }
  return mismatches.length + problems.length > 0 ? planMends(mismatches, problems, importer) : undefined;
}

function planMends<AnySite extends Site>(
  mismatches: readonly SiteMismatch<AnySite>[],
  problems: [AnySite, Problem][],
  { isTaken, uses, mayRunEarly }: EsImporter<AnySite>,
): InteropPlan<AnySite> {
  const plan: InteropPlan<AnySite> = {
    imports: new Map(),
    callbacks: new Map(),
    replacements: [],
    statements: [],
    problems,
  };
  const { claim } = createNameGenerator(isTaken);
  const freshName = (hint: string): string => claim(`_${camelCase(hint).replace(/^_+/, "")}`);
  const helpers = new Map<keyof typeof HELPERS, string>();
  const helper = (name: keyof typeof HELPERS): string => cached(helpers, name, freshName);

  function valueOf({ meant, key, keys }: Omit<Mismatch, "isCertain">, namespace: string): string {
    const hint = key === undefined ? "" : `, ${quoteLiteral(key, '"')}`;
    switch (meant) {
      case "property":
        return `${helper("_interopProperty")}(${namespace}${hint})`;
      case "default-or-exports":
        return `${helper("_interopHolder")}(${namespace}.default, ${JSON.stringify(keys)})`;
      case "default":
        return `${helper("_interopDefault")}(${namespace}.default${hint})`;
      case "exports":
        return `${helper("_interopExports")}(${namespace}${hint})`;
      default:
        return `${helper("_interopNamespace")}(${namespace}${meant === "namespace" ? "" : `, ${helper("_interopDefault")}`})`;
    }
  }

  function replaceUses(mismatch: SiteMismatch<AnySite>, namespace: string): void {
    const { meant, keys = [], name, hasHelper } = mismatch;
    const values = new Map(
      (mayRunEarly() ? uses.early(name!.alias) : []).map((use) => [use, valueOf(mismatch, namespace)]),
    );
    // A read of a named export must go on working, though the default may lack that name.
    for (const use of meant === "default" && (keys.length > 0 || hasHelper) ? uses.references().to(name!.alias) : []) {
      const { reads, isCalled, escapes, handlesInterop } = uses.at(use);
      const read = [...reads.keys()];
      const isOnlyRead = read.length > 0 && !isCalled && !escapes && read.every((key) => keys.includes(key));
      if (use.node.type !== "Identifier") continue;
      if (handlesInterop) values.set(use, `${namespace}.default`);
      else if (isOnlyRead) values.set(use, valueOf({ meant: "default-or-exports", keys: read }, namespace));
    }
    for (const [use, value] of values) plan.replacements.push([use, inPlaceOf(use, value)]);
  }

  for (const mismatch of mismatches) {
    const { site, name, meant, isJson } = mismatch;
    if (meant === "nothing" || meant === "all") {
      plan.problems.push([site, describeMismatch(mismatch)]);
    } else if (!name) {
      plan.callbacks.set(site, `function (m) { return ${valueOf(mismatch, "m")}; }`);
    } else {
      const statement = cached(plan.imports, site, () => ({
        namespace: freshName(nameOfModule(site.value)),
        removed: new Set<string>(),
        isJson,
      }));
      statement.removed.add(name.alias);
      const value = valueOf(mismatch, statement.namespace);
      const variable = site.kind === "import" ? name.alias : freshName(name.alias);
      plan.statements.push(`var ${variable} = ${PURE}${value};`);
      if (site.kind !== "import") plan.statements.push(`export { ${variable} as ${listed(name.alias)} };`);
      else replaceUses(mismatch, statement.namespace);
    }
  }
  for (const [name, local] of helpers) plan.statements.push(`function ${local}${HELPERS[name]}`);
  return plan;
}

/** A name as an import or export list spells it. */
export function listed(name: string): string {
  return isIdentifierName(name) ? name : quoteLiteral(name, '"');
}
