import type * as t from "@babel/types";
import { cached } from "../../core/lazy";
import type { Site, SiteKind } from "../../core/sites";
import { isRelative } from "../../core/specifiers";
import { type Call } from "../../ast/nodes";
import { declarationOf } from "../../ast/scope";
import { keyOf } from "../../ast/nodes";
import { importedNames } from "./exports";
import { loweredImportSource, unwrapSpecifier } from "./lowered";
import { createRequireTest, mayCreateRequire } from "./requires";
import { readSpecifier, type SpecifierParts } from "./specifier-parts";
import { isGuarded, isIgnored } from "../../ast/surroundings";
import { findUmdWrapper, type UmdWrapper } from "./umd";
import { dottedName, unwrap, walk, type ChildKeys, type Trail } from "../../ast/walk";
import { MOCK_CALLS } from "../../tools/for-plugin";
import type { CallTable } from "../calls";

/** A site in a Babel AST. */
export interface AstSite extends Site, SpecifierParts {
  rest?: string[];
  /** The declaration or call that holds the specifier. */
  owner: Trail;
  /** The expression that gives the specifier. */
  source: t.Node;
}

export interface FindOptions {
  /** Calls that are sites. Without it, only `import`, `export` and `require` with a literal are. */
  calls?: CallTable;
  /** The dotted names of the macros. */
  macros?: ReadonlySet<string>;
  childKeys?: ChildKeys;
  /** Look only at the program's own statements. */
  isShallow?: boolean;
  /** Take the `require` parameter of a UMD module for Node's own. */
  followsUmd?: boolean;
}

export interface Findings {
  sites: AstSite[];
  /** Each call of a macro, with its site if its argument is a literal. */
  macros: { owner: Trail; site?: AstSite }[];
}

type Traits = Omit<Site, "kind" | "value" | "rest">;

/** Finds the sites of a program, in the ASTs of Babel 7 and 8. */
export function findSites(program: t.Program, options: FindOptions): Findings {
  const { calls, macros, childKeys, isShallow, followsUmd } = options;
  const found: Findings = { sites: [], macros: [] };
  const candidates: Trail<Call>[] = [];
  const requireMakers: Trail<t.CallExpression>[] = [];
  const makerNames = new Set<string>();

  function add(kind: SiteKind, owner: Trail, argument: t.Node | null | undefined, traits: Traits = {}): void {
    if (!argument) return;
    const source = calls ? unwrapSpecifier(argument) : unwrap(argument);
    if (calls && source.type === "ConditionalExpression") {
      const shared = { ...traits, takesAttributes: false, ignored: isIgnored(owner, argument) };
      return [source.consequent, source.alternate].forEach((branch) => add(kind, owner, branch, shared));
    }
    const parts = readSpecifier(source);
    if (!parts || (!calls && (parts.rest || source.type === "NewExpression"))) return;
    const { value, rest, first, last } = parts;
    const { optional, isPattern, takesAttributes, names } = traits;
    const ignored = traits.ignored || isIgnored(owner, argument, source);
    found.sites.push({
      kind,
      owner,
      source,
      value,
      rest,
      first,
      last,
      ignored,
      optional,
      isPattern,
      takesAttributes,
      names,
    });
  }

  function addDynamicImport(owner: Trail, source: t.Node | undefined, options: unknown): void {
    add("dynamic-import", owner, source, { takesAttributes: !options, optional: isGuarded(owner, true) });
  }

  function visit(trail: Trail): void {
    const { node } = trail;
    if (node.type === "Identifier") return;
    switch (node.type) {
      case "ImportDeclaration":
      case "ExportNamedDeclaration":
      case "ExportAllDeclaration":
        return node.source ? add(kindOfDeclaration(node), trail, node.source, traitsOfDeclaration(node)) : undefined;
      case "ImportExpression":
        return addDynamicImport(trail, node.source, node.options);
      case "CallExpression":
        if (node.callee.type === "Import") return addDynamicImport(trail, node.arguments[0], node.arguments[1]);
        if (mayCreateRequire(node, makerNames)) requireMakers.push(trail as Trail<t.CallExpression>);
      // falls through
      case "OptionalCallExpression":
        if (macros?.size || mayBeSpecifier(node.arguments[0]) || (node.callee as t.Identifier).name === "require")
          candidates.push(trail as Trail<Call>);
        return;
      case "ImportSpecifier":
        if (dottedName(node.imported) === "createRequire") makerNames.add(node.local.name);
        return;
      case "ObjectProperty":
        if (node.key.type === "Identifier" && node.key.name === "createRequire" && node.value.type === "Identifier")
          makerNames.add(node.value.name);
        return;
    }
    if (calls) visitExtended(trail);
  }

  function visitExtended(trail: Trail): void {
    const { node } = trail;
    switch (node.type) {
      case "TSImportType": {
        const literal = (node as { source?: t.Node }).source ?? (node.argument as t.Node);
        return add("dynamic-import", trail, literal.type === "TSLiteralType" ? literal.literal : literal);
      }
      case "TSExternalModuleReference":
        return add("import-equals", trail, node.expression);
      case "DeclareExportDeclaration":
        return add("export-named", trail, node.source);
      case "DeclareExportAllDeclaration":
        return add("export-all", trail, node.source);
      case "TSModuleDeclaration":
        // Outside a module, `declare module "name"` makes up a module, and names no file.
        if (node.id.type !== "StringLiteral" || node.id.value.includes("*")) return;
        return isRelative(node.id.value) || program.body.some(isModuleSyntax)
          ? add("declare-module", trail, node.id)
          : undefined;
      case "NewExpression":
        if (node.arguments.length !== 2 || dottedName(node.callee) !== "URL") return;
        return dottedName(node.arguments[1]!) === "import.meta.url" ? add("url", trail, node.arguments[0]) : undefined;
    }
  }

  const parent: Trail = { node: program, key: "" };
  if (isShallow) program.body.forEach((node, index) => visit({ node, parent, key: "body", index }));
  else walk(program, visit, childKeys);
  const requires = createRequireTest(requireMakers);

  const wrappers = new Map<t.Node, UmdWrapper | undefined>();
  function isUmdRequire(call: Trail): boolean {
    const parameter = followsUmd && declarationOf("require", call);
    return Boolean(parameter && cached(wrappers, parameter, () => findUmdWrapper(parameter, call)));
  }

  for (const call of candidates) {
    const [argument, second, third] = call.node.arguments;
    const name = calleeName(call.node.callee);
    const root = name.split(".", 1)[0]!;
    const isRequire = requires.byName(root, call) || (root === "require" && isUmdRequire(call));
    if ((root === "require" && !isRequire) || (root === "module" && declarationOf(root, call))) continue;
    const standardName = isRequire ? `require${name.slice(root.length)}` : name;

    if (standardName === "require" || requires.isMadeBy(unwrap(call.node.callee))) {
      const lowered = calls && argument?.type === "Identifier" ? loweredImportSource(call, argument.name) : undefined;
      add("require", call, lowered ?? argument, { optional: isGuarded(call, false) });
    } else if (macros?.has(standardName)) {
      const count = found.sites.length;
      add(isRequire ? "require-call" : "import-call", call, argument);
      const [site, other] = found.sites.splice(count);
      found.macros.push({ owner: call, site: other || second || site?.rest ? undefined : site });
    } else if (calls?.get(standardName) === "url") {
      // `base` gives a relative glob another place to start from.
      if (second?.type === "ObjectExpression" && second.properties.some((one) => keyOf(one) === "base")) continue;
      for (const item of argument?.type === "ArrayExpression" ? argument.elements : [argument])
        add("url", call, item, { isPattern: true });
    } else if (calls?.has(standardName)) {
      // A second argument gives these two another place to start from.
      if (second && /^(?:require|import\.meta)\.resolve$/.test(standardName)) continue;
      add(calls.get(standardName)!, call, argument, { optional: isGuarded(call, false) || third !== undefined });
    }
  }
  // An AMD loader needs its list to agree with the calls.
  for (const { call, literal } of [...wrappers.values()].flatMap((wrapper) => wrapper?.amdSpecifiers ?? []))
    add("require-call", call, literal, { optional: true });
  return found;
}

