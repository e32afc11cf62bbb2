// The code that gives each import the value that its author meant. It asks at run time which object holds that value,
// because a bundler may take a package's ES build in place of the CommonJS that Node loads. It is ES5, since it is
// added after the compiler's work.
import type { Identifier } from "@babel/types";
import { camelCase, createNameGenerator, nameOfModule } from "../ast/names";
import type { Problem } from "../core/diagnostics";
import { cached } from "../core/lazy";
import { isIdentifierName, quoteLiteral } from "../core/literals";
import type { Site } from "../core/sites";
import type { SiteMismatch } from "../link/find-mismatches";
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

export interface InteropSurroundings {
  isTaken(name: string): boolean;
  /** The uses that may run before the added statements. */
  earlyUses(alias: string): Trail<Identifier>[];
}

/** Each has "interop" in its name, by which a second run knows that the import is dealt with. */
const HELPERS = {
  _interopExports: '(m, key) { return (key && key in m) || !("default" in m) ? m : m.default; }',
  _interopDefault: '(e, key) { return e && e.__esModule && "default" in e && !(key && key in e) ? e.default : e; }',
  _interopNamespace:
    "(m, unwrap) { var all = Object.assign({}, m.default, m); if (unwrap) all.default = unwrap(m.default); return all; }",
};

export function planInterop<AnySite extends Site>(
  mismatches: readonly SiteMismatch<AnySite>[],
  { isTaken, earlyUses }: InteropSurroundings,
): InteropPlan<AnySite> {
  const plan: InteropPlan<AnySite> = {
    imports: new Map(),
    callbacks: new Map(),
    replacements: [],
    statements: [],
    problems: [],
  };
  const { claim } = createNameGenerator(isTaken);
  const freshName = (hint: string): string => claim(`_${camelCase(hint).replace(/^_+/, "")}`);
  const helpers = new Map<keyof typeof HELPERS, string>();
  const helper = (name: keyof typeof HELPERS): string => cached(helpers, name, freshName);

  function valueOf({ meant, key }: SiteMismatch<AnySite>, namespace: string): string {
    const hint = key === undefined ? "" : `, ${quoteLiteral(key, '"')}`;
    switch (meant) {
      case "property":
        return `${helper("_interopExports")}(${namespace}${hint})${isIdentifierName(key!) ? `.${key}` : `[${hint.slice(2)}]`}`;
      case "default":
        return `${helper("_interopDefault")}(${namespace}.default${hint})`;
      case "exports":
        return `${helper("_interopExports")}(${namespace}${hint})`;
      default:
        return `${helper("_interopNamespace")}(${namespace}${meant === "namespace" ? "" : `, ${helper("_interopDefault")}`})`;
    }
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
      plan.statements.push(`var ${variable} = ${value};`);
      if (site.kind !== "import") plan.statements.push(`export { ${variable} as ${listed(name.alias)} };`);
      else for (const use of earlyUses(name.alias)) plan.replacements.push([use, inPlaceOf(use, value)]);
    }
  }
  for (const [name, local] of helpers) plan.statements.push(`function ${local}${HELPERS[name]}`);
  return plan;
}

/** A call keeps its `this`, and `new` its operand. */
function inPlaceOf({ key, parent }: Trail, value: string): string {
  let outer = parent;
  while (outer?.key === "object") outer = outer.parent;
  const isConstructed = key === "object" && outer?.key === "callee" && outer.parent?.node.type === "NewExpression";
  return key === "callee" || key === "tag" || isConstructed ? `(0, ${value})` : value;
}

/** A name as an import or export list spells it. */
export function listed(name: string): string {
  return isIdentifierName(name) ? name : quoteLiteral(name, '"');
}