/** Whether a top-level statement makes its file a module in TypeScript's eyes. */
export function isModuleSyntax({ type }: t.Node): boolean {
  return /^(?:Import|Export)\w*Declaration$|^TS(?:ImportEqualsDeclaration|ExportAssignment)$/.test(type);
}

/** Jest's methods return `jest`, so `jest.mock("./a").mock("./b")` has two sites. */
function calleeName(callee: t.Node): string {
  let start = callee;
  while (start.type === "MemberExpression" && start.object.type === "CallExpression") start = start.object.callee;
  const name = dottedName(start) ?? "";
  if (start === callee) return name;
  const [object, method = ""] = name.split(".");
  const isChained = MOCK_CALLS.some((calls) => calls.object === object && calls.chains?.test(method));
  return isChained ? `${object}.${dottedName((callee as t.MemberExpression).property)}` : "";
}

function mayBeSpecifier(argument: t.Node | undefined): boolean {
  return (
    argument !== undefined &&
    /^(?:String|Template)Literal$|^(?:Array|Binary|New|Conditional|Call)Expression$/.test(unwrap(argument).type)
  );
}

type ModuleDeclaration = t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration;

function kindOfDeclaration(node: ModuleDeclaration): SiteKind {
  if (node.type === "ImportDeclaration") return "import";
  return node.type === "ExportAllDeclaration" || node.specifiers[0]?.type === "ExportNamespaceSpecifier"
    ? "export-all"
    : "export-named";
}

function traitsOfDeclaration(node: ModuleDeclaration): Traits {
  const isTypeOnly = ((node.type === "ImportDeclaration" ? node.importKind : node.exportKind) ?? "value") !== "value";
  const hasAttributes = Boolean(node.attributes?.length || (node as { assertions?: unknown[] }).assertions?.length);
  return { takesAttributes: !isTypeOnly && !hasAttributes, names: isTypeOnly ? undefined : importedNames(node) };
}
